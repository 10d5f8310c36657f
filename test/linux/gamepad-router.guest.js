import { expect } from 'vitest';
import { openGame, plugPad, watchDevices } from '../support/kernel-pads.js';
import { runProfile } from '../support/router.js';
import { eventually } from '../support/system.js';

export async function keysAndMouse() {
  const router = runProfile(
    `
inputs:
  pad: { type: gamepad }
bindings:
  pad.a: space
  pad.rb: mouse.left
  pad.left_stick: wasd
  pad.right_stick: { pointer: 800 }
`,
    { live: true },
  );
  await router.until('pad', 'missing');
  await router.until('pc');
  const seen = watchDevices(({ own }) => own);
  const see = (pattern) => eventually(() => expect(seen.join('\n')).toMatch(pattern));
  const pad = plugPad();
  await router.until('pad');
  pad.set({ rb: 1 });
  pad.set({ rb: 0 });
  await see(/^1 272 0$/m);
  pad.set({ right_x: 32767 });
  await see(/^2 0 \d/m);
  pad.set({ right_x: 0, left_y: -32768 });
  pad.set({ a: 1 });
  await see(/^1 57 1$/m);
  pad.unplug();
  await see(/^1 57 0$/m);
  await see(/^1 17 0$/m);
  return seen;
}

export async function copilots() {
  const pads = [plugPad({ port: 1 }), plugPad({ port: 2 })];
  const router = runProfile(
    `
inputs:
  player: { type: gamepad, forward: true, exclusive: true }
  helper: { type: gamepad, forward: true, exclusive: true, rumble: 0.5 }
`,
    { live: true },
  );
  for (const device of ['player', 'helper', 'gamepad']) await router.until(device);
  const game = openGame();
  const states = [];
  for (const [pad, values] of [
    [0, { left_x: -32768 }],
    [1, { a: 1 }],
    [1, { rt: 255 }],
  ]) {
    pads[pad].set(values);
    states.push(await game.next());
  }

  const motors = [];
  async function felt(running) {
    await eventually(() =>
      expect(pads.flatMap((pad) => pad.motors).every((strength) => strength > 0 === running)).toBe(true),
    );
    motors.push(pads.map((pad) => pad.motors.map((strength) => Math.round(strength * 100) / 100)));
  }
  game.rumble(0xffff, 0x8000);
  await felt(true);
  game.rumble(0, 0);
  await felt(false);

  // Both hold A, so it stays down when the helper's pad goes.
  pads[0].set({ a: 1, b: 1 });
  states.push(await game.next());
  pads[1].unplug();
  states.push(await game.next());
  return { states, motors };
}
