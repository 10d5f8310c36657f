import { expect, test } from 'vitest';
import { awkwardTargets, axe, DESKTOP, THEMES } from '../support/browser.js';
import { PC, useDashboard } from '../support/dashboard.js';
import { freePort } from '../support/system.js';

const rig = useDashboard();

const mine = (port) => `name: My controls
inputs:
  chair: { type: virtual, buttons: [head_left, head_right, puff], axes: [x, y], points: [gaze], sticks: { chin: [x, y] } }
  pad: { type: gamepad, name: a pad that is not there }
  box: { type: serial-buttons, port: 1234:5678, buttons: [big] }
  phone: { type: remote, port: ${port} }
${PC}
controls:
  chair.chin: { deadzone: 0.3 }
  chair.puff: { cooldown: 2s }
  chair.gaze: { dwell: { time: 9s }, regions: { map: [0.75, 0, 0.25, 0.3] } }
player: { controls: [chair.chin, chair.head_left, chair.head_right], pace: 600ms }
scans:
  menu: { items: [{ label: Jump, do: space }, { label: Dash, do: x }, { label: Menu, do: esc }] }
bindings:
  chair.chin: arrows
  chair.puff: scan.menu.next
  chair.head_left: { toggle: layer.climbing }
  chair.head_right: scan.menu.select
  box.big: { tap: gamepad.a, hold: { macro: [e, { wait: 1s }, q] } }
layers:
  climbing:
    chair.head_right: { toggle: z }
feedback: { scrolllock: layer.climbing }
`;

// A name, the address, the last thing to appear there, and what to click.
const PAGES = [
  ['home', 'home', 'Recent presses'],
  ['guide', 'start', 'Something else'],
  ['guide-voice', 'start', 'Something else', /^My voice/],
  ['guide-game', 'start/game', 'Balatro'],
  ['guide-play', 'start/play/celeste', 'Let go of everything'],
  ['games', 'games', 'Celeste'],
  ['game', 'game/celeste', 'What each control does'],
  ['game-keyboard', 'game/default', 'Big', /^Head left/, /^What Climbing/, 'Keyboard'],
  ['game-pad', 'game/default', 'Big', /^Big/, /^A short press/],
  ['game-sequence', 'game/default', 'Big', /^Big/, /^A long press/, 'More ways'],
  ['game-eyes', 'game/default/eyes', 'Places to look at', 'Map'],
  ['game-overlay', 'game/celeste/overlay', 'Above the game'],
  ['game-outputs', 'game/default/outputs', 'What lights and sounds show', /^Add lights/, /^A tablet/],
  ['game-settings', 'game/celeste/settings', 'Name and sharing'],
  ['game-text', 'game/celeste/text', 'Fitted by Inroad'],
  ['game-keys', 'keys/celeste', 'Its actions and keys', /Jump$/],
  ['import', 'import', 'Choose a file'],
  ['controls', 'controls', 'My pace'],
  ['device', 'controls/chair', 'How it feels'],
  ['device-board', 'controls/box', 'How it feels', 'More settings'],
  ['device-phone', 'controls/phone', 'How it feels', 'Pair a phone'],
  ['help', 'help', 'Ask someone'],
  ['compact', 'compact', 'Left on'],
];

// 320 by 200 is a window of 1280 by 800 at 400%.
test.each([
  ['desktop', DESKTOP, ['light', 'dark']],
  ['zoomed', { viewport: { width: 320, height: 200 }, deviceScaleFactor: process.env.SCREENSHOTS ? 2 : 1 }, ['forced']],
])(
  'every page passes axe, fits, has large targets and names no command: %s',
  { timeout: 300_000 },
  async (size, options, themes) => {
    const { service, page, go, sees, click, picture } = await rig.open(
      { 'profiles/default.yaml': mine(await freePort()) },
      { options },
    );
    await service.api('/api/fit', { game: 'celeste' });
    for (const [control, value] of [
      ['puff', 'down'],
      ['puff', 'up'],
      ['puff', 'down'],
      ['puff', 'up'],
      ['gaze', '0.82 0.2'],
    ])
      await service.api('/api/send', { control: `chair.${control}`, value });
    for (const [name, address, last, ...clicks] of PAGES) {
      await go('help');
      await go(address);
      await sees(last);
      await click(...clicks);
      expect.soft(await awkwardTargets(page), name).toEqual([]);
      expect.soft(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), name).toBe(true);
      if (name !== 'game-text')
        expect
          .soft(await page.locator('body').innerText(), name)
          .not.toMatch(/inroad [a-z]+|sudo|\bline \d|serial-buttons/);
      for (const theme of themes) {
        await page.emulateMedia(THEMES[theme]);
        await page.evaluate(() => scrollTo(0, 0));
        await picture(`${size}-${name}-${theme}`, true);
        // Only the colours change from one theme to the next.
        expect
          .soft(await axe(page, theme === themes[0] ? undefined : ['color-contrast']), `${name} ${theme}`)
          .toEqual([]);
      }
    }
  },
);
