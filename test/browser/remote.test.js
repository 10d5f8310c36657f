import { openLive } from 'inroad/testing';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { remote } from '../../src/drivers/built-in.ts';
import { awkwardTargets, axe, fingersOn, openPage, PHONE, startBrowser, THEMES, tabTo } from '../support/browser.js';
import { inroad, runProfile } from '../support/router.js';
import { eventually, freePort, tempFolder } from '../support/system.js';

const MARKUP = '<img src=x onerror=alert(1)>';
const PAGES = [
  { title: 'Play', sticks: ['move'], buttons: ['jump', 'fire'] },
  { title: 'Mouse', touchpad: true },
  { title: 'Type', keyboard: true },
  { title: 'Chat', snippets: [{ label: 'Thanks', text: 'Good game!' }] },
];

let browser;
beforeAll(async () => {
  browser = await startBrowser();
});
afterAll(() => browser?.close());

function brief(event) {
  if (event.kind === 'button') return `${event.control} ${event.down ? 'down' : 'up'}`;
  if (event.kind === 'axes') return `tilt ${Object.values(event.values).map((value) => Math.round(value * 10) / 10)}`;
  return event.kind === 'motion' ? `move ${event.dx},${event.dy}` : (event.text ?? event.control);
}

/** The long timeout keeps a busy machine from passing for a sleeping phone. */
async function pairedPhone(more) {
  const options = { port: await freePort(), pages: PAGES, timeout: 30_000, tap_time: 0, ...more };
  const home = tempFolder();
  const open = () => {
    const opened = openLive(remote, options, { home });
    onTestFinished(opened.close);
    return opened;
  };
  const bench = open();
  await eventually(() => expect(bench.health().message).toContain('paired phone'));
  const page = await openPage(browser, (await bench.device.act('pair')).url, PHONE);
  const status = (text) => page.getByRole('status').getByText(text).waitFor();
  await status('Connected');
  const sent = [];
  async function sends(...expected) {
    await eventually(() => {
      sent.push(...bench.take().map(brief));
      expect(sent).toEqual(expected);
    });
    sent.length = 0;
  }
  const button = (name) => page.getByRole('button', { name, exact: true });
  return { bench, open, page, status, sends, button, fingers: await fingersOn(page) };
}

test('through the router: labels follow the layer, and closing the tab releases a held button and a latch', async () => {
  const router = runProfile(`
inputs:
  phone:
    type: remote
    port: ${await freePort()}
    timeout: 30s
    tap_time: 0
    pages:
      - { title: Play, buttons: [Jump, more, key_f5], snippets: [{ label: Thanks, text: Good game }] }
bindings:
  phone.jump: space
  phone.more: { toggle: layer.more }
layers:
  more:
    phone.jump: { toggle: e }
    phone.key_f5: w
`);
  await eventually(() => expect(router.stderr).toContain('paired phone'), 30_000);
  const [url] = /http\S+/.exec(inroad(['device', router.file, 'phone', 'pair'], { home: router.home }).stdout);
  const page = await openPage(browser, url, PHONE);
  const button = (name) => page.getByRole('button', { name });
  await button('Jump space').tap();
  await button('F5').tap();
  await page.getByText('Thanks').tap();
  await button('Type it').tap();
  await button('More').tap();
  await button(/^Jump .*\be$/).tap();
  await (await fingersOn(page)).down(1, button('F5 w'));
  const taps = ['key.space down', 'key.space up', 'key.f5 down', 'key.f5 up', 'key.text "Good game"'];
  const held = [...taps, 'key.e down', 'key.w down'];
  await eventually(() => expect(router.trace()).toEqual(held));
  await page.close();
  await eventually(() => expect(router.trace()).toEqual([...held, 'key.w up', 'key.e up']));
});

test('several fingers work at once, and each lets go of its own', async () => {
  const { page, sends, button, fingers } = await pairedPhone();
  await fingers.down(1, page.locator('.well'), 0.95, 0.5);
  await fingers.down(2, button('Jump'));
  await fingers.down(3, button('Fire'));
  await fingers.down(4, button('Fire'), 0.2);
  await sends('tilt 1,0', 'jump down', 'fire down');
  for (const finger of [3, 2, 1, 4]) await fingers.up(finger);
  await sends('jump up', 'tilt 0,0', 'fire up');
});

test('changing page with a second finger, or Stop, lets go of what is held', async () => {
  const { bench, sends, button, fingers } = await pairedPhone();
  await fingers.down(1, button('Jump'));
  await fingers.down(2, button('Mouse'));
  await fingers.up(2);
  await sends('jump down', 'jump up');
  await fingers.up(1);
  await button('Drag lock').click();
  await button('Stop and let go of everything').click();
  const story = () => bench.events.slice(-3).map((event) => event.state ?? brief(event));
  await eventually(() => expect(story()).toEqual(['mouse_left down', 'connecting', 'connected']));
  expect(await button('Drag lock').getAttribute('aria-pressed')).toBe('false');
});

test('the touchpad moves, scrolls, clicks and drags', async () => {
  const { page, sends, button, fingers } = await pairedPhone();
  await button('Mouse').click();
  const surface = page.locator('.surface');
  await surface.tap();
  await sends('mouse_left down', 'mouse_left up');
  await button('Drag lock').click();
  await fingers.down(1, surface);
  await fingers.slide(30, -20);
  await fingers.up(1);
  await surface.tap();
  await button('Drag lock').click();
  await sends('mouse_left down', 'move 60,-40', 'mouse_left up');
  await fingers.down(1, surface, 0.3);
  await fingers.down(2, surface, 0.7);
  await fingers.slide(0, -50);
  await sends('mouse_wheel_down', 'mouse_wheel_down');
});

