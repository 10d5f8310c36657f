// Inroad runs under Wine here, where a stand-in for XInput gives it a pad.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { openPage, startBrowser } from '../support/browser.js';
import { handsOn } from '../support/dashboard.js';
import { callApi } from '../support/service.js';
import { eventually, tempFolder } from '../support/system.js';
import { startWine, windowsPath } from '../support/wine.js';
import { build, preloading, source, startDriver } from '../windows/stand-ins.js';

let browser;
let wine;
beforeAll(async () => {
  [browser, wine] = await Promise.all([startBrowser(), startWine()]);
});
afterAll(() => Promise.all([browser?.close(), wine?.stop()]));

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
  const running = wine.inroad(['start', '--foreground', '--port', '0'], { env: preloading(wine, libraries) });
  const address = await eventually(() => /Dashboard: (\S+)/.exec(running.stderr)[1], 60_000);
  const page = await openPage(browser, address);
  const hands = handsOn(page);
  const { click, sees, picture } = hands;
  const api = async (path, body) => (await callApi(running.home, path, { body })).answer;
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
