import { catchError, Observable, of, repeat, timer } from 'rxjs';
import {
  ABS_X,
  ABS_Y,
  BUTTON_CODES,
  LOCK_LIGHTS,
  lightChanges,
  REL_HWHEEL,
  REL_WHEEL,
  REL_X,
  REL_Y,
} from '../../../platform/linux/codes.js';
import { readDescriptor } from '../../../platform/linux/descriptor.js';
import { EV_ABS, EV_KEY, EV_REL, FrameWriter, type KernelEvent } from '../../../platform/linux/input-event.js';
import { openDevice } from '../../../platform/linux/libc.js';
import { createUinput, type Uinput, type UinputSpec, uinputAt } from '../../../platform/linux/uinput.js';
import { desktopOf } from '../../../platform/screens.js';
import { KEYS } from '../../../signals/keys.js';
import { UserError } from '../../../text/text.js';
import type { Layout } from '../layouts/layout.js';
import { type Backend, type DirectEvent, KEY_OF_TARGET, type Typing } from './backend.js';
import { OtherKeyboards, typeWithLayout } from './uinput-typist.js';
import type { XServer } from './x-server.js';
import type { XTypist } from './x-typist.js';
import { connectTypist, type XSettings } from './xtest.js';

const BUTTONS = new Map(Object.entries(BUTTON_CODES).map(([name, code]) => [`mouse.${name}`, code]));
const NOTCHES: Readonly<Record<string, KernelEvent>> = {
  'mouse.wheel_up': { type: EV_REL, code: REL_WHEEL, value: 1 },
  'mouse.wheel_down': { type: EV_REL, code: REL_WHEEL, value: -1 },
  'mouse.wheel_right': { type: EV_REL, code: REL_HWHEEL, value: 1 },
  'mouse.wheel_left': { type: EV_REL, code: REL_HWHEEL, value: -1 },
};
const LAST_POSITION = 65535;
const LONGEST_MOVE = 32767;
const X_RETRY_MS = 5000;
/** Keys reach X by way of the kernel, and must be there before text that takes the direct way. */
const HEAD_START_MS = 15;

// Three devices, because desktops decide what a device is from all that it can do.
const KEYBOARD: UinputSpec = { name: 'Inroad keyboard', keys: KEYS.map(({ evdev }) => evdev), lights: LOCK_LIGHTS };
const MOUSE: UinputSpec = {
  name: 'Inroad mouse',
  keys: [...BUTTONS.values()],
  relative: [REL_X, REL_Y, REL_HWHEEL, REL_WHEEL],
};
/** With exactly these buttons the kernel knows it for a pointer, and does not offer it to games as a joystick. */
const POINTER: UinputSpec = {
  name: 'Inroad pointer',
  keys: [BUTTON_CODES.left, BUTTON_CODES.right, BUTTON_CODES.middle],
  absolute: [ABS_X, ABS_Y].map((code) => ({ code, min: 0, max: LAST_POSITION })),
};

export interface UinputSettings extends XSettings {
  readonly repeat: boolean;
  /** Whether to ask the X server about monitors, and leave text to it. */
  readonly withX: boolean;
  /** Nothing if the profile names none. Throws a UserError. */
  layout(): Layout | undefined;
}

const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));

class UinputBackend implements Backend {
  readonly description = 'Sending keys and mouse with uinput.';
  readonly lights = new Set<number>();
  readonly others = new OtherKeyboards();
  x: [XServer, XTypist] | undefined;
  #position = [0, 0];
  readonly #writer = new FrameWriter();

  constructor(
    private readonly keyboard: Uinput,
    private readonly mouse: Uinput,
    private readonly pointer: Uinput,
    private readonly settings: UinputSettings,
  ) {}

  /** One write for each run of events on a device. Each event has a frame of its own, which keeps a chord's order. */
  send(events: readonly DirectEvent[]): void {
    let device: Uinput | undefined;
    const writer = this.#writer;
    for (const event of events) {
      const key = KEY_OF_TARGET.get(event.target);
      const next = key ? this.keyboard : event.kind === 'position' ? this.pointer : this.mouse;
      if (next !== device) device?.send(writer);
      device = next;
      if (key && event.kind === 'button') writer.add(EV_KEY, key.evdev, event.down ? 1 : 0);
      else this.#addMouse(event);
      writer.sync();
    }
    device?.send(writer);
  }