test('types live, with a sticky modifier, from the message box and from a snippet', async () => {
  const { page, sends, button } = await pairedPhone();
  await button('Type').click();
  const live = page.getByLabel('Type live');
  await live.pressSequentially('hé');
  await live.press('Backspace');
  await sends('h', 'é', 'key_backspace down', 'key_backspace up');
  await button('Ctrl').click();
  await live.pressSequentially('cv');
  await sends('key_ctrl down', 'key_c down', 'key_c up', 'key_ctrl up', 'v');

  const message = page.getByLabel('Write or dictate');
  await message.fill('On my way 👍');
  await button('Chat').click();
  await page.getByText('Thanks').click();
  await page.getByText('Good game!').waitFor();
  await button('Type it: Thanks').click();
  await button('Type').click();
  await button('Send').click();
  await sends('Good game!', 'On my way 👍');
  await eventually(async () => expect(await message.inputValue()).toBe(''));
});

test('two switches, or the bare click of a screen reader, reach the controls', async () => {
  const { page, sends, button } = await pairedPhone();
  for (const name of ['Move up', 'Jump']) {
    await tabTo(page, button(name));
    await page.keyboard.press('Space');
  }
  await sends('tilt 0,-1', 'tilt 0,0', 'jump down', 'jump up');
  await button('Fire').dispatchEvent('click');
  await sends('fire down', 'fire up');
  for (const name of ['Mouse', 'Move pointer left', 'Scroll up', 'Right click']) {
    await tabTo(page, button(name));
    await page.keyboard.press('Enter');
  }
  await sends('move -10,0', 'mouse_wheel_up', 'mouse_right down', 'mouse_right up');
});

test('labels follow the layer, and markup in them shows as text', async () => {
  const pages = [{ title: MARKUP, buttons: ['jump'], snippets: [{ label: MARKUP, text: MARKUP }] }, PAGES[1]];
  const { bench, page, status, button } = await pairedPhone({ pages, labels: { jump: MARKUP } });
  for (const does of ['space', MARKUP]) {
    bench.bound.next(new Map([['jump', does]]));
    await button(`${MARKUP} ${does}`).waitFor();
  }
  expect(await page.locator('img').count()).toBe(0);
  bench.paused.next(true);
  await status('Paused');
});

test('comes back by itself when the router does, and after a reload', async () => {
  const { bench, open, page, status } = await pairedPhone();
  expect(page.url()).not.toContain('#');
  bench.close();
  await status('Connecting');
  const again = open();
  await status('Connected');
  await page.reload();
  await status('Connected');
  expect(await again.device.act('phones')).toHaveLength(1);
});

test('a phone that goes to sleep is a disconnect, and returns on waking', async () => {
  const { bench, page } = await pairedPhone();
  for (const state of ['missing', 'connected']) {
    await page.evaluate((hidden) => {
      Object.defineProperty(document, 'hidden', { value: hidden, configurable: true });
      document.dispatchEvent(new Event('visibilitychange'));
    }, state === 'missing');
    await eventually(() => expect(bench.health().state).toBe(state));
  }
});

test('a revoked phone loses the controls, and can pair again by typing a code', async () => {
  const { bench, page, status, button } = await pairedPhone();
  await bench.device.act('revoke', 'all');
  await status('Not paired');
  expect(await button('Jump').count()).toBe(0);
  await page.getByLabel('enter the code').fill('WRONG');
  await button('Pair').click();
  await page.getByRole('alert').waitFor();
  expect(await axe(page)).toEqual([]);
  await page.getByLabel('enter the code').fill((await bench.device.act('pair')).url.split('#')[1]);
  await button('Pair').click();
  await status('Connected');
});

test('axe finds nothing, and targets are large, on every page in every theme and at 200%', async () => {
  const { bench, page, button } = await pairedPhone();
  bench.bound.next(new Map([['jump', 'space']]));
  const views = [
    ['light', 390, 750],
    ['dark', 750, 340],
    ['contrast', 195, 375],
    ['forced', 320, 568],
  ];
  for (const { title } of PAGES) {
    await button(title).press('Enter');
    if (title === 'Chat') await page.getByText('Thanks').click();
    for (const [theme, width, height] of views) {
      await page.emulateMedia(THEMES[theme]);
      await page.setViewportSize({ width, height });
      expect([...(await axe(page)), ...(await awkwardTargets(page))], `${title}, ${theme}`).toEqual([]);
    }
  }
});

// On Inroad's own computer the page has the focus, so what it sends comes back to it. The test plays that part.
test('a button is not kept down by the key that it sends', async () => {
  const { page, sends, button } = await pairedPhone();
  await button('Jump').hover();
  await page.mouse.down();
  await page.keyboard.down('Space');
  await page.mouse.up();
  await sends('jump down', 'jump up');
  await page.keyboard.up('Space');

  await button('Fire').focus();
  await page.keyboard.down('Enter');
  await page.keyboard.down('Space');
  await page.keyboard.up('Enter');
  await sends('fire down', 'fire up');
});

test('text that comes back to the page is not typed without end', async () => {
  const { page, sends, button } = await pairedPhone();
  await button('Chat').click();
  await page.getByText('Thanks', { exact: true }).click();
  await button('Type it: Thanks').click();
  await page.keyboard.type('Good game!');
  await button('Play').click();
  await button('Jump').click();
  await sends('Good game!', 'jump down', 'jump up');

  await button('Type').click();
  const box = page.getByLabel('Type live');
  await box.focus();
  await box.evaluate((input) => {
    for (let echoes = 0; echoes < 200 && document.activeElement === input; echoes++)
      document.execCommand('insertText', false, 'a');
  });
  expect((await box.inputValue()).length).toBeLessThan(50);
  await page.getByText('came back to this box').waitFor();
});
