// Runs in Windows Node, against pad-drivers.c.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hex } from 'inroad/testing';
import { gamepad } from '../../src/drivers/inputs/gamepad/index.ts';
import { virtualGamepad } from '../../src/drivers/outputs/gamepad/index.ts';
import { GENERIC_READ_WRITE, openDeviceIo } from '../../src/platform/windows/device-io.ts';
import { withHidHide } from '../../src/platform/windows/hidhide.ts';
import { home, level, name, open, rest, run, until } from './script.js';

const stand = openDeviceIo('\\\\.\\PadBus', GENERIC_READ_WRITE);
const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);

const setSlot = (slot, product, report = '') =>
  stand.call(0x22200c, Buffer.concat([words(slot, product), hex(report)], 20));
const slotBytes = (slot, from, to) => stand.call(0x222010, words(slot), 24).output.toString('hex', from, to);
const fail = (code, status, times = 1) => stand.call(0x222004, words(code, status, times));
const notify = (bytes) => until(() => stand.call(0x222008, hex(bytes)).error === 0);

function takeRequests() {
  const { output, length } = stand.call(0x222000, null, 16384);
  const requests = [];
  for (let at = 0; at < length; at += 8 + output.readUInt32LE(at + 4)) {
    const bytes = output.toString('hex', at + 8, at + 8 + output.readUInt32LE(at + 4));
    requests.push(`${output.readUInt32LE(at).toString(16)} ${bytes}`);
  }
  return requests;
}

const switchedOn = () => stand.call(0x80016010, null, 1).output[0] === 1;

function hidHideState() {
  let state;
  withHidHide(({ list, active }) => {
    state = { devices: list('devices'), programs: list('programs'), active: active() };
  });
  return state;
}

const press = (target, down = true) => ({ kind: 'button', target, down });

const cases = {
  async bare() {
    const benches = [await open(gamepad, {}, 'missing'), await open(virtualGamepad, {}, 'missing')];
    const findings = [...(await gamepad.doctor()), ...(await virtualGamepad.doctor())];
    return { messages: benches.map((bench) => bench.health().message), findings };
  },

  async output() {
    const xbox = await open(virtualGamepad, {});
    const dualShock = await open(virtualGamepad, { model: 'dualshock4' });
    xbox.device.send([press('a'), press('dpad_up'), level('rt', 1), level('left_x', -1), level('left_y', -1)]);
    dualShock.device.send([press('a')]);
    const requests = takeRequests();
    const rumbles = [];
    for (const [bench, bytes] of [
      [xbox, '0C000000 01000000 FF400000'],
      [dualShock, '10000000 02000000 FF000000 00000000'],
      [xbox, '0C000000 01000000 00000000'],
    ]) {
      await notify(bytes);
      rumbles.push((await bench.next())[0].values);
    }
    takeRequests();
    xbox.close();
    dualShock.close();
    const stillWaiting = stand.call(0x222008, hex('10000000 02000000')).error === 0;
    return { requests, rumbles, closing: takeRequests(), stillWaiting };
  },

  async errors() {
    const [STATUS_PENDING, NO_MORE_ENTRIES, HARDWARE_ERROR] = [0x103, 0x8000001a, 0xc0000483];
    fail(0x2aa010, STATUS_PENDING);
    (await open(virtualGamepad, {}, 'connecting')).close();
    const abandoned = takeRequests().slice(-2);
    fail(0x2aa010, HARDWARE_ERROR);
    const pad = await open(virtualGamepad, {});
    const retried = takeRequests().map((request) => request.slice(0, 6));
    fail(0x2aa808, NO_MORE_ENTRIES, 2);
    pad.device.send([press('b')]);
    await pad.device.flush();
    return { abandoned, retried, resent: takeRequests(), failure: pad.events.find(({ state }) => state === 'failed') };
  },

  async input() {
    const virtual = await open(virtualGamepad, {});
    const pad = await open(gamepad, {}, 'missing');
    setSlot(1, 0x028e);
    await pad.until('connected');
    pad.take();
    virtual.device.send([press('y')]);
    setSlot(1, 0x028e, '0014 FF 00 0000 FF7F');
    const events = await pad.next();
    pad.device.send([level('rumble_large', 1)]);
    const motors = [slotBytes(1, 20, 24)];
    pad.close();
    motors.push(slotBytes(1, 20, 24));
    setSlot(2, 0x0b0a);
    return { events, motors, own: slotBytes(0, 8, 20), found: await gamepad.discover() };
  },

  async hiding() {
    setSlot(0, 0x028e);
    const pad = await open(gamepad, { exclusive: true });
    const hidden = hidHideState();
    pad.close();
    return { hidden, after: hidHideState(), warnings: pad.warnings };
  },

  async longList() {
    let count;
    withHidHide(({ list, setList }) => {
      setList('programs', Array(100).fill('x'.repeat(100)));
      count = list('programs').length;
      setList('programs', []);
    });
    return count;
  },

  /** The rest of the arguments are the built command and a profile. */
  async router() {
    setSlot(0, 0x028e);
    const env = { ...process.env, INROAD_HOME: home, INROAD_HANG_MS: '60000' };
    const inroad = (...args) => once(spawn(process.execPath, [rest[0], ...args], { stdio: 'inherit', env }), 'exit');
    const ended = inroad('run', rest[1]);
    await until(() => switchedOn() && slotBytes(1, 4, 6) === '8e02');
    setSlot(0, 0x028e, '0030 00 00 0080');
    // Y and B arrive in a report each.
    const report = await until(
      () => slotBytes(1, 8, 10) === '00a0' && slotBytes(1, 12, 14) === '0080' && slotBytes(1, 8, 20),
    );
    await notify('0C000000 01000000 FF000000');
    const motors = await until(() => slotBytes(0, 20, 24) !== '00000000' && slotBytes(0, 20, 24));
    // With the pad unplugged, the router that takes over has nothing to hide or to rumble.
    const record = join(home, 'data', 'gamepad', 'hidden.json');
    setSlot(0, 0);
    process.kill(JSON.parse(readFileSync(record, 'utf8')).claims[0].pid);
    await until(() => !existsSync(record) && slotBytes(0, 20, 24) === '00000000');
    const after = hidHideState();
    let running = true;
    ended.then(() => {
      running = false;
    });
    while (running) await inroad('stop');
    return { report, motors, after };
  },
};

if (name !== 'bare') {
  for (const slot of [0, 1, 2, 3]) setSlot(slot, 0);
  takeRequests();
}
await run(cases);
