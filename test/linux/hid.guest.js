import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { hex, openLive } from 'inroad/testing';
import { expect, onTestFinished } from 'vitest';
import { parseDescriptor } from '../../src/drivers/inputs/hid/descriptor.ts';
import { hid } from '../../src/drivers/inputs/hid/driver.ts';
import { readSavedDevice } from '../../src/drivers/inputs/hid/saved.ts';
import { pinscape } from '../../src/drivers/inputs/pinscape.ts';
import { ledwiz } from '../../src/drivers/outputs/ledwiz.ts';
import { readWithNodeHid } from '../../src/drivers/transports/hid.ts';
import { nodeHid } from '../../src/drivers/transports/hid-devices.ts';
import * as boards from '../support/light-boards.js';
import { eventually, root } from '../support/system.js';
import { plugUhid } from '../support/uhid.js';

const NOBODY = 65534;
const JOYSTICK = '0501 0904 A101 8501 0509 1901 2908 1500 2501 7501 9508 8102 C0';

async function plug(device) {
  const plugged = await plugUhid({ descriptor: hex(JOYSTICK), ...device });
  onTestFinished(plugged.unplug);
  return plugged;
}

function open(driver, options, name = driver.type) {
  const bench = openLive(driver, options, { name });
  onTestFinished(bench.close);
  const until = (state) => eventually(() => expect(bench.health().state, bench.health().message).toBe(state));
  const pressed = () => bench.events.filter(({ down }) => down).map(({ control }) => control);
  const set = (target, value) => bench.device.send([{ kind: 'level', target, value }]);
  return { ...bench, until, pressed, set };
}

/** The kernel ignores a second gamepad in one device, so it is given each as a device of its own. */
function split(descriptor) {
  const second = descriptor.indexOf(descriptor.subarray(0, 6), 6);
  return second < 0 ? [descriptor] : [descriptor.subarray(0, second), descriptor.subarray(second)];
}

/** For each recording and each controller in it: the events that the kernel and the driver make of its reports. */
export async function recordings({ files }) {
  const results = [];
  for (const file of files) {
    const { descriptor, reports } = readSavedDevice(file);
    const { collections, numbered } = parseDescriptor(descriptor);
    const keys = collections[0].usage === 6;
    const device = await plug({ descriptor });
    const parts = [];
    for (const piece of keys ? [descriptor] : split(descriptor)) {
      const own = piece === descriptor ? device : await plug({ descriptor: piece, vendor: 0x120a });
      const bench = open(hid, { vendor: 0x1209, collection: parts.length + 1, keys }, `part${parts.length}`);
      await bench.until('connected');
      parts.push({ own, bench, kernelEvents: own.kernelEvents(), kernel: [], ours: [] });
    }
    const latest = new Map();
    for (const [index, { bytes }] of reports.entries()) {
      // Emulation is slow, and most reports only repeat the last.
      const id = numbered ? bytes[0] : 0;
      if (latest.get(id)?.equals(bytes)) continue;
      latest.set(id, bytes);
      for (const each of new Set([device, ...parts.map(({ own }) => own)])) each.send(bytes);
      // The driver reads in the next poll phase, which the second wait is sure to follow.
      await new Promise(setImmediate);
      await new Promise(setImmediate);
      for (const { kernelEvents, bench, kernel, ours } of parts) {
        kernel.push(...kernelEvents().map((event) => ({ index, ...event })));
        ours.push(...bench.take().map((event) => ({ index, ...event })));
      }
    }
    for (const { own, bench, kernel, ours } of parts) {
      results.push({ file, kernel, ours });
      bench.close();
      own.unplug();
    }
    device.unplug();
  }
  return results;
}

export async function twins() {
  let boxes = [await plug({ port: 'usb-1' }), await plug({ port: 'usb-2' })];
  const listed = (await hid.discover()).map(({ options }) => options);
  const [left, right] = ['left', 'right'].map((name) => open(hid, { vendor: 0x1209 }, name));
  const all = (state) => Promise.all([left.until(state), right.until(state)]);
  await all('connected');
  boxes[0].send([1, 0x01]);
  boxes[1].send([1, 0x02]);
  await eventually(() => expect(left.pressed().length + right.pressed().length).toBe(2));
  for (const box of boxes) box.unplug();
  await all('missing');
  // They come back in the other order, so that each has the other's hidraw node.
  boxes = [await plug({ port: 'usb-2' })];
  await eventually(() => expect([left, right].some((bench) => bench.health().state === 'connected')).toBe(true));
  boxes.unshift(await plug({ port: 'usb-1' }));
  await all('connected');
  boxes[0].send([1, 0x01]);
  boxes[1].send([1, 0x02]);
  await eventually(() => expect(left.pressed().length + right.pressed().length).toBe(4));
  return { listed, pressed: [left.pressed(), right.pressed()] };
}

