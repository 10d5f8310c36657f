// For guest scripts: stand-ins for hardware, and a view of input devices as the desktop has it.
import { expect, onTestFinished } from 'vitest';
import { openEvdev } from '../../src/platform/linux/evdev.ts';
import { listEvdev } from '../../src/platform/linux/evdev-list.ts';
import { createUinput } from '../../src/platform/linux/uinput.ts';
import { eventually } from '../support/system.js';

export const KEY = { a: 30, s: 31, d: 32, f: 33, ctrl: 29, space: 57, brightness: 225, left: 0x110 };

/** `type(...codes)` taps keys, and `key(code, value)` changes one. */
export function plug(name, more = {}) {
  const { left, ...keys } = KEY;
  const device = createUinput({ name, phys: 'usb-1/input0', keys: Object.values(keys), ...more });
  onTestFinished(device.close);
  const key = (code, value) => device.write([{ type: 1, code, value }]);
  function type(...codes) {
    for (const code of codes) for (const value of [1, 0]) key(code, value);
  }
  return { ...device, key, type };
}

/** What other programs get from the named device: `30:1` for a key, `rel0:5` and `abs1:9` for axes. */
export async function watch(name) {
  const device = await eventually(() => openEvdev(listEvdev().find((info) => info.name === name)));
  onTestFinished(device.close);
  const seen = [];
  const prefixes = { 1: '', 2: 'rel', 3: 'abs' };
  const isChange = ({ type, value }) => type in prefixes && (type !== 1 || value !== 2);
  const last = new Map();
  device.frames.subscribe({
    next(frame) {
      // If this reader's queue overflows while it is busy, it is told the state of everything again.
      const restated = frame.length === device.info.keys.length + device.info.absolute.length && frame.length > 8;
      for (const { type, code, value } of frame.filter(isChange)) {
        const name = `${prefixes[type]}${code}`;
        if (!restated || value !== (last.get(name) ?? 0)) seen.push(`${name}:${value}`);
        last.set(name, value);
      }
    },
    error: () => {},
  });
  return { device, seen, sees: (event) => eventually(() => expect(seen).toContain(event)) };
}
