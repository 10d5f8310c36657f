// The dashboard in a real browser, against the real service, and players who work it.
import { chmodSync, mkdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { DESKTOP, openPage, startBrowser } from './browser.js';
import { openPty } from './pty.js';
import { startService } from './service.js';
import { eventually, root, tempFolder } from './system.js';
import { startXvfb } from './xvfb.js';

export const PC = 'outputs: { pc: { type: pc, backend: xtest } }\n';

/** What a test does to a page. `clicks` counts those made with `click`. */
export function handsOn(page) {
  const named = (name) => ({ name, exact: typeof name === 'string' });
  const hands = {
    page,
    clicks: 0,
    button: (name, within = page) => within.getByRole('button', named(name)).or(within.getByRole('link', named(name))),
    async click(...names) {
      for (const name of names) {
        await hands.button(name).last().click();
        hands.clicks++;
      }
    },
    box: (label) => page.getByRole('textbox', named(label)).last(),
    sees: (text, timeout = 30_000) => page.getByText(text).first().waitFor({ timeout }),
    go: (hash) => page.evaluate((to) => location.assign(to), `#${hash}`),
    /** Set SCREENSHOTS=1 to keep these in .cache/screenshots. */
    async picture(name, fullPage = false) {
      if (!process.env.SCREENSHOTS) return;
      mkdirSync(join(root, '.cache', 'screenshots'), { recursive: true });
      await page.screenshot({ path: join(root, '.cache', 'screenshots', `${name}.png`), fullPage });
    },
  };
  return hands;
}

/** Starts a browser and an X server for this file's tests. `open` starts the service on these files, and its page. */
export function useDashboard() {
  const rig = {
    async open(files, { options = DESKTOP, browser = rig.browser, env, before } = {}) {
      // The games in this computer's own menu must be neither listed nor started.
      const noMenu = { XDG_DATA_HOME: tempFolder(), XDG_DATA_DIRS: tempFolder() };
      const service = await startService(files, {
        env: { ...rig.x.env, ...noMenu, SPEECHD_CMD: '/bin/false', ...env },
      });
      const page = await openPage(browser, service.address, options, before);
      await page.getByRole('heading', { name: /Ready to play|What can you use/ }).waitFor();
      onTestFinished(
        ({ task }) =>
          task.result.state === 'fail' &&
          handsOn(page).picture(`failed-${task.name.replace(/\W+/g, '-').slice(0, 30)}`),
      );
      const text = (id = 'default') => readFileSync(service.file(id), 'utf8');
      return Object.assign(handsOn(page), { service, text, saved: (id) => parse(text(id)) });
    },
  };
  beforeAll(async () => {
    [rig.browser, rig.x] = await Promise.all([startBrowser(), startXvfb()]);
  });
  afterAll(() => Promise.all([rig.browser?.close(), rig.x?.stop()]));
  return rig;
}

/** A board on a real terminal that prints only changes, which a stand-in for udev's list says is a USB serial port. */
export function switchBoard(count) {
  const folder = tempFolder();
  const pty = openPty(join(folder, 'ttyACM0'));
  const listing = `P: /devices/usb/tty/ttyACM0\nN: ttyACM0\nE: DEVNAME=${pty.path}\nE: ID_VENDOR_ID=2341\nE: ID_MODEL_ID=0043\n\n`;
  const tools = tempFolder({ udevadm: `#!/bin/sh\ncat <<END\n${listing}END\n` });
  chmodSync(join(tools, 'udevadm'), 0o755);
  const set = (down) => pty.write(`K:${Array.from({ length: count }, (_, i) => Number(i !== down)).join('')}\n`);
  return {
    env: { PATH: tools + delimiter + process.env.PATH },
    path: pty.path,
    set,
    async press(index = 0, ms = 120) {
      set(index);
      await new Promise((resolve) => setTimeout(resolve, ms));
      set(-1);
    },
  };
}

/** Whether a yellow frame, or the one with this badge, is round the element: by their places, as the player judges it. */
const framed = (target, selector) =>
  target.evaluate((element, frames) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    const [across, down] = [x + width / 2, y + height / 2];
    const frame = [...document.querySelectorAll(frames)].find((each) => {
      const { left, right, top, bottom } = each.getBoundingClientRect();
      return element.closest(each.dataset.home) && across > left && across < right && down > top && down < bottom;
    });
    return frame && (frame.dataset.badge ?? (frame.matches('.back') ? undefined : 'lit'));
  }, selector);

const framesOn = (page) => page.evaluate(() => document.querySelector('.beams').innerHTML);

/**
 * Someone who chooses things on the page with their own controls alone. `turn` is given what is round the thing that
 * they want, makes one move, and says how many presses that took.
 */
function player(page, selector, turn) {
  const hands = handsOn(page);
  const self = {
    presses: 0,
    async choose(...names) {
      for (const name of names) {
        const target = await (typeof name === 'object' && 'elementHandle' in name
          ? name
          : hands.button(name).last()
        ).elementHandle();
        await target.evaluate((element) => {
          window.chosen = false;
          element.addEventListener('click', () => Object.assign(window, { chosen: true }), { once: true });
        });
        for (let turns = 0; !(await page.evaluate(() => window.chosen)); turns++) {
          expect(turns, `${name} is never reached`).toBeLessThan(150);
          self.presses += await turn(await framed(target, selector));
        }
      }
    },
  };
  return self;
}

async function untilFramesMove(page, work) {
  const before = await framesOn(page);
  await work();
  await eventually(async () =>
    expect((await framesOn(page)) !== before || (await page.evaluate(() => window.chosen))).toBe(true),
  );
}

/**
 * The page's clock must have been installed. Its long waits are stretched and then skipped, so that the frame moves only
 * while this player is waiting, however slow the machine.
 */
export async function timedPlayer(page, press) {
  await page.evaluate(() => {
    const wait = window.setTimeout;
    window.setTimeout = (work, ms) => wait(work, ms >= 1000 ? ms * 40 : ms);
  });
  return player(page, '[data-lit]', async (lit) => {
    const before = await framesOn(page);
    if (lit || before === '') return untilFramesMove(page, press).then(() => 1);
    while ((await framesOn(page)) === before) await page.clock.fastForward(10_000);
    return 0;
  });
}

export const steppingPlayer = (page, next, select) =>
  player(page, '[data-lit]', (lit) => untilFramesMove(page, lit ? select : next).then(() => 1));

/** `say` is given the word on the badge, or nothing to go back. */
export const pickingPlayer = (page, say) =>
  player(page, '[data-badge]', (badge) => untilFramesMove(page, () => say(badge)).then(() => 1));
