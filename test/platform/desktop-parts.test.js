import fc from 'fast-check';
import { expect, test } from 'vitest';
import { oneLine } from '../../src/platform/desktop.ts';
import { programName } from '../../src/platform/linux/desktop/processes.ts';
import { findCookie } from '../../src/platform/linux/desktop/x-client.ts';
import { drawIcon } from '../../src/platform/tray-icon.ts';

test.each([
  ['/opt/celeste/Celeste.bin.x86_64', ['./Celeste'], 'Celeste.bin.x86_64'],
  ['/usr/bin/game (deleted)', ['game'], 'game'],
  ['/proton/bin/wine64-preloader', ['Z:\\Games\\Elden Ring\\eldenring.exe', '-windowed'], 'eldenring.exe'],
  ['/usr/bin/mono-sgen', ['mono', '/games/Terraria.exe'], 'Terraria.exe'],
  ['/usr/bin/python3.11', ['python3', 'proton', 'run', '/games/hades.exe'], 'python3.11'],
  ['', ['/usr/games/tux'], 'tux'],
])('%s run as %j is called %s', (executable, args, name) => {
  expect(programName(executable, args)).toBe(name);
});

test('the three tray icons differ in outline, even at 16 pixels', () => {
  const outlines = ['running', 'paused', 'attention'].map((state) =>
    [...drawIcon(state, 16)].map((argb) => argb >>> 31),
  );
  outlines.forEach((outline, i) => {
    expect(outline.filter((opaque, at) => opaque !== outlines[(i + 1) % 3][at]).length).toBeGreaterThan(16);
  });
});

test('any text becomes one well-formed line that fits', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom('a', '😀', '\ud83d', '\0', '\n'), maxLength: 30 }), (text) => {
      const line = oneLine(text, 9);
      expect([line.length <= 9, line.isWellFormed(), /\p{Cc}/u.test(line)]).toEqual([true, true, false]);
    }),
  );
});

test("an Xauthority file gives this host's cookie, and survives being cut or spoilt", () => {
  const entry = (...fields) =>
    Buffer.concat([Buffer.of(1, 0), ...fields.flatMap((field) => [Buffer.of(0, field.length), Buffer.from(field)])]);
  const cookie = (host, display, value) => entry(host, display, 'MIT-MAGIC-COOKIE-1', value);
  const file = Buffer.concat([cookie('old', '0', 'stale'), cookie('pc', '1', 'other'), cookie('pc', '0', 'ours')]);
  expect(String(findCookie(file, '0', 'pc'))).toBe('ours');
  fc.assert(
    fc.property(fc.nat(file.length), fc.uint8Array(), (cut, noise) => {
      expect(findCookie(Buffer.concat([file.subarray(0, cut), noise]), '77777', 'pc')).toBeUndefined();
    }),
  );
});

test('a camera or a microphone that is on shows as a red light on the icon', () => {
  const isRed = (argb) => argb === 0xffd41f1f;
  expect([drawIcon('running', 16).some(isRed), drawIcon('running', 16, true).some(isRed)]).toEqual([false, true]);
});
