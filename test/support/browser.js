// Real Chromium, for the suites in test/browser/.
//
//   let browser;
//   beforeAll(async () => { browser = await startBrowser(); });
//   afterAll(() => browser?.close());
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { needPackages } from './system.js';

export const DESKTOP = { viewport: { width: 1280, height: 800 } };
export const PHONE = { viewport: { width: 390, height: 750 }, hasTouch: true, isMobile: true };

/** For `page.emulateMedia`. */
export const THEMES = {
  light: { colorScheme: 'light', contrast: 'no-preference', forcedColors: 'none' },
  dark: { colorScheme: 'dark', contrast: 'no-preference', forcedColors: 'none' },
  contrast: { colorScheme: 'dark', contrast: 'more', forcedColors: 'none' },
  forced: { colorScheme: 'light', contrast: 'no-preference', forcedColors: 'active' },
};

function onPath() {
  const folders = process.env.PATH.split(delimiter);
  return ['chromium', 'chromium-browser']
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find(existsSync);
}

/** Uses the program named by INROAD_CHROMIUM, or Chromium from PATH, installing it if need be. */
export function startBrowser(options) {
  // As root, another test file may be in the middle of installing it.
  if (!process.env.INROAD_CHROMIUM && (!onPath() || process.getuid?.() === 0))
    needPackages('chromium', 'fonts-dejavu-core');
  return chromium.launch({
    ...options,
    executablePath: process.env.INROAD_CHROMIUM ?? onPath(),
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
    ],
  });
}

/**
 * Opens a page with storage of its own, until the test ends. `options` are Playwright's, such as PHONE.
 * `before` is given the page while it is still blank.
 * The test fails if a script throws, a dialog opens or the content security policy blocks something.
 */
export async function openPage(browser, url, options = DESKTOP, before = undefined) {
  const context = await browser.newContext({ reducedMotion: 'reduce', ...options });
  const faults = [];
  context.on('weberror', (fault) => faults.push(fault.error().message));
  context.on('console', (line) => /Content.Security.Policy/i.test(line.text()) && faults.push(line.text()));
  context.on('dialog', (dialog) => {
    faults.push(`a dialog said: ${dialog.message()}`);
    return dialog.dismiss();
  });
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  const page = await context.newPage();
  await before?.(page);
  await page.goto(url);
  return page;
}

/** What axe finds against WCAG 2.2 AA and its own best practice, or against these rules: a line for each element. */
export async function axe(page, rules) {
  if (!(await page.evaluate(() => 'axe' in window))) {
    await page.evaluate(readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8'));
  }
  const runOnly = rules ?? ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa', 'best-practice'];
  const { violations } = await page.evaluate((options) => window.axe.run(options), { runOnly, preload: false });
  return violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`));
}

/** The visible controls that are under 44 px either way, or that stick out at the side. A label counts as its control. */
export function awkwardTargets(page) {
  return page.locator('a, button, input, select, textarea, summary').evaluateAll((elements) =>
    elements
      .filter((element) => element.checkVisibility())
      .filter((element) => {
        const { width, height, right } = (element.closest('label') ?? element).getBoundingClientRect();
        return width < 43.5 || height < 43.5 || (right > innerWidth + 1 && !element.closest('nav'));
      })
      .map((element) => element.outerHTML),
  );
}

/** Presses Tab, as the first of two switches would, until `locator` has the focus. */
export async function tabTo(page, locator) {
  for (let presses = 0; presses < 200; presses++) {
    if (await locator.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press('Tab');
  }
  throw new Error(`Tab never reaches ${locator}`);
}

/** Real touches, any number at once. A place is given in fractions of an element. */
export async function fingersOn(page) {
  const session = await page.context().newCDPSession(page);
  const fingers = new Map();
  const dispatch = (type, touchPoints) => session.send('Input.dispatchTouchEvent', { type, touchPoints });
  return {
    async down(id, locator, across = 0.5, along = 0.5) {
      const { x, y, width, height } = await locator.boundingBox();
      fingers.set(id, { id, x: x + width * across, y: y + height * along });
      await dispatch('touchStart', [...fingers.values()]);
    },
    /** Slides every finger that is down. */
    async slide(dx, dy) {
      for (const finger of fingers.values()) Object.assign(finger, { x: finger.x + dx, y: finger.y + dy });
      await dispatch('touchMove', [...fingers.values()]);
    },
    async up(id) {
      await dispatch('touchEnd', [fingers.get(id)]);
      fingers.delete(id);
    },
  };
}
