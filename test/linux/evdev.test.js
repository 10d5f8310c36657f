import { beforeAll, expect, test } from 'vitest';
import { runCasesInGuest } from '../support/guest.js';

let result;
beforeAll(async () => {
  result = await runCasesInGuest(new URL('evdev.guest.js', import.meta.url));
});

const key = (code, value) => ({ type: 1, code, value });

test('a new device is noticed and described, and our own are marked', () => {
  const [box, own] = result('listing');
  expect(box).toMatchObject({ name: 'Test box', phys: 'usb-1/input0', own: false });
  expect(box).toMatchObject({ bus: 3, vendor: 0x1234, product: 0xabcd, version: 7 });
  expect(box).toMatchObject({ keys: [30, 0x130, 0x2c0], relative: [8], absolute: [1], effects: [] });
  expect(own.own).toBe(true);
});

test('a change of permissions is noticed, and a stream of writes is not', () => {
  expect(result('permissions')).toBeLessThanOrEqual(1);
});

test('what was held before opening is in the state', () => {
  const { state, range } = result('reading');
  expect(state).toEqual([key(30, 0), key(0x130, 0), key(0x2c0, 1), { type: 3, code: 1, value: -5 }]);
  expect(range).toMatchObject({ min: -5, max: 1000 });
});

test('a grab keeps events from other readers until it is let go', () => {
  const { grabs, frames } = result('reading');
  expect(grabs).toEqual([true, false]);
  expect(frames).toEqual([[[key(30, 1), key(0x130, 1)], [key(30, 0)]], [[key(30, 0)]]]);
});

test('a release that the kernel dropped from a full queue still arrives', () => {
  expect(result('overflow')).toEqual([key(30, 0), key(0x130, 0), key(0x2c0, 0), { type: 3, code: 1, value: 1000 }]);
});

test('a release that is still unread when a second input joins the device reaches the first', () => {
  expect(result('joining')).toEqual([key(30, 0), key(0x130, 1)]);
});

test('the twin of a pointing stick is one too, so that the desktop moves and scrolls with it as before', () => {
  expect(result('pointingStick')).toEqual([0, 5]);
});

test('a serial port is put in low-latency mode', () => {
  expect(result('serialLatency')).toEqual([false, true]);
});
