// Runs in Windows Node, with the real node-hid and Wine's hid.dll, against hid-class.c.
import { setTimeout as sleep } from 'node:timers/promises';
import { hex } from 'inroad/testing';
import { gamepad } from '../../src/drivers/inputs/gamepad/index.ts';
import { hid } from '../../src/drivers/inputs/hid/driver.ts';
import { ledwiz } from '../../src/drivers/outputs/ledwiz.ts';
import { openHid } from '../../src/drivers/transports/hid.ts';
import { GENERIC_READ_WRITE, openDeviceIo } from '../../src/platform/windows/device-io.ts';
import { LEDWIZ_DESCRIPTOR, ledWizModel } from '../support/light-boards.js';
import { preparse } from './preparse.js';
import { level, open, run, until } from './script.js';

const [ACCESS_DENIED, SHARING_VIOLATION] = [0xc0000022, 0xc0000043];
const stand = openDeviceIo('\\\\.\\HidClass', GENERIC_READ_WRITE);
const wide = (text, length) => Buffer.concat([Buffer.from(text, 'utf16le')], 2 * length);

/** `id` is the collection's instance id, as it stands in a path. */
function plug(id, descriptor, { vendor = 0x1234, product = 0x5678, name = 'Box', serial = '', ...opening } = {}) {
  const path = wide(`\\\\?\\HID#${id}#{4d1e55b2-f16f-11cf-88cb-001111000030}`, 200);
  const { inputLength, outputLength, bytes } = preparse(descriptor);
  const numbers = [
    Uint32Array.of(opening.looking ?? 0, opening.reading ?? 0),
    Uint16Array.of(vendor, product, 0x100, inputLength, outputLength, bytes.length),
  ].map(({ buffer }) => Buffer.from(buffer));
  const { error } = stand.call(
    0x222000,
    Buffer.concat([...numbers, path, wide(name, 64), wide(serial, 64), bytes], 16_676),
  );
  if (error) throw new Error(`Plugging in gave error ${error}`);
  return { send: (report) => stand.call(0x222008, Buffer.concat([Buffer.concat([hex(report)], 600), path])) };
}

const unplugAll = () => stand.call(0x222004, null);
const stringsAsked = () => stand.call(0x222014, null, 4).output.readUInt32LE();
function written() {
  const { output, length } = stand.call(0x22200c, null, 16_384);
  return output.subarray(0, length);
}

const BUTTONS = '0509 1901 2908 1500 2501 7501 9508 8102';
const joystick = (id = '') => hex(`0501 0904 A101 ${id} ${BUTTONS} C0`);
const KEYBOARD = hex('0501 0906 A101 8503 0507 19E0 29E7 1500 2501 7501 9508 8102 C0');
/** The shape of a DualShock 4's over Bluetooth: a short report 1 among private ones of up to 547 bytes. */
const DUALSHOCK = hex(
  `0501 0905 A101 8501 0930 0931 0932 0935 1500 26FF00 7508 9504 8102 0939 2507 7504 9501 8142
  0509 1901 290E 2501 7501 950E 8102 7506 9501 8101 0501 0933 0934 26FF00 7508 9502 8102
  0600FF 8511 0920 954D 8102 0921 9102 8519 0930 962202 8102 0931 9102 C0`.replace(/\s+/g, ' '),
);

const pressed = async (bench) => (await bench.next()).flatMap(({ control, down }) => (down ? [control] : []));
const BOX = { vendor: 0x1234, product: 0x5678 };

