import { execFileSync } from 'node:child_process';
import { closeSync, constants, existsSync, openSync, readSync } from 'node:fs';
import { KEYS } from 'inroad';
import { hex, openLive } from 'inroad/testing';
import { expect, onTestFinished } from 'vitest';
import { bluez } from '../../src/drivers/outputs/bluez/index.ts';
import { usbGadget } from '../../src/drivers/outputs/usb-gadget.ts';
import { listEvdev } from '../../src/platform/linux/evdev-list.ts';
import { startBluetooth } from '../support/bluetooth.js';
import { down, level, move, notch, place, tap, text, up } from '../support/output-events.js';
import { eventually, tempFolder } from '../support/system.js';
import { BUS, plugUhid } from '../support/uhid.js';

const EVENT_TYPES = { 1: 'key', 2: 'rel', 3: 'abs' };
const described = (events) =>
  events.flatMap(({ type, code, value }) =>
    EVENT_TYPES[type] && !(type === 1 && value === 2) ? `${EVENT_TYPES[type]} ${code} ${value}` : [],
  );

function open(driver, options, context) {
  const bench = openLive(driver, options, context);
  onTestFinished(bench.close);
  return {
    ...bench,
    until: (pattern) =>
      eventually(() => {
        const said = `${bench.health().state}: ${bench.health().message}`;
        expect(said).toMatch(pattern);
        return said;
      }),
    async play(...steps) {
      for (const step of steps) {
        bench.device.send(step);
        await bench.device.flush();
      }
    },
    act: (action, argument) => bench.device.act(action, argument, new AbortController().signal),
  };
}

/** Waits for `count` more messages on a channel, and takes them. */
async function take(channel, count) {
  await eventually(() => expect(channel.read().length >= count, channel.read().join()).toBe(true));
  return channel.read().splice(0);
}

const everyKey = KEYS.map(({ name }) => tap(`key.${name}`));
const pointing = [
  ...['left', 'right', 'middle', 'back', 'forward'].map((name) => tap(`mouse.${name}`)),
  ...[move(-1, 2), notch('up'), notch('right'), place(0.25, 1)],
];
const padding = [
  ...'a b x y lb rb back start guide ls rs'.split(' ').map((name) => down(`gamepad.${name}`)),
  ...[level('gamepad.lt', 1), level('gamepad.rt', 1), down('gamepad.dpad_up'), down('gamepad.dpad_left')],
  ...[-1, 1, 0.5, -0.5].map((value, i) => level(`gamepad.${['left_x', 'left_y', 'right_x', 'right_y'][i]}`, value)),
];

/** What the kernel makes of our reports, by the descriptor that the tablet's BlueZ read from the service record. */
async function decoded(records, bench, interrupt) {
  const [, size, rest] = /082225([0-9A-F]{2})(.*)/.exec(records) ?? /082226([0-9A-F]{4})(.*)/.exec(records);
  const device = await plugUhid({ descriptor: hex(rest.slice(0, 2 * Number.parseInt(size, 16))), bus: BUS.bluetooth });
  const events = device.kernelEvents();
  const seen = {};
  for (const [name, steps] of Object.entries({ everyKey, pointing, padding })) {
    seen[name] = [];
    await bench.play(...steps);
    for (const message of await take(interrupt, steps.flat().length)) {
      device.send(hex(message).subarray(1));
      seen[name].push(...described(events()));
    }
  }
  device.unplug();
  return seen;
}

