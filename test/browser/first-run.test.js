import { expect, test } from 'vitest';
import { axe } from '../support/browser.js';
import { switchBoard, timedPlayer, useDashboard } from '../support/dashboard.js';
import { cacheFolder, eventually, tempFolder } from '../support/system.js';
import { watchKeys } from '../support/x-keys.js';

const rig = useDashboard();
const before = (page) => page.clock.install();

/** Presses until Inroad has found the board, and then as the guide asks. This player cannot hold a switch down. */
async function beFound({ page, sees, picture }, board, ...switches) {
  await eventually(async () => {
    await board.press(switches[0]);
    expect(await page.getByRole('heading', { name: 'Try it' }).isVisible()).toBe(true);
  }, 30_000);
  // A board that prints only changes is known to be there once it has printed one.
  await eventually(async () => {
    if (await page.getByText('Press your switch once more').isVisible()) await board.press(switches[0]);
    expect(await page.getByText('Press each switch 5 times').isVisible()).toBe(true);
  }, 30_000);
  for (let i = 0; i < 6; i++) {
    await board.press(switches[i % switches.length]);
    await page.waitForTimeout(250);
  }
  await picture('guide-try');
  await sees('Now hold one down');
  await page.clock.fastForward(7000);
  await sees('Next: pick a game');
}

test('from an empty folder to a fitted game, with two switches on a serial port', async () => {
  const board = switchBoard(4);
  const keys = watchKeys(rig.x.display);
  const steam = { 'appmanifest_2379780.acf': '"AppState"\n{\n\t"appid"\t\t"2379780"\n\t"name"\t\t"Baba Is You"\n}\n' };
  const HOME = tempFolder(
    Object.fromEntries(Object.entries(steam).map(([name, text]) => [`.steam/steam/steamapps/${name}`, text])),
  );
  const hands = await rig.open(
    {},
    { env: { ...board.env, HOME, XDG_CACHE_HOME: cacheFolder('xdg'), XDG_CONFIG_HOME: cacheFolder('xdg') }, before },
  );
  const { page, service, click, sees, picture, saved } = hands;
  expect(await page.getByText('Needs a look').count()).toBe(0);
  await sees('Something else');
  await picture('guide-choose');
  await beFound(hands, board, 1, 2);
  await picture('guide-tried');
  expect(saved().inputs).toEqual({
    switches: {
      type: 'serial-buttons',
      port: '2341:0043',
      buttons: ['switch_a', 'switch_b', 'switch_c', 'switch_d'],
      timeout: 'never',
    },
  });
  expect(saved().player.controls.toSorted()).toEqual(['switches.switch_b', 'switches.switch_c']);
  await service.shows({ default: 'desktop', profile: 'desktop', paused: false });

  await click('Next: pick a game');
  await sees('In Steam');
  await picture('guide-pick');
  await click(/^Baba Is You In Steam/);
  await page
    .getByRole('row', { name: /^Move up/ })
    .first()
    .waitFor();
  await picture('guide-play');
  await click('Practise here');
  await service.shows({ profile: 'baba-is-you' });
  // The second switch chooses the first thing in the list.
  await eventually(async () => {
    await board.press(2);
    expect(keys.anyDown()).toBe(false);
    expect(await page.getByText(/You did: Move/).isVisible()).toBe(true);
  });
  await picture('guide-practise');
  expect(await axe(page)).toEqual([]);
  await click('Finish', 'Play');
  await sees('Baba Is You is starting.');
  await click('Leave this page');
  expect(hands.clicks).toBeLessThanOrEqual(12);

  await service.api('/api/use', { profile: 'baba-is-you' });
  await eventually(async () => {
    board.set(-1);
    board.set(2);
    await eventually(() => expect(keys.anyDown()).toBe(true), 1000);
  });
});

test('with one switch alone: from an empty folder to a game, and then a change to it', {
  timeout: 240_000,
}, async () => {
  const board = switchBoard(1);
  const hands = await rig.open({}, { env: board.env, before });
  const { page, sees, picture, text } = hands;
  await beFound(hands, board, 0);
  const player = await timedPlayer(page, () => board.press());
  await player.choose('Next: pick a game', hands.box('Search by name'), 'd', 'o');
  await picture('steering-typing');
  await player.choose('o', 'Done', /^Freedoom/);
  await page.getByRole('row', { name: /^Fire/ }).first().waitFor();
  await player.choose('Home');

  player.presses = 0;
  await player.choose(/^Freedoom/, 'Fire');
  await page.locator('.sheet').waitFor();
  // It is timed, and so one level down, unless a slow moment made a press look like a hold.
  if (await hands.button(/^What Fire/).isVisible()) await player.choose(/^What Fire/);
  await player.choose('Keyboard', 'E');
  await picture('steering-editing');
  await player.choose(/^Save/);
  await sees('Saved.');
  expect(text('freedoom')).toMatch(/(press:|-) e\b/);
  expect(player.presses).toBeLessThanOrEqual(20);

  await player.choose('Pause', 'Resume', 'Leave this page');
  await sees('Your controls are working the computer again.');
  await board.press();
  await eventually(async () => expect((await hands.service.status()).scans).not.toEqual({}));
});

test('a first choice that comes to nothing is replaced, and typing is not taken for a switch', async () => {
  const board = switchBoard(1);
  const hands = await rig.open({}, { env: board.env, before });
  const { page, click, sees, saved, text } = hands;
  await sees('Something else');
  await page.keyboard.type('hello');
  await click(/^My face/, 'Yes, use my camera');
  await sees('No camera was found');
  expect(text()).not.toContain('keyboard');
  await click('Choose something else');
  await beFound(hands, board, 0);
  expect([Object.keys(saved().inputs), saved().player.controls]).toEqual([['switches'], ['switches.switch']]);
});