  type(characters: readonly string[]): Typing {
    if (this.x) {
      const typing = this.x[1].type(characters);
      let steps = 0;
      return { ...typing, step: () => (steps++ === 0 ? HEAD_START_MS : typing.step()) };
    }
    const layout = this.settings.layout();
    if (!layout) {
      throw new UserError(
        'Inroad cannot see your keyboard layout here. Name it in the profile, as in "outputs: { pc: { type: pc, layout: us } }".',
      );
    }
    this.others.refresh();
    const keyboard = {
      write: (events: readonly KernelEvent[]) => this.keyboard.write(events),
      lights: this.lights,
      modifierHeld: () => this.others.modifierHeld(),
    };
    return typeWithLayout(keyboard, layout, characters.join(''), this.settings.pace.pause);
  }

  #addMouse(event: DirectEvent): void {
    const writer = this.#writer;
    if (event.kind === 'motion') {
      writer.add(EV_REL, REL_X, clamp(event.dx, -LONGEST_MOVE, LONGEST_MOVE));
      writer.add(EV_REL, REL_Y, clamp(event.dy, -LONGEST_MOVE, LONGEST_MOVE));
    } else if (event.kind === 'position') this.#addPosition(event.x, event.y);
    else if (event.kind === 'button') {
      const code = BUTTONS.get(event.target);
      if (code !== undefined) writer.add(EV_KEY, code, Number(event.down));
    } else if (event.kind === 'notch') {
      const notch = NOTCHES[event.target];
      if (notch) writer.add(notch.type, notch.code, notch.value);
    }
  }

  #addPosition(x: number, y: number): void {
    const monitors = this.x?.[0].monitors ?? [];
    const pixel = this.settings.aim(monitors, x, y);
    let fractions = [x, y];
    if (pixel) {
      const { left, top, width, height } = desktopOf(monitors);
      fractions = [(pixel[0] + 0.5 - left) / width, (pixel[1] + 0.5 - top) / height];
    }
    // The kernel drops a value that has not changed, although a mouse may have moved the pointer since.
    this.#position = fractions.map((fraction, axis) => {
      const value = Math.round(clamp(fraction, 0, 1) * LAST_POSITION);
      return value === this.#position[axis] ? value ^ 1 : value;
    });
    for (const [axis, value] of this.#position.entries()) this.#writer.add(EV_ABS, axis === 0 ? ABS_X : ABS_Y, value);
  }
}

/** For a rehearsal: the same encoding and the same system call, to nowhere. */
export function connectNowhere(settings: UinputSettings): Observable<Backend> {
  return new Observable((subscriber) => {
    const device = uinputAt(openDevice('/dev/null'));
    subscriber.next(new UinputBackend(device, device, device, settings));
    return () => device.close();
  });
}

export function connectUinput(settings: UinputSettings): Observable<Backend> {
  return new Observable((subscriber) => {
    const create = (spec: UinputSpec, onRead?: (bytes: Buffer) => void): Uinput => {
      const device = createUinput(spec);
      const fail = (error: unknown): void => subscriber.error(error);
      if (onRead) subscriber.add(readDescriptor(device.fd).subscribe({ next: onRead, error: fail }));
      subscriber.add(() => device.close());
      return device;
    };
    const keyboard = create({ ...KEYBOARD, repeat: settings.repeat }, (bytes) => {
      for (const { code, value } of lightChanges(bytes)) backend.lights[value ? 'add' : 'delete'](code);
    });
    const backend = new UinputBackend(keyboard, create(MOUSE), create(POINTER), settings);
    subscriber.add(() => backend.others.close());

    const x = settings.withX
      ? connectTypist(settings).pipe(
          catchError(() => of(undefined)),
          repeat({ delay: () => timer(X_RETRY_MS, settings.scheduler) }),
        )
      : of(undefined);
    let announced = false;
    return x.subscribe((found) => {
      backend.x = found;
      if (announced) return;
      announced = true;
      subscriber.next(backend);
    });
  });
}
