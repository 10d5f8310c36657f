import { readdirSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { Port } from '../../src/router/port.ts';
import { rehearse } from '../../src/router/rehearsal.ts';
import { load } from '../support/engine.js';
import { eventually, tempFolder } from '../support/system.js';

const openFiles = () => (process.platform === 'linux' ? readdirSync('/proc/self/fd').length : 0);

const PROFILE = `
inputs:
  box: { type: serial-buttons, port: COM4, buttons: [sip, puff, bite] }
  keys: { type: keyboard, exclusive: true }
  pad: { type: gamepad }
outputs:
  lamp: { type: ledwiz }
  voice: { type: speech }
controls:
  box.*: { debounce: 20ms }
bindings:
  box.sip: a
  box.puff: router.pause
  box.bite: { macro: [{ type: hello }, { voice.say: hello }] }
  keys.q: b
  pad.a: lamp.1
  pad.left_stick: gamepad.left_stick
`;

test('a rehearsal takes each input to its output, opens no real device, and leaves nothing open', async () => {
  const profile = load(PROFILE);
  const opens = [...profile.inputs.values(), ...profile.outputs.values()].map(({ driver }) => vi.spyOn(driver, 'open'));
  const send = vi.spyOn(Port.prototype, 'send');
  const home = tempFolder();
  // Native code keeps files of its own open, once it has been loaded.
  let acts = 0;
  await rehearse(profile, { home }, () => acts++ > 0);
  const before = openFiles();
  await rehearse(profile, { home }, () => false);
  const targets = new Set(send.mock.calls.flatMap(([events]) => events.map(({ target }) => target)));
  expect([...targets]).toEqual(expect.arrayContaining(['key.a', 'key.b', '1', 'left_x']));
  for (const open of opens) expect(open).not.toHaveBeenCalled();
  await eventually(() => expect(openFiles()).toBeLessThanOrEqual(before));
  expect(readdirSync(home)).toEqual([]);
});
