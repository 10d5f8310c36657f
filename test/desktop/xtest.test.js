import { spawn } from 'node:child_process';
import { openLive } from 'inroad/testing';
import { afterEach, beforeAll, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { pc } from '../../src/drivers/outputs/pc/index.ts';
import { down, move, notch, place, tap, text, up } from '../support/output-events.js';
import { openPty } from '../support/pty.js';
import { runProfile } from '../support/router.js';
import { routerPid } from '../support/router-process.js';
import { eventually, needPackages } from '../support/system.js';
import { startXvfb } from '../support/xvfb.js';

let x;
beforeAll(() => needPackages('x11-utils', 'x11-xkb-utils', 'x11-xserver-utils'));
beforeEach(async () => {
  x = await startXvfb({ width: 1280, height: 720 });
  vi.stubEnv('DISPLAY', x.display);
});
afterEach(async () => {
  vi.unstubAllEnvs();
  await x.stop();
});

/** A window that fills the screen. What it reports has been through Xlib, as in any program. */
async function openWindow() {
  const env = { ...process.env, ...x.env, LC_ALL: 'C.UTF-8' };
  const xev = spawn('stdbuf', ['-oL', 'xev', '-bw', '0', '-geometry', '1280x720+0+0'], { env });
  onTestFinished(() => void xev.kill());
  let output = '';
  xev.stdout.on('data', (chunk) => {
    output += chunk;
  });
  await eventually(() => expect(output).toContain('Expose'));
  const events = (pattern) => output.split('\n\n').filter((event) => pattern.test(event.trimStart()));
  const window = {
    keys: () =>
      events(/^Key(Press|Release)/).map((event) => /Key(\w+).*keycode (\d+)/s.exec(event)?.slice(1).join(' ')),
    buttons: () => events(/^ButtonPress/).map((event) => Number(/button (\d+)/.exec(event)?.[1])),
    text: () =>
      events(/^KeyPress/)
        .map((event) => /XLookupString gives \d bytes: \(([\w ]+)\)/.exec(event)?.[1] ?? '')
        .map((bytes) => Buffer.from(bytes.replaceAll(' ', ''), 'hex').toString())
        .join(''),
    shows: (part, expected) => eventually(() => expect(window[part]()).toEqual(expected)),
  };
  return window;
}

async function openPc(options) {
  const bench = openLive(pc, { backend: 'xtest', ...options });
  onTestFinished(bench.close);
  await eventually(() => expect(bench.health().state).toBe('connected'));
  async function send(...events) {
    bench.device.send(events.flat());
    await bench.device.flush();
  }
  return { ...bench, send };
}

const pointer = () => /x:(\d+) y:(\d+)/.exec(x.xdotool('getmouselocation')).slice(1).map(Number);

test('presses keys, buttons and wheels, moves the pointer, and releases on closing', async () => {
  const window = await openWindow();
  const { send, close } = await openPc();
  await send(place(0.25, 1));
  await send(move(5, -19));
  expect(pointer()).toEqual([325, 700]);
  await send(
    ...['left', 'middle', 'right'].flatMap((name) => tap(`mouse.${name}`)),
    ...['up', 'down', 'left', 'right'].map(notch),
    ...['back', 'forward'].flatMap((name) => tap(`mouse.${name}`)),
  );
  await window.shows('buttons', [1, 2, 3, 4, 5, 6, 7, 8, 9]);
  await send(tap('key.left'), down('key.ctrl'), down('key.shift'));
  close();
  await window.shows('keys', ['Press 113', 'Release 113', 'Press 37', 'Press 50', 'Release 50', 'Release 37']);
});

test('aims at the chosen monitor, and follows a change of monitors', async () => {
  const { send, warnings } = await openPc({ screen: 2 });
  const centre = place(0.5, 0.5);
  await send(centre);
  expect([pointer(), warnings]).toEqual([[640, 360], [expect.stringContaining('no monitor 2')]]);
  x.run('xrandr', '--setmonitor', 'left', '800/200x720/200+0+0', 'screen');
  x.run('xrandr', '--setmonitor', 'right', '480/100x400/100+800+100', 'none');
  await eventually(async () => {
    await send(centre);
    expect(pointer()).toEqual([1040, 300]);
  });
});

test.for(['us', 'fr', 'de', 'ru', 'ru,us'])(
  'types the same text under the layout %s, with Caps Lock on',
  async (layout) => {
    x.run('setxkbmap', layout);
    const window = await openWindow();
    const { send, warnings } = await openPc();
    const words = 'Héllo ত 😀 az QW@^~1';
    await send(tap('key.capslock'), down('key.ctrl'), down('key.shift'));
    // Xlib reads the keymap at a program's first key, and misses any change made while it does.
    await eventually(() => expect(window.keys()).toContain('Press 50'));
    await send(text(words));
    await window.shows('text', words);
    await eventually(() => expect(window.keys().slice(-2)).toEqual(['Press 37', 'Press 50']));
    expect(x.run('xset', 'q')).toMatch(/Caps Lock: +on/);
    expect(warnings).toEqual([]);
  },
);

test('types in the second of two layouts', async () => {
  x.run('setxkbmap', 'us,fr', '-option', 'grp:sclk_toggle');
  const window = await openWindow();
  const { send } = await openPc();
  await send(tap('key.scrolllock'), tap('key.q'), text(' qwerty1'));
  await window.shows('text', 'a qwerty1');
});

test('types more different characters than there are spare keys, and only then the Enter behind them', async () => {
  const window = await openWindow();
  const { send } = await openPc();
  const words = String.fromCodePoint(...Array.from({ length: 50 }, (_, i) => 0x4e00 + i));
  await send(text(words), tap('key.enter'));
  await window.shows('text', `${words}\r`);
});

test("waits for a modifier that is somebody else's, and never types through it", async () => {
  const window = await openWindow();
  const { send, warnings } = await openPc();
  x.xdotool('keydown', 'Control_L');
  await send(text('quit'));
  expect(warnings).toEqual([expect.stringContaining('Let go of that key')]);
  const typed = send(text('ok'));
  x.xdotool('keyup', 'Control_L');
  await typed;
  await window.shows('text', 'ok');
});

test('releases a key that a dead program left down', async () => {
  const window = await openWindow();
  x.xdotool('keydown', 'Shift_L');
  await (await openPc()).send(up('key.shift'));
  await window.shows('keys', ['Press 50', 'Release 50']);
});

test('outlives the X server, and picks up the next one', async () => {
  const { send, health } = await openPc();
  await send(down('key.shift'));
  const typing = send(text('ত'.repeat(5000)));
  await x.stop();
  await typing;
  await eventually(() =>
    expect(health()).toMatchObject({ state: 'missing', message: expect.stringMatching(/cannot be reached/) }),
  );
  x = await startXvfb({ display: x.display });
  await eventually(() => expect(health().state).toBe('connected'));
  await send(place(0, 0));
  expect(pointer()).toEqual([0, 0]);
});

test('a switch on a serial port holds a real X key, until it is unplugged or the router is killed', async () => {
  const window = await openWindow();
  const pty = openPty();
  const profile = `
inputs:
  board: { type: serial-buttons, port: ${pty.path}, buttons: [puff], timeout: never }
outputs:
  pc: { type: pc, backend: xtest }
bindings:
  board.puff: shift`;
  const router = runProfile(profile, { live: true, env: x.env });
  await Promise.all([router.until('board'), router.until('pc')]);
  pty.write('K:0\n');
  await window.shows('keys', ['Press 50']);
  pty.unplug();
  await window.shows('keys', ['Press 50', 'Release 50']);
  await router.until('board', 'missing');
  pty.plugIn();
  await router.until('board');
  pty.write('K:0\n');
  await window.shows('keys', ['Press 50', 'Release 50', 'Press 50']);
  process.kill(routerPid(router), 'SIGKILL');
  await window.shows('keys', ['Press 50', 'Release 50', 'Press 50', 'Release 50']);
});
