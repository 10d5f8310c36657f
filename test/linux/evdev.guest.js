import { chmodSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { of } from 'rxjs';
import { expect } from 'vitest';
import { openSerial } from '../../src/drivers/transports/serial.ts';
import { openEvdev } from '../../src/platform/linux/evdev.ts';
import { evdevChanges, listEvdev } from '../../src/platform/linux/evdev-list.ts';
import { claimEvdev } from '../../src/platform/linux/shared-evdev.ts';
import { createUinput } from '../../src/platform/linux/uinput.ts';
import { eventually } from '../support/system.js';

const spec = {
  name: 'Test box',
  phys: 'usb-1/input0',
  id: { bus: 3, vendor: 0x1234, product: 0xabcd, version: 7 },
  keys: [30, 0x130, 0x2c0],
  relative: [8],
  absolute: [{ code: 1, min: -5, max: 1000 }],
};
const key = (code, value) => ({ type: 1, code, value });
const infoOf = (made) => listEvdev().find(({ path }) => path === made.path());

function listen(made) {
  const device = openEvdev(infoOf(made));
  const heard = { device, frames: [] };
  device.frames.subscribe({
    next: (frame) => heard.frames.push(frame),
    error: (error) => Object.assign(heard, { state: error.state }),
  });
  return heard;
}

export async function listing() {
  let changes = 0;
  const watching = evdevChanges.subscribe(() => changes++);
  const [box, own] = [createUinput(spec), createUinput({ name: 'Own', keys: [30] })];
  await eventually(() => expect(changes > 0).toBe(true));
  const listed = [infoOf(box), infoOf(own)];
  watching.unsubscribe();
  box.close();
  own.close();
  return listed;
}

export async function permissions() {
  const box = createUinput(spec);
  const device = openEvdev(infoOf(box));
  await sleep(300);
  let changes = 0;
  const watching = evdevChanges.subscribe(() => changes++);
  for (let write = 0; write < 5; write++) await sleep(20, device.write([key(30, 0)]));
  const afterWrites = changes;
  chmodSync(box.path(), 0o666);
  await eventually(() => expect(changes > afterWrites).toBe(true));
  watching.unsubscribe();
  box.close();
  return afterWrites;
}

export async function reading() {
  const box = createUinput(spec);
  box.write([key(0x2c0, 1), { type: 3, code: 1, value: -5 }]);
  const [taker, other] = [listen(box), listen(box)];
  const state = taker.device.state();
  const grabs = [taker.device.grab(true), other.device.grab(true)];
  box.write([key(30, 1), key(0x130, 1)]);
  taker.device.grab(false);
  box.write([key(30, 0)]);
  await eventually(() => expect([taker.frames.length, other.frames.length]).toEqual([2, 1]));
  const frames = structuredClone([taker.frames, other.frames]);
  box.close();
  await eventually(() => expect(taker.state).toBe('missing'));
  return { state, grabs, frames, range: taker.device.ranges.get(1) };
}

export async function overflow() {
  const box = createUinput(spec);
  box.write([key(30, 1)]);
  const { frames } = listen(box);
  box.write([key(30, 0)]);
  for (let value = 1; value <= 1000; value++) box.write([{ type: 3, code: 1, value }]);
  await eventually(() => expect(frames.length > 0).toBe(true));
  box.close();
  return frames[0];
}

function claim(made, exclusive) {
  const changes = [];
  const interest = { owns: () => true, swallowing: of(exclusive), warn: () => {} };
  const reading = claimEvdev(infoOf(made), interest).subscribe(({ events, found }) => found || changes.push(...events));
  return { changes, end: () => reading.unsubscribe() };
}

export async function joining() {
  const box = createUinput(spec);
  box.write([key(30, 1)]);
  const first = claim(box, false);
  box.write([key(30, 0)]);
  const second = claim(box, false);
  box.write([key(0x130, 1)]);
  await eventually(() => expect(first.changes.at(-1)).toEqual(key(0x130, 1)));
  for (const each of [first, second]) each.end();
  box.close();
  return first.changes;
}

export async function pointingStick() {
  const stick = createUinput({ ...spec, name: 'Stick', properties: [0, 5] });
  const { end } = claim(stick, true);
  const { properties } = listEvdev().find(({ name }) => name === 'Inroad twin of Stick');
  end();
  stick.close();
  return properties;
}

export async function serialLatency() {
  const isLow = () => (Number(readFileSync('/sys/class/tty/ttyS0/flags', 'utf8')) & 0x2000) !== 0;
  const seen = [isLow()];
  const port = openSerial({ port: '/dev/ttyS0', baud: 115200 }).subscribe(() => seen.push(isLow()));
  await eventually(() => expect(seen.length).toBe(2));
  port.unsubscribe();
  return seen;
}
