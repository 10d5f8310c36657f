import fc from 'fast-check';
import { DeviceError } from 'inroad';
import { checkContract, hex, openLive, openScripted, ScriptedTransport } from 'inroad/testing';
import { throwError } from 'rxjs';
import { expect, onTestFinished, test } from 'vitest';
import { vibeKeys } from '../../plugins/vibekeys/index.ts';
import { transcriptReader } from '../../plugins/vibekeys/speech.ts';
import { eventually } from '../support/system.js';
import { taken } from './support.js';
import { startApp } from './vibekeys-app.js';

const words = ['jump', 'open', 'open_map', 'map_two', 'weapon_one', '跳'];
const status = { drive: 'Drive', walk: 'Walk' };
const turn = (name, down) => [{ kind: 'button', target: `status.${name}`, down }];

test('keeps the contract', () => {
  expect(checkContract(vibeKeys, { words, status })).toEqual([]);
});

test.each([
  [' Jump!', 'jump'],
  ['Open map. Jump, jump.', 'open_map jump jump'],
  ['Open map 2', 'open map_two'],
  ['Weapon 1.', 'weapon_one'],
  ['跳跳。', '跳 跳'],
  ["Don't jump.\n", '"Don\'t jump."'],
  ['...', ''],
])('hears %j', (transcript, expected) => {
  const bench = openScripted(vibeKeys, { words });
  bench.wire.receive(transcript);
  bench.time.advance(1000);
  expect(taken(bench)).toBe(expected);
  expect(bench.wire.written.map(String)).toEqual(['Inroad']);
});

test('any transcript gives declared pulses, or text with no control characters', () => {
  const read = transcriptReader(words);
  fc.assert(
    fc.property(fc.array(fc.oneof(fc.constantFrom(...words, ' '), fc.string({ unit: 'binary' }))), (parts) => {
      for (const { pulse = 'jump', text = '' } of read(parts.join(' '))) {
        expect(words).toContain(pulse);
        expect(text).not.toMatch(/\p{Cc}/u);
      }
    }),
  );
});

test('the display shows the newest status, skips stale ones and cuts long text between characters', async () => {
  const { device, wire } = openScripted(vibeKeys, { status, idle: 'Ready' });
  device.send(turn('walk', true));
  device.send(turn('drive', true));
  await device.flush();
  expect(wire.written).toEqual([Buffer.from('Ready'), hex('44 72 69 76 65')]);
  for (const name of ['drive', 'walk']) {
    device.send(turn(name, false));
    await device.flush();
  }
  await device.act('show', '€'.repeat(200));
  expect(wire.written.slice(2).map(String)).toEqual(['Walk', 'Ready', '€'.repeat(170)]);
});

test('an error from the app is a failure although its status is 200, and it is tried again', async () => {
  const app = await startApp();
  app.reply = 'error: not connected\n';
  const bench = openLive(vibeKeys, { via: 'app', port: app.port, status });
  onTestFinished(bench.close);
  await eventually(() =>
    expect(bench.events).toContainEqual(
      expect.objectContaining({ state: 'failed', message: expect.stringContaining('not connected') }),
    ),
  );
  app.reply = 'ok\n';
  await eventually(() => {
    bench.device.send(turn('drive', true));
    expect(app.posts).toContain('/send Drive');
  });
});

test('the app of January 2026 is sent JSON, and its 503 is a failure', async () => {
  const app = Object.assign(await startApp(), { early: true });
  const settings = { via: 'app', port: app.port, idle: 'Say "go"', keys: { next: 'f9' } };
  const bench = openLive(vibeKeys, settings);
  onTestFinished(bench.close);
  await eventually(() => expect(app.posts).toEqual(['/send {"message":"Say \\"go\\""}']));
  await expect(vibeKeys.commands.keymap.run(settings, bench.context, [], () => {})).rejects.toThrow('too old');
  app.unplugged = true;
  await expect(vibeKeys.commands.show.run(settings, bench.context, ['Hi'])).rejects.toThrow('No BLE device connected');
});

test.each([
  ['failed', ['Inroad'], [expect.stringContaining('passes on no speech')]],
  ['missing', [], []],
])('the service of January 2026 is tried only if the keypad answers without the present one: %s', (state, ...then) => {
  const wire = new ScriptedTransport();
  const { gatt } = wire.transports;
  wire.transports.gatt = (settings) =>
    settings.service === '9c80ffb6-affa-4083-944a-91e34c88bd76' && !settings.notify
      ? gatt(settings)
      : throwError(() => new DeviceError(state, 'No.'));
  const bench = openScripted(vibeKeys, { words }, {}, wire);
  bench.time.advance(1000);
  expect([wire.written.map(String), bench.warnings]).toEqual(then);
});

test('the key map is stored one key at a time, and only by its command', async () => {
  const keys = { next: 'ctrl+alt+1', custom: { type: 'hello world' }, esc: 'win+[' };
  const { context, wire } = openScripted(vibeKeys, { keys });
  await vibeKeys.commands.keymap.run({ keys }, context, [], () => {});
  expect(wire.written.map(String)).toEqual([
    'Inroad',
    '{"NEXT":{"type":"combo","modifiers":["ctrl","alt"],"key":"1","raw":"Ctrl+Alt+1"}}',
    '{"CUSTOM":{"type":"text","value":"hello world","raw":"\\"hello world\\""}}',
    '{"ESC":{"type":"combo","modifiers":["meta"],"key":"BRACKETLEFT","raw":"Meta+BRACKETLEFT"}}',
  ]);
});

test.each([
  [{ keys: { nxt: 'a' } }, 'Did you mean next?'],
  [{ keys: { next: 'f13' } }, 'cannot press f13'],
  [{ keys: { next: 'a+b' } }, 'cannot press a+b'],
  [{ via: 'app', words: ['jump'] }, 'passes on no speech'],
  [{ words: ['gun_1', 'gun_one'] }, 'heard alike'],
])('check refuses %j', (options, message) => {
  expect(vibeKeys.check(options).map(({ cause, fix }) => `${cause} ${fix}`)).toEqual([
    expect.stringContaining(message),
  ]);
});
