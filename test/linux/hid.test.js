import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { KEYS } from '../../src/signals/keys.ts';
import { runCasesInGuest } from '../support/guest.js';
import { sampleData } from '../support/system.js';

const script = new URL('hid.guest.js', import.meta.url);
const modules = ['evdev', 'uhid', 'hid-generic'];

let result;
beforeAll(async () => {
  const only = [
    'twins',
    'unpluggedWhileBusy',
    'permission',
    'nodeHidThread',
    'genuineLedWiz',
    'twoPinscapes',
    'suddenExit',
  ];
  result = await runCasesInGuest(script, { modules, only });
});

test('identical devices are listed by port, and keep their roles when they come back in the other order', () => {
  const { listed, pressed } = result('twins');
  expect(listed.map(({ port }) => port).sort()).toEqual(['usb-1', 'usb-2']);
  expect(pressed.sort()).toEqual([
    ['button1', 'button1'],
    ['button2', 'button2'],
  ]);
});

test('a device that is unplugged before its last report is read goes missing, and is picked up again', () => {
  expect(result('unpluggedWhileBusy')).toEqual(['button1', 'button2']);
});

test('without permission the health gives a udev rule that matches the device, and it opens once allowed', () => {
  const { message, sysfs } = result('permission');
  expect(message).toContain('KERNELS=="*:12AB:00CD.*", TAG+="uaccess"');
  expect(sysfs).toMatch(/:12AB:00CD\.\w+$/);
});

test("node-hid's own reading thread gives reports, and notices unplugging", () => {
  expect(result('nodeHidThread')).toEqual([[1, 0x80], 'gone']);
});

test('a LedWiz is found by its unit, dimmed in the glitch-free order and left off', () => {
  const { found, sent } = result('genuineLedWiz');
  const [off, full] = ['00 40 00 00 00 00 02 00 00', '00 30 30 30 30 30 30 30 30'];
  expect(found).toEqual([{ label: 'LED-WIZ (fafa:00f2)', options: { unit: 3 } }]);
  expect(sent.slice(5, 11)).toEqual([
    off,
    full,
    '00 30 18 30 30 30 30 30 30',
    full,
    full,
    '00 40 00 02 00 00 02 00 00',
  ]);
  expect([sent[0], sent.at(-1)]).toEqual([off, off]);
});

test('last words reach the device even if the process exits at once', () => {
  expect(result('suddenExit')).toEqual([1, 2]);
});

test('of two Pinscapes the one with the unit number is read and lit, and the other is only asked', () => {
  const { pressed, other } = result('twoPinscapes');
  expect(pressed).toEqual(['button1', 'button10', 'button32']);
  expect(other.filter((command) => command !== 0x04 && command !== 0x09)).toEqual([]);
});

// From linux/input-event-codes.h.
const [EV_KEY, ABS_HAT0X, ABS_HAT0Y] = [1, 0x10, 0x11];
const [BTN_JOYSTICK, BTN_GAMEPAD, BTN_TRIGGER_HAPPY] = [0x120, 0x130, 0x2c0];

function nameOf(code) {
  if (code >= BTN_TRIGGER_HAPPY) return `button${code - BTN_TRIGGER_HAPPY + 17}`;
  if (code >= BTN_JOYSTICK) return `button${code - (code >= BTN_GAMEPAD ? BTN_GAMEPAD : BTN_JOYSTICK) + 1}`;
  return `key_${KEYS.find(({ evdev }) => evdev === code)?.name}`;
}

/** Each press and release as `report name state`, in an order that ignores the order within a report. */
function changes(events) {
  const down = new Map();
  const changed = events.filter(([, name, state]) => (down.get(name) ?? false) !== state && down.set(name, state));
  return changed.map((event) => event.join(' ')).sort();
}

function kernelButtons({ index, type, code, value }) {
  if (type === EV_KEY) return [[index, nameOf(code), value !== 0]];
  const [less, more] = { [ABS_HAT0X]: ['hat_left', 'hat_right'], [ABS_HAT0Y]: ['hat_up', 'hat_down'] }[code] ?? [];
  return less
    ? [
        [index, less, value < 0],
        [index, more, value > 0],
      ]
    : [];
}

test("real recordings give the same presses, report by report, through the driver as through the kernel's parser", async (context) => {
  const folder = sampleData(context, 'hid');
  const files = readdirSync(folder)
    .filter((name) => name.endsWith('.hid'))
    .map((name) => join(folder, name));
  const recordings = (await runCasesInGuest(script, { modules, only: ['recordings'], input: { files } }))('recordings');
  let total = 0;
  for (const { file, kernel, ours } of recordings) {
    const expected = changes(kernel.flatMap(kernelButtons));
    const buttons = ours.filter(({ kind }) => kind === 'button');
    expect.soft(changes(buttons.map(({ index, control, down }) => [index, control, down])), file).toEqual(expected);
    total += expected.length;
  }
  expect(total).toBeGreaterThan(200);
}, 300_000);
