import { beforeAll, expect, test } from 'vitest';
import { runCasesInGuest } from '../support/guest.js';
import { needPackages } from '../support/system.js';

let result;
beforeAll(async () => {
  needPackages('libsdl2-2.0-0');
  result = await runCasesInGuest(new URL('gamepad-router.guest.js', import.meta.url));
});

test('a kernel gamepad works a real keyboard and mouse, and unplugging it mid-press releases the keys', () => {
  const seen = result('keysAndMouse');
  const keys = seen.filter((event) => /^1 \d+ [01]$/.test(event));
  // BTN_LEFT is 272, KEY_W 17 and KEY_SPACE 57.
  expect(keys.slice(0, 4)).toEqual(['1 272 1', '1 272 0', '1 17 1', '1 57 1']);
  expect(keys.slice(4).sort()).toEqual(['1 17 0', '1 57 0']);
  const moves = seen.filter((event) => event.startsWith('2 '));
  expect(moves.filter((event) => !/^2 0 [1-9]/.test(event))).toEqual([]);
});

test('two pads co-pilot the one that SDL sees', () => {
  expect(result('copilots').states).toEqual([
    'left_x=-1',
    'a left_x=-1',
    'a left_x=-1 rt=1',
    'a b left_x=-1 rt=1',
    'a b left_x=-1',
  ]);
});

test("SDL's rumble reaches both of them, each at its own strength", () => {
  expect(result('copilots').motors.map(String)).toEqual(['1,0.5,0.5,0.25', '0,0,0,0']);
});
