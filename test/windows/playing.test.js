import { constants } from 'node:os';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { openEditWindow } from '../support/edit-window.js';
import { openPty } from '../support/pty.js';
import { startWine } from '../support/wine.js';

let wine;
beforeAll(async () => {
  wine = await startWine();
});
afterAll(() => wine?.stop());

test('bytes on a COM port become scan codes and text in a real window, and Ctrl+C releases', async () => {
  const pty = openPty();
  const window = await openEditWindow(wine);
  const router = wine.runProfile(
    `
inputs:
  board: { type: serial-buttons, port: ${wine.comPort(pty)}, buttons: [say, walk, duck], timeout: never }
outputs:
  pc: { type: pc, repeat: false }
bindings:
  board.say: { type: "héllo ত 😀" }
  board.walk: left
  board.duck: ctrl+w`,
    { live: true },
  );
  await Promise.all([router.until('board'), router.until('pc')]);
  pty.write('K:011\nK:111\n');
  await window.shows('text', 'héllo ত 😀');
  pty.write('K:101\nK:111\nK:110\n');
  const pressed = ['e04b down', 'e04b up', '1d down', '11 down'];
  await window.shows('keys', pressed);
  router.kill('SIGINT');
  await window.shows('keys', [...pressed, '11 up', '1d up']);
  await router.exited;
  expect(await wine.keysDown()).toEqual([]);
});

test('physical keys are swallowed and swapped with no loop, and the rest go on', async () => {
  const window = await openEditWindow(wine);
  const router = wine.runProfile(
    `
inputs:
  keys: { type: keyboard, exclusive: true, forward: true }
outputs:
  pc: { type: pc, repeat: false }
bindings:
  keys.a: b
  keys.b: a`,
    { live: true },
  );
  await Promise.all([router.until('keys'), router.until('pc')]);
  wine.x.xdotool('key', 'a', 'b', 'c');
  await window.shows('keys', ['30 down', '30 up', '1e down', '1e up', '2e down', '2e up']);
  expect(window.text()).toBe('bac');
});

test('the router runs at high priority, and a program that it starts does not', async () => {
  const script = wine.script(`
    import { execFileSync } from 'node:child_process';
    import { getPriority } from 'node:os';
    import { runPromptly } from './src/platform/priority.ts';
    runPromptly();
    console.log(getPriority(), String(execFileSync(process.execPath, ['-p', 'os.getPriority()'])).trim());`);
  expect((await script.output()).trim()).toBe(`${constants.priority.PRIORITY_HIGH} 0`);
});