export async function bluetooth() {
  const seen = {};
  const { restart } = await startBluetooth(['Player PC', 'Tablet', 'Laptop', 'Stranger']);
  const [pc, tablet, laptop, stranger] = await restart();
  const [options, context] = [{ adapter: 'hci0', absolute: true }, { home: tempFolder() }];
  let bench = open(bluez, options, context);
  seen.inputPlugin = await bench.until(/^failed/);
  await restart('--noplugin=input');
  seen.alone = await bench.until(/No computer is connected/);

  await pc.set('Discoverable', ['b', true]);
  seen.stranger = await take((await stranger.call(pc, false)).interrupt, 1);
  await pc.set('Discoverable', ['b', false]);
  await eventually(async () => expect(await pc.sees(stranger, 'Connected').catch(() => false)).toBe(false));

  async function pair(host) {
    const pairing = bench.act('pair', true);
    await eventually(async () => expect(await pc.get('Discoverable')).toBe(true));
    await host.pairWith(pc);
    const link = await host.call(pc);
    return { ...link, said: await pairing, greeting: await take(link.interrupt, 4) };
  }
  let first = await pair(tablet);
  await tablet.holdLink(pc);
  await stranger.set('Discoverable', ['b', true]);
  await laptop.holdLink(stranger);
  seen.paired = [first.said, ...first.greeting];
  await eventually(async () => expect(await pc.get('Discoverable')).toBe(false));

  await bench.play(down('key.shift', 'key.a'), down('mouse.right'), move(-1, 2), tap('key.volume_up'));
  seen.reports = await take(first.interrupt, 5);
  seen.answers = [];
  for (const request of ['52 01 02', '41 09', '41 01', '60']) {
    first.control.write(hex(request));
    seen.answers.push(...(await take(first.control, 1)));
  }
  await bench.play(up('key.a', 'key.shift', 'mouse.right'));
  await take(first.interrupt, 2);
  seen.kernel = await decoded(tablet.recordsOf(pc), bench, first.interrupt);

  const second = await pair(laptop);
  await laptop.holdLink(pc);
  seen.leftForPairing = await take(first.interrupt, 2);
  seen.hosts = await bench.act('hosts');
  const tabletAnswers = tablet.listen();
  await bench.play(down('key.b', 'mouse.left'));
  const switching = bench.act('host', 'next');
  first = await tabletAnswers();
  seen.switched = {
    said: await switching,
    left: await take(second.interrupt, 5),
    found: await take(first.interrupt, 4),
  };

  seen.whileBusy = await take((await laptop.call(pc)).interrupt, 1);
  first.interrupt.close();
  first.control.close();
  first = await tabletAnswers();
  seen.calledBack = await take(first.interrupt, 4);

  await bench.until(/^connected/);
  await bench.play(down('key.c'));
  bench.close();
  seen.closing = await take(first.interrupt, 3);
  bench = open(bluez, options, context);
  first = await tabletAnswers();
  seen.reopened = await take(first.interrupt, 4);

  first.control.write(hex('15'));
  await bench.until(/No computer is connected/);
  await eventually(async () => expect(await pc.sees(tablet, 'Paired').catch(() => false)).toBe(false));
  seen.afterUnplug = await bench.act('hosts');
  await bench.act('remove', 'laptop');
  seen.afterRemoving = await bench.act('hosts');
  await pc.set('Powered', ['b', false]);
  seen.off = await bench.until(/Bluetooth is off/);
  return seen;
}

export async function gadget() {
  if (!existsSync('/sys/kernel/config/usb_gadget'))
    execFileSync('mount', ['-t', 'configfs', 'none', '/sys/kernel/config']);
  const options = { absolute: true };
  const bench = open(usbGadget, options);
  const seen = { before: await bench.until(/^missing/), said: [] };
  const run = (command) => usbGadget.commands[command].run(options, bench.context, [], (line) => seen.said.push(line));
  await run('setup');
  await run('setup');
  const ours = () => listEvdev().filter(({ name }) => name.startsWith('Inroad'));
  await eventually(() => expect(existsSync('/dev/hidraw0'), 'the USB host has not bound the gadget').toBe(true));
  // The other end collects reports only while a program there has the device open.
  const nodes = ours().map(({ path }) => openSync(path, constants.O_RDONLY | constants.O_NONBLOCK));
  const raw = [];
  const bytes = Buffer.alloc(24 * 256);
  function collect() {
    for (const node of nodes) {
      try {
        for (let at = 0, end = readSync(node, bytes); at < end; at += 24) {
          raw.push({
            type: bytes.readUInt16LE(at + 16),
            code: bytes.readUInt16LE(at + 18),
            value: bytes.readInt32LE(at + 20),
          });
        }
      } catch (error) {
        if (error.code !== 'EAGAIN') throw error;
      }
    }
    return described(raw);
  }
  const arrives = (last) => eventually(() => expect(collect().at(-1), collect().join()).toBe(last));
  await bench.until(/^connected/);
  await bench.play(text('Hi'));
  await arrives('key 23 0');
  await bench.play(move(200, 0));
  await arrives('rel 0 73');
  await bench.play(down('gamepad.a'));
  await arrives('key 304 1');
  await bench.play(down('key.w'));
  await arrives('key 17 1');
  seen.events = described(raw.splice(0));
  bench.close();
  await eventually(() => expect(collect().length).toBe(2));
  seen.closing = described(raw).sort();

  const again = open(usbGadget, options);
  await again.until(/^connected/);
  for (const node of nodes) closeSync(node);
  await run('remove');
  await again.play(down('key.a'));
  seen.after = await again.until(/^missing/);
  return seen;
}
