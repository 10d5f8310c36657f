import { readdirSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { axe } from '../support/browser.js';
import { pickingPlayer, useDashboard } from '../support/dashboard.js';
import { needPulse, spoken, startPulse } from '../support/pulse.js';
import { eventually, tempFolder } from '../support/system.js';
import { watchKeys } from '../support/x-keys.js';

const rig = useDashboard();
beforeAll(needPulse);

test('from an empty folder to a fitted game, with a microphone', { timeout: 300_000 }, async () => {
  const pulse = await startPulse();
  const keys = watchKeys(rig.x.display);
  const menu = tempFolder();
  const entry = `[Desktop Entry]\nName=Freedoom\nCategories=Game;\nExec=touch started\nPath=${menu}\n`;
  const XDG_DATA_DIRS = tempFolder({ 'applications/doom.desktop': entry });
  const hands = await rig.open({}, { env: { ...pulse.env, XDG_DATA_DIRS } });
  const { page, service, click, sees, button, picture, saved } = hands;
  await click(/^My voice/);
  expect((await service.status()).senses).toEqual([]);
  await click('Yes, for words');
  await sees('Microphone on');

  const asked = () =>
    page
      .locator('.lesson .prompt')
      .allTextContents()
      .then(([text = '']) => text);
  await sees(/^Say "/);
  // The room is heard first, so that the first word stands out from it.
  await page.waitForTimeout(500);
  for (let take = 0, asking = await asked(); /Say "/.test(asking); asking = await asked()) {
    await pulse.play(spoken(/Say "(\w+)"/.exec(asking)[1], take++ % 5));
    await eventually(async () => expect(await asked()).not.toBe(asking), 3000).catch(() => {});
    if (take === 3) await picture('guide-words').then(async () => expect(await axe(page)).toEqual([]));
  }
  await button('Next: pick a game').waitFor();
  expect(saved().player).toMatchObject({
    controls: ['go', 'left', 'right', 'fire', 'use', 'stop', 'more'].map((word) => `voice.${word}`),
    together: 1,
  });

  // From here their words work the page.
  const speaker = pickingPlayer(page, (badge = 'more') => pulse.play(spoken(badge.replace(/[“”]/g, ''), 2)));
  await speaker.choose('Next: pick a game');
  await click('Freedoom Installed');
  await page
    .getByRole('row', { name: /^Fire “fire”/ })
    .first()
    .waitFor();
  await click('Play');
  await sees('Freedoom is starting.');
  expect(readdirSync(menu)).toEqual(['started']);
  await click('Leave this page');
  expect(hands.clicks).toBeLessThanOrEqual(12);

  await service.api('/api/use', { profile: 'freedoom' });
  await eventually(async () => {
    await pulse.play(spoken('go', 1));
    await eventually(() => expect(keys.isDown('Up')).toBe(true), 2000);
  });
});
