// Inroad runs under Wine here, where it can take a keyboard and a mouse, and a stand-in for XInput gives it a pad.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { openPage, startBrowser } from '../support/browser.js';
import { handsOn, timedPlayer } from '../support/dashboard.js';
import { openEditWindow } from '../support/edit-window.js';
import { callApi } from '../support/service.js';
import { eventually, sleep, tempFolder } from '../support/system.js';
import { startWine, windowsPath } from '../support/wine.js';
import { build, preloading, source, startDriver } from '../windows/stand-ins.js';

let browser;
let wine;
beforeAll(async () => {
  [browser, wine] = await Promise.all([startBrowser(), startWine()]);
});
afterAll(() => Promise.all([browser?.close(), wine?.stop()]));

async function begin(env, before) {
  const running = wine.inroad(['start', '--foreground', '--port', '0'], { env });
  const address = await eventually(() => /Dashboard: (\S+)/.exec(running.stderr)[1], 60_000);
  const hands = handsOn(await openPage(browser, address, undefined, before));
  await hands.sees('Something else');
  return Object.assign(hands, { api: async (path, body) => (await callApi(running.home, path, { body })).answer });
}

/** Plugs in an Xbox 360 pad, whose XINPUT_GAMEPAD is the hex in a file. */
const PAD = `
import { readFileSync } from 'node:fs';
import { GENERIC_READ_WRITE, openDeviceIo } from './src/platform/windows/device-io.ts';
const bus = openDeviceIo('\\\\\\\\.\\\\PadBus', GENERIC_READ_WRITE);
setInterval(() => {
  const report = readFileSync(process.argv[2], 'utf8');
  if (report) bus.call(0x22200c, Buffer.concat([Buffer.from('000000008e020000' + report, 'hex')], 20));
}, 20);`;
const REPORTS = {
  rest: '0000',
  a: '0010',
  b: '0020',
  up: '000000000000ff7f',
  down: '0000000000000080',
  left: '000000000080',
  right: '00000000ff7f',
};

test('from an empty folder to a fitted game, with the part of a pad that the player can work', {
  timeout: 300_000,
}, async () => {
  onTestFinished(startDriver(wine, 'pad-drivers'));
  const libraries = ['xinput1_4', 'cfgmgr32'].map((name) =>
    build('pad-libraries.c', name, ['-x', 'none', source('pad-libraries.def')]),
  );
  const file = join(tempFolder({ pad: REPORTS.rest }), 'pad');
  wine.script(PAD, { args: [windowsPath(file)] });
  const hands = await begin(preloading(wine, libraries));
  const { page, api, click, sees, picture } = hands;
  async function work(...names) {
    for (const name of names.flatMap((each) => [each, 'rest'])) {
      writeFileSync(file, REPORTS[name]);
      await page.waitForTimeout(200);
    }
  }

  await click(/^A gamepad/);
  await sees('Move every stick');
  await work('up', 'right', 'down', 'left', 'a', 'a', 'b');
  await picture('guide-pad');
  await click('That is all');
  await sees('You can work: Left stick, A, B.', 60_000);
  await click('Next: pick a game', 'Fast games', /^Freedoom/);
  await page
    .getByRole('row', { name: /^Forward Left stick up/ })
    .first()
    .waitFor({ timeout: 60_000 });
  await click('Play');
  expect(hands.clicks).toBeLessThanOrEqual(12);

  await api('/api/use', { profile: 'freedoom' });
  await eventually(async () => {
    await work('rest');
    writeFileSync(file, REPORTS.up);
    // VK_UP, which is Freedoom's Forward.
    expect(await wine.keysDown()).toEqual([0x26]);
  }, 30_000);
  await work('rest');
});

// The browser is not one of Wine's windows. So a text box stands for whatever is in front there, and the page is
// given separately the presses that Inroad would let through.
const withClock = (page) => page.clock.install();

async function tap(kind, name) {
  wine.x.xdotool(`${kind}down`, name);
  await sleep(120);
  wine.x.xdotool(`${kind}up`, name);
  await sleep(200);
}

async function cannotHold({ page, sees }) {
  await sees('Now hold one down');
  await page.clock.fastForward(7000);
  await sees('Next: pick a game', 60_000);
}

test('from an empty folder to a game, with the space bar as the only switch', { timeout: 300_000 }, async () => {
  const front = await openEditWindow(wine);
  const hands = await begin(undefined, withClock);
  const { page, api, sees } = hands;
  const press = () => tap('key', 'space');
  await page.keyboard.press('Space');
  await page.keyboard.press('Space');
  await sees('Press each switch 5 times', 60_000);
  // A switch box that types these would otherwise choose "That is all".
  for (const key of ['Tab', 'Enter']) await page.keyboard.press(key);
  for (let i = 0; i < 5; i++) await press();
  await cannotHold(hands);
  await sees('You can work: Space.');

  const player = await timedPlayer(page, press);
  await player.choose('Next: pick a game', 'Fast games', /^Freedoom/);
  await page.getByRole('row', { name: /^Fire/ }).first().waitFor({ timeout: 60_000 });
  await player.choose('Play');
  await sees('Your controls are working the computer again.');
  await api('/api/use', { profile: 'freedoom' });

  // Scan codes: H is 23, the up arrow e048 and the space bar 39.
  const before = front.keys().length;
  await tap('key', 'h');
  await eventually(async () => {
    await press();
    expect(front.keys().slice(before)).toEqual(expect.arrayContaining(['23 down', '23 up', 'e048 down']));
  }, 30_000);
  expect(front.keys().slice(before)).not.toContain('39 down');
});

test('a mouse is tried without its clicks leaving the guide, and then still clicks', { timeout: 300_000 }, async () => {
  const front = await openEditWindow(wine);
  wine.x.xdotool('mousemove', 300, 300);
  const hands = await begin(undefined, withClock);
  const { page, click, sees } = hands;
  await click(/^A mouse/);
  await sees('Move the pointer about', 60_000);
  await click('Home');
  const devTools = await page.context().newCDPSession(page);
  for (const type of ['mousePressed', 'mouseReleased'])
    await devTools.send('Input.dispatchMouseEvent', { type, x: 600, y: 600, button: 'back', clickCount: 1 });
  const opensMenu = () =>
    document.body.dispatchEvent(new MouseEvent('contextmenu', { bubbles: true, cancelable: true }));
  expect(await page.evaluate(opensMenu)).toBe(false);
  for (let i = 0; i < 5; i++) {
    wine.x.xdotool('mousemove_relative', 10, 10);
    await tap('mouse', 1);
  }
  await cannotHold(hands);
  await sees('You can work: Pointer, Left button.');
  expect(await page.evaluate(opensMenu)).toBe(true);

  const before = front.mouse().length;
  await tap('mouse', 1);
  await eventually(() => expect(front.mouse().slice(before)).toEqual(['left down', 'left up']));
});
