import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { root, tempFolder } from '../support/system.js';
import { startWine, windowsPath } from '../support/wine.js';
import { build, preloading, startDriver } from './stand-ins.js';

let wine;
let removeDriver;
beforeAll(async () => {
  wine = await startWine();
  removeDriver = startDriver(wine, 'hid-class');
});
afterAll(() => {
  removeDriver?.();
  return wine?.stop();
});

async function run(name) {
  const env = preloading(wine, [build('hid-devices.c', 'cfgmgr32')]);
  const script = join(root, 'test', 'windows', 'hid-devices.script.js');
  return JSON.parse(await wine.script(script, { args: [name, windowsPath(tempFolder())], env }).output());
}

const BOX = { vendor: '1234', product: '5678' };
const optionsOf = (found) => found.map(({ options }) => options);
const statesOf = (events) => events.map(({ state }) => state);

test('each collection is found and read apart, and a keyboard is refused with advice', async () => {
  const { found, presses, keys } = await run('collections');
  expect(optionsOf(found)).toEqual([1, 2].map((collection) => ({ ...BOX, collection })));
  expect(presses).toEqual([['button1'], ['button8']]);
  expect(statesOf(keys)).toEqual(['connecting', 'failed']);
  expect(keys[1].message).toContain('"type: keyboard"');
});

test('twins without report ids are told apart, and keep their roles across a replug', async () => {
  const { found, presses } = await run('twins');
  expect(optionsOf(found)).toEqual(
    expect.arrayContaining(
      [{ port: '7-a1-0' }, { port: '7-b2-0' }, { serial: 'Ä 17' }].map((own) => ({ ...BOX, ...own })),
    ),
  );
  expect(presses).toEqual([['button2'], ['button1']]);
});

test('a device that is hidden, or that another program keeps, is named as such and passed over', async () => {
  const { hidden, other, held } = await run('kept');
  expect(hidden).toContain('HidHide');
  expect(other).not.toContain('HidHide');
  expect(statesOf(held)).toEqual(['connecting', 'failed', 'connected']);
  expect(held[1].message).toMatch(/Windows error 32.*Close any program/);
});

test('a board with no input report is driven, with report id 0', async () => {
  const { found, ids, states } = await run('lights');
  expect([optionsOf(found), ids, states]).toEqual([[{ unit: 3 }], [0], ['connecting', 'connected']]);
});

test('a DualShock 4 over Bluetooth is read and rumbled in reports padded to 547 bytes', async () => {
  expect(await run('bluetoothPad')).toEqual({ presses: ['a', 'b'], rumble: [547, '11c40001000000ff'] });
});

test('a device that is closed as soon as it opens does not end the process', async () => {
  expect(await run('closedAtOnce')).toBe('connected');
});

test('waiting for one device stops asking the others their names, and still finds it at once', async () => {
  expect(await run('waiting')).toEqual({ quiet: true, label: 'Box (4321:0001)' });
});
