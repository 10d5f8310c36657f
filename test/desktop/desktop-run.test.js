import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { geisterhandAt } from '../support/desktop-plugin.js';
import { needGtk, PATIENCE, startGtkDesktop } from '../support/gtk.js';
import { openPty } from '../support/pty.js';
import { runProfile } from '../support/router.js';
import { eventually, freePort } from '../support/system.js';

beforeAll(needGtk);

const SWITCHES = ['play', 'paste', 'write', 'jump', 'stop'];

async function setUp() {
  const session = await startGtkDesktop();
  const app = await session.openLauncher();
  const [pty, port] = [openPty(), await freePort()];
  const router = runProfile(
    `
inputs:
  board: { type: serial-buttons, port: ${pty.path}, buttons: [${SWITCHES}], timeout: never }
  script: { type: geisterhand, port: ${port}, timeout: 60s }
outputs:
  desktop: { type: desktop, timeout: 60s }
bindings:
  board.play: { macro: [{ desktop.press: { name: Play, role: button, program: launcher, wait: 30s } }, f1] }
  board.paste: { desktop.paste: "Zoë " }
  board.write:
    macro:
      - desktop.type_file: name.txt
      - desktop.type_date: "' of 'yyyy"
  board.jump: { press: f2, for: 100ms }
  board.stop: router.release_all
`,
    { live: true, allow: true, env: session.env, files: { 'name.txt': 'the Bold\n' } },
  );
  for (const device of ['board', 'script', 'desktop']) await eventually(() => router.until(device), PATIENCE);
  const tap = (name) => pty.write(`K:${SWITCHES.map((each) => (each === name ? 0 : 1)).join('')}\nK:11111\n`);
  const keys = () => router.trace().filter((line) => line.startsWith('key.'));
  return { ...session, app, router, keys, tap, api: geisterhandAt(port) };
}

test('a switch presses a named button and types, and the accessibility routes find and press one too', async () => {
  const { app, keys, tap, api } = await setUp();
  tap('play');
  await app.hears('pressed Play');
  await eventually(() => expect(keys()).toEqual(['key.f1 down', 'key.f1 up']));
  tap('paste');
  await app.hears('name Zoë ');
  tap('write');
  await app.hears(`name Zoë the Bold of ${new Date().getFullYear()}`);

  const { body: found } = await api('/accessibility/search?app_name=launcher&role=AXButton&title=buy');
  expect(found.count).toBe(2);
  const [first, second] = found.results;
  const pressed = await api('/accessibility/action', { app_name: 'launcher', path: second.path });
  expect(pressed.body).toEqual({ success: true, action: 'press', element_role: 'AXButton', element_title: 'Buy' });
  await app.hears('bought the second');

  const point = { x: first.position.x + 5, y: first.position.y + 5 };
  await api('/click', point);
  await app.hears('bought the first');
});

const childrenOf = (pid) => readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);

function isHelper(pid) {
  try {
    return readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes('desktop-helper');
  } catch {
    return false;
  }
}

test('while the program is frozen other bindings run, and no helper outlives a cancel or the router', async () => {
  const { app, router, keys, tap, x } = await setUp();
  // `inroad run` is the guardian, and the router is its child.
  const [routing] = childrenOf(router.child.pid);
  const helpers = () => childrenOf(routing).filter(isHelper);
  app.child.kill('SIGSTOP');
  tap('play');
  await eventually(() => expect(helpers()).toHaveLength(1), PATIENCE);
  for (let taps = 1; taps <= 5; taps++) {
    tap('jump');
    await eventually(() => expect(keys()).toHaveLength(taps * 2));
  }
  expect(keys()).toEqual(Array(5).fill(['key.f2 down', 'key.f2 up']).flat());
  expect(helpers()).toHaveLength(1);
  tap('stop');
  await eventually(() => expect(helpers()).toEqual([]));

  tap('play');
  await eventually(() => expect(helpers()).toHaveLength(1), PATIENCE);
  const [helper] = helpers();
  // Once it has its X connection, stop it: then it cannot notice anything by itself, as if blocked in a call.
  await eventually(() => expect(readFileSync(`/proc/${helper}/maps`, 'utf8')).toContain('libX11'), PATIENCE);
  process.kill(Number(helper), 'SIGSTOP');
  process.kill(Number(routing), 'SIGKILL');
  await eventually(() => expect(isHelper(helper)).toBe(false));

  app.child.kill('SIGCONT');
  x.xdotool('key', 'z');
  await app.hears('name z');
  expect(app.heard).toEqual(['name z']);
});