unplugAll();
written();
await run({
  async collections() {
    const part = (n, descriptor, more) => plug(`VID_1234&PID_5678&Col0${n}#7&1a2b&0&000${n - 1}`, descriptor, more);
    const parts = [part(1, joystick('8501')), part(2, joystick('8502'))];
    part(3, KEYBOARD, { reading: ACCESS_DENIED });
    const second = await open(hid, { ...BOX, collection: 2 });
    const first = await open(hid, {});
    parts[0].send('01 01');
    parts[1].send('02 80');
    const keys = await open(hid, { ...BOX, keys: true }, 'failed');
    return { found: await hid.discover(), presses: [await pressed(first), await pressed(second)], keys: keys.events };
  },

  async twins() {
    const twin = (socket) => plug(`VID_1234&PID_5678#7&${socket}&0&0000`, joystick());
    twin('b2');
    const benches = [await open(hid, BOX)];
    twin('a1');
    benches.push(await open(hid, BOX));
    plug('VID_1234&PID_5678#7&c3&0&0000', joystick(), { serial: 'Ä 17' });
    const found = await hid.discover();
    unplugAll();
    for (const bench of benches) await bench.until('missing');
    const again = [twin('a1'), twin('b2')];
    for (const bench of benches) await bench.until('connected');
    again[0].send('00 01');
    again[1].send('00 02');
    return { found, presses: [await pressed(benches[0]), await pressed(benches[1])] };
  },

  async kept() {
    const box = (opening) => plug('VID_1234&PID_5678#7&a1&0&0000', joystick(), opening);
    box({ looking: ACCESS_DENIED, reading: ACCESS_DENIED });
    const hidden = await open(hid, BOX, 'missing');
    hidden.close();
    const other = await open(hid, { vendor: 0x4321 }, 'missing');
    other.close();
    plug('VID_1234&PID_5678#7&b2&0&0000', joystick(), { reading: SHARING_VIOLATION });
    const held = await open(hid, BOX, 'failed');
    plug('VID_1234&PID_5678#7&c3&0&0000', joystick());
    await held.until('connected');
    return { hidden: hidden.events.at(-1).message, other: other.events.at(-1).message, held: held.events };
  },

  async lights() {
    plug('VID_FAFA&PID_00F2#7&d4&0&0000', LEDWIZ_DESCRIPTOR, { vendor: 0xfafa, product: 0xf2, name: 'LED-WIZ' });
    const board = await open(ledwiz, { unit: 3 });
    const [model, ids] = [ledWizModel(), new Set()];
    board.device.send([level('10', 0.5)]);
    await until(() => {
      for (let bytes = written(); bytes.length > 0; bytes = bytes.subarray(9)) {
        ids.add(bytes[0]);
        model.take(bytes.subarray(1, 9));
      }
      return model.shown()[9] === 24;
    });
    return { found: await ledwiz.discover(), ids: [...ids], states: board.events.map(({ state }) => state) };
  },

  async bluetoothPad() {
    const id = '{00001124-0000-1000-8000-00805f9b34fb}_VID&0002054c_PID&09cc#9&2b5a&0&0000';
    const device = plug(id, DUALSHOCK, { vendor: 0x054c, product: 0x09cc, name: 'Wireless Controller' });
    const pad = await open(gamepad, {});
    device.send('01 80808080 28 00 00 0000');
    const presses = [await until(() => pad.events.find(({ down }) => down)?.control)];
    pad.take();
    device.send('11 C000 80808080 48 00 00 0000');
    presses.push(...(await pressed(pad)));
    pad.device.send([level('rumble_large', 1)]);
    const rumble = await until(() => [written()].find(({ length }) => length));
    return { presses, rumble: [rumble.length, rumble.toString('hex', 0, 8)] };
  },

  async closedAtOnce() {
    plug('VID_1234&PID_5678#7&a1&0&0000', joystick());
    await new Promise((resolve, reject) => {
      const link = openHid({ role: 'box' }).subscribe({ next: () => resolve(link.unsubscribe()), error: reject });
    });
    return (await open(hid, {})).health().state;
  },

  async waiting() {
    plug('VID_1234&PID_5678#7&a1&0&0000', joystick());
    const look = () => new Promise((error) => openHid({ role: 'absent', vendor: 0x4321 }).subscribe({ error }));
    let [looks, before] = [0, -1];
    for (; looks < 200 && before !== stringsAsked(); looks++) {
      before = stringsAsked();
      await look();
      await sleep(100);
    }
    plug('VID_4321&PID_0001#7&e5&0&0000', joystick(), { vendor: 0x4321, product: 1 });
    const label = await new Promise((resolve, error) => {
      const link = openHid({ role: 'absent', vendor: 0x4321 }).subscribe({
        next: ({ label }) => resolve(link.unsubscribe() ?? label),
        error,
      });
    });
    return { quiet: looks < 200, label };
  },
});