export async function unpluggedWhileBusy() {
  const box = await plug({});
  const bench = open(hid, {});
  await bench.until('connected');
  box.send([1, 0x01]);
  box.unplug();
  await bench.until('missing');
  const back = await plug({});
  await bench.until('connected');
  back.send([1, 0x02]);
  await eventually(() => expect(bench.pressed()).toContain('button2'));
  return bench.pressed();
}

export async function permission() {
  const box = await plug({ vendor: 0x12ab, product: 0x00cd });
  await hid.discover();
  process.seteuid(NOBODY);
  const bench = open(hid, {});
  await bench.until('no-permission').finally(() => process.seteuid(0));
  const { message } = bench.health();
  await bench.until('connected');
  return { message, sysfs: box.sysfs };
}

/** The way that reports are read on Windows. */
export async function nodeHidThread() {
  const box = await plug({});
  const device = await nodeHid().HIDAsync.open(box.path);
  const seen = [];
  readWithNodeHid(device).subscribe({ next: (report) => seen.push([...report]), error: () => seen.push('gone') });
  box.send([1, 0x80]);
  await eventually(() => expect(seen.length).toBe(1));
  box.unplug();
  await eventually(() => expect(seen.length).toBe(2));
  await device.close();
  return seen;
}

export async function genuineLedWiz() {
  const model = boards.ledWizModel();
  const onOutput = (report) => model.take(report.subarray(1));
  const board = await plug({ ...boards.LEDWIZ, product: 0xf2, descriptor: boards.LEDWIZ_DESCRIPTOR, onOutput });
  const found = await ledwiz.discover();
  const lights = open(ledwiz, { unit: 3 });
  await lights.until('connected');
  await eventually(() => expect(board.outputs.length).toBe(5));
  lights.set('10', 0.5);
  await eventually(() => expect(model.shown()[9]).toBe(24));
  lights.close();
  await eventually(() => expect(model.shown()[9]).toBe(0));
  return { found, sent: board.outputs.map(boards.spaced) };
}

/** A program that exits in the very tick in which it closes a lit board. */
export async function suddenExit() {
  const board = await plug({ ...boards.LEDWIZ, descriptor: boards.LEDWIZ_DESCRIPTOR });
  const program = `
    import { openLive } from '${root}/dist/testing.js';
    const open = (_, { transports }) => ({ events: transports.hid({ role: 'lights', vendor: 0xfafa }) });
    const bench = openLive({ open });
    while (bench.events.length === 0) await new Promise((resolve) => setTimeout(resolve, 20));
    for (const byte of [1, 2]) bench.events[0].writeSpaced(Uint8Array.of(0, byte, 0, 0, 0, 0, 0, 0, 0), 10);
    bench.close();
    process.exit(0);`;
  await promisify(execFile)(process.execPath, ['--input-type=module', '-e', program]);
  await eventually(() => expect(board.outputs.length).toBe(2));
  return board.outputs.map((report) => report[1]);
}

export async function twoPinscapes() {
  const cabinets = [];
  for (const unit of [1, 2]) {
    const model = boards.pinscapeModel({ unit });
    const device = await plug({ ...boards.PINSCAPE, descriptor: boards.PINSCAPE_DESCRIPTOR });
    device.onOutput = (report) => {
      const reply = model.take(report.subarray(1));
      if (reply) device.send(reply);
    };
    cabinets.push({ model, device });
  }
  const { model, device } = cabinets[1];
  const board = open(pinscape, { unit: 2, timeout: Infinity });
  await board.until('connected');
  device.send(hex('00 88 40 00 00 00 AA 2A FF FF 41 3F A0 0F'));
  device.send(hex('05 00 00 00 01 02 00 80 9C FF 00 10 00 08'));
  await eventually(() => expect(board.pressed()).toContain('button32'));
  board.set('128', 1);
  await board.device.act('night_mode', 'on');
  await eventually(() => expect([model.levels[127], model.night]).toEqual([255, true]));
  board.close();
  await eventually(() => expect(model.levels[127]).toBe(0));
  return { pressed: board.pressed(), other: [...new Set(cabinets[0].device.outputs.map((report) => report[2]))] };
}
