// Gamepads and games for scripts in the QEMU guest.
import koffi from 'koffi';
import { expect, onTestFinished } from 'vitest';
import { openEvdev } from '../../src/platform/linux/evdev.ts';
import { listEvdev } from '../../src/platform/linux/evdev-list.ts';
import { effectRequests } from '../../src/platform/linux/force-feedback.ts';
import { createUinput } from '../../src/platform/linux/uinput.ts';
import { eventually } from './system.js';

// The codes of the kernel's xpad driver.
const KEYS = { a: 304, b: 305, x: 307, y: 308, lb: 310, rb: 311, back: 314, start: 315, guide: 316, ls: 317, rs: 318 };
const AXES = { left_x: 0, left_y: 1, lt: 2, right_x: 3, right_y: 4, rt: 5, hat_x: 16, hat_y: 17 };
const rangeOf = (name) => (/^hat/.test(name) ? [-1, 1] : /t$/.test(name) ? [0, 255] : [-32768, 32767]);

/**
 * Plugs in what looks like a real Xbox 360 pad. `set` takes the kernel's values, and `motors` is the strength of the
 * effect being played.
 */
export function plugPad({ port = 1, name = 'Microsoft X-Box 360 pad', vendor = 0x045e, product = 0x028e } = {}) {
  const device = createUinput({
    name,
    phys: `usb-0000:00:14.0-${port}/input0`,
    id: { bus: 3, vendor, product, version: 0x0114 },
    keys: Object.values(KEYS),
    absolute: Object.entries(AXES).map(([axis, code]) => ({ code, min: rangeOf(axis)[0], max: rangeOf(axis)[1] })),
    effects: [0x50],
  });
  let effect;
  const requests = effectRequests(device).subscribe((request) => {
    if (request.kind === 'upload') effect = request.effect;
    else if (request.kind === 'play') pad.motors = request.times ? [effect.large, effect.small] : [0, 0];
  });
  const pad = {
    path: device.path(),
    motors: [0, 0],
    set: (values) =>
      device.write(
        Object.entries(values).map(([key, value]) => ({
          type: key in KEYS ? 1 : 3,
          code: KEYS[key] ?? AXES[key],
          value,
        })),
      ),
    unplug() {
      requests.unsubscribe();
      device.close();
    },
  };
  onTestFinished(pad.unplug);
  return pad;
}

/** Reads the devices that `wanted` picks, as another program would. Each event is `type code value`. */
export function watchDevices(wanted) {
  const seen = [];
  const devices = listEvdev().filter(wanted).map(openEvdev);
  expect(devices.length > 0, 'there is no such device').toBe(true);
  for (const device of devices) {
    const next = (frame) => seen.push(...frame.map(({ type, code, value }) => `${type} ${code} ${value}`));
    device.frames.subscribe({ next, error: () => {} });
    onTestFinished(device.close);
  }
  return seen;
}

const SDL_BUTTONS = 'a b x y back guide start ls rs lb rb dpad_up dpad_down dpad_left dpad_right'.split(' ');
const SDL_AXES = 'left_x left_y right_x right_y lt rt'.split(' ');

/** Opens Inroad's virtual pad through SDL's game controller interface, as a game does. */
export function openGame() {
  const library = koffi.load('libSDL2-2.0.so.0');
  const functions = {};
  const call = (prototype, ...args) => {
    functions[prototype] ??= library.func(prototype);
    return functions[prototype](...args);
  };
  call('int SDL_SetHint(str, str)', 'SDL_NO_SIGNAL_HANDLERS', '1');
  call('int SDL_SetHint(str, str)', 'SDL_JOYSTICK_HIDAPI', '0');
  // The guest has no udev.
  call('int SDL_setenv(str, str, int)', 'SDL_JOYSTICK_DISABLE_UDEV', '1', 1);
  expect(call('int SDL_Init(uint32_t)', 0x2000), call('str SDL_GetError()')).toBe(0);
  const own = listEvdev().findLast((info) => info.own && info.keys.includes(KEYS.a));
  const index = Array.from({ length: call('int SDL_NumJoysticks()') }, (_, i) => i).find(
    (i) => call('str SDL_JoystickPathForIndex(int)', i) === own.path,
  );
  const pad = call('void *SDL_GameControllerOpen(int)', index);
  expect(pad !== null, call('str SDL_GetError()')).toBe(true);
  const game = {
    /** 1 is an Xbox 360 pad and 4 a DualShock 4. */
    type: call('int SDL_GameControllerGetType(void *)', pad),
    /** What is not at rest, such as `a left_x=-1`. */
    state() {
      call('void SDL_GameControllerUpdate()');
      const buttons = SDL_BUTTONS.filter((_, i) => call('uint8_t SDL_GameControllerGetButton(void *, int)', pad, i));
      const axes = SDL_AXES.map((name, i) => {
        return `${name}=${Math.round(call('int16_t SDL_GameControllerGetAxis(void *, int)', pad, i) / 3276.7) / 10}`;
      });
      return [...buttons, ...axes.filter((axis) => !axis.endsWith('=0'))].join(' ');
    },
    /** Waits for the state to change from what it last returned. */
    async next() {
      game.last = await eventually(() => {
        const state = game.state();
        expect(state !== (game.last ?? ''), `still "${state}"`).toBe(true);
        return state;
      });
      return game.last;
    },
    rumble: (large, small) =>
      call('int SDL_GameControllerRumble(void *, uint16_t, uint16_t, uint32_t)', pad, large, small, 60_000),
    quit: () => call('void SDL_Quit()'),
  };
  onTestFinished(game.quit);
  // SDL takes the first values that it reads for the resting ones.
  game.state();
  return game;
}
