import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { axe, DESKTOP, openPage, tabTo } from '../support/browser.js';
import { PC, useDashboard } from '../support/dashboard.js';
import { PLAYERS } from '../support/players.js';
import { openPty } from '../support/pty.js';
import { eventually } from '../support/system.js';
import { watchKeys } from '../support/x-keys.js';

const rig = useDashboard();

const ON_SCREEN = `# Mine\n${PC}inputs:\n  screen: { type: virtual, buttons: [one] }\nbindings:\n  screen.one: w\n`;

const open = (profile = ON_SCREEN, settings = undefined, others = {}) =>
  rig.open({ 'profiles/default.yaml': profile, ...others }, settings);

/** The editor, and what it shows. */
function editorOn({ page, box }) {
  const editor = box('The text');
  const shown = () =>
    editor
      .locator('.cm-line')
      .allTextContents()
      .then((lines) => lines.join('\n'));
  return {
    editor,
    shows: (text) => eventually(async () => expect(await shown()).toBe(text)),
    async fill(text) {
      await editor.click();
      await page.keyboard.press('Control+a');
      await page.keyboard.press('Backspace');
      await page.keyboard.insertText(text);
    },
  };
}

test('by keyboard alone: add a switch on a serial port, correct its port, bind it, and see the key come out', async () => {
  const pty = openPty();
  const keys = watchKeys(rig.x.display);
  const { service, page, button, box, sees, text } = await open();
  async function choose(locator, typed) {
    await tabTo(page, locator);
    await (typed === undefined ? page.keyboard.press('Enter') : page.keyboard.type(typed));
  }
  for (const name of ['My controls', 'Add one by hand', 'Switches', /^Switch box on a serial/, 'Add it'])
    await choose(button(name));
  await sees('Say which port it is plugged into');
  await choose(box('Port'), '/dev/nothing');
  await choose(button('Add to Buttons'));
  await choose(box('Buttons 1'), 'big');
  await choose(button('More settings').first());
  await choose(box('Time limit'), 'never');
  await choose(button('Add it'));
  await choose(button(/^Switches Switch box/));
  await sees('/dev/nothing is not there');
  await choose(box('Port'), pty.path);
  await choose(button('Save'));
  await choose(button('Keep the change'));
  await eventually(() => expect(service.stderr).toContain('switches: Reading'));

  for (const name of ['My games', /^default/, 'Give a control a job', 'Big', 'Space', /^On, then off/, /^Save/])
    await choose(button(name).last());
  await choose(button('Leave this page'));
  expect(text()).toMatch(/^# Mine\n.*screen\.one: w\n {2}switches\.big: { toggle: space }\n$/s);
  await sees('Your controls are working the computer again');
  await eventually(async () => {
    pty.write('K:1\nK:0\nK:1\n');
    await eventually(() => expect(keys.isDown('space')).toBe(true), 1000);
  });
  await choose(button('Let go of all'));
  await eventually(() => expect(keys.isDown('space')).toBe(false));
});

test('an on-screen switch holds a key, an ignored press explains itself, and closing the tab lets go', async () => {
  const keys = watchKeys(rig.x.display);
  const { page, button, click } = await open(`${ON_SCREEN}controls: { screen.one: { cooldown: 9s } }`);
  expect(page.url()).not.toContain('token');
  await click('Pause', 'Resume');
  await button('Pause').waitFor();
  await button('One').focus();
  await page.keyboard.down('Space');
  await eventually(() => expect(keys.isDown('w')).toBe(true));
  await page.locator('[data-shows=held]').getByText('W', { exact: true }).waitFor();
  const other = await page.context().newPage();
  await other.goto(page.url());
  await page.close();
  await eventually(() => expect(keys.isDown('w')).toBe(false));
  await other.getByRole('button', { name: 'One' }).click();
  await other.getByText('It came within the cooldown of 9s.').waitFor();
});

test('an on-screen switch is not pressed by the key that it sends', async () => {
  const { service, page, click } = await open(`${ON_SCREEN}  screen.two: e\n`.replace('[one]', '[one, two]'));
  await click('One');
  await page.keyboard.down('Space');
  await service.api('/api/send', { control: 'screen.two', value: 'down' });
  await page.locator('[data-shows=held]').getByText('E', { exact: true }).waitFor();
  expect((await service.status()).held).toEqual(['key.e']);
});

test("a device's settings are in plain words, show their effect, and it can be removed", async () => {
  const profile = `${ON_SCREEN.replace('inputs:\n', 'inputs:\n  spare: { type: virtual, buttons: [a] }\n')}  spare.a: e\n`;
  const { service, go, click, box, sees, saved, text } = await open(profile);
  await go('controls/spare');
  await box('Ignore a second press within').fill('9s');
  await click('Try these settings', 'Keep the change');
  expect(saved().controls).toEqual({ 'spare.*': { cooldown: '9s' } });
  for (const value of ['down', 'up', 'down', 'up']) await service.api('/api/send', { control: 'spare.a', value });
  await sees('It came within the cooldown of 9s.');
  await click('Remove Spare', 'Keep the change');
  expect(text()).not.toContain('spare');
});

test('the editor completes from the schema, shows problems in place, and puts a risky change on trial', async () => {
  const hands = await open();
  const { page, go, click, sees, text, picture } = hands;
  const { editor, shows, fill } = editorOn(hands);
  await go('text');
  await shows(ON_SCREEN);
  await fill(ON_SCREEN.replace('one: w', 'one: spcae'));
  await click(/did you mean space\?/);
  expect(await editor.locator('.cm-lintRange-error').textContent()).toBe('spcae');
  await page.keyboard.type('{ togg');
  await page.getByRole('option', { name: 'toggle' }).click();
  await page.keyboard.type('spa');
  await picture('text-completion');
  await page.getByRole('option', { name: 'space', exact: true }).click();
  await page.keyboard.type(' }');
  await click('Save');
  await sees('Do your controls still work?');
  expect(text()).toContain('one: { toggle: space }');
  expect(await axe(page)).toEqual([]);
  await click('Undo it now');
  await shows(ON_SCREEN);
});

test('in a small window a trial stays in view and can be extended, and its lapse loses nothing that was typed', async () => {
  const options = { ...DESKTOP, viewport: { width: 683, height: 325 } };
  const hands = await open(ON_SCREEN, { options, env: { INROAD_TRIAL_MS: '4000' } });
  const { page, button, go, click, sees, picture } = hands;
  const { shows, fill } = editorOn(hands);
  const typed = ON_SCREEN.replace('one: w', 'one: e');
  await go('text');
  await shows(ON_SCREEN);
  await fill(typed);
  await click('Discard what I typed', 'Bring back what I typed');
  await shows(typed);
  await click('Save', 'More time');
  await sees(/Undoing in [5-8] s/);
  const { y, height } = await button('Keep the change').boundingBox();
  expect([y >= 0, y + height <= 325, await page.getByText('Saved.').count()]).toEqual([true, true, 0]);
  await picture('trial-small');
  await sees('Your change was undone');
  await shows(ON_SCREEN);
  await click('Close this message', 'Bring back what I typed');
  await shows(typed);
});

test('a profile keeps its games when it gains one, and cannot become the usual one while on trial', async () => {
  const other = {
    'profiles/other.yaml': `${PC}inputs: { v: { type: virtual, buttons: [a] } }\nmatch: { process: first }\n`,
  };
  const { service, go, click, box, sees, saved } = await open(ON_SCREEN, undefined, other);
  await go('game/other/settings');
  await click('Add to Program');
  await box('Program 2').fill('second');
  await click('Save the programs');
  await eventually(() => expect(saved('other').match).toEqual({ process: ['first', 'second'] }));
  await click('Use it everywhere, for now');
  await sees('Do your controls still work?');
  await click('Make it the usual one');
  await sees('and keep that change');
  expect((await service.status()).default).toBe('default');
});

test('the guide measures how far a lever goes', async () => {
  const { service, page, go, sees, text } = await open(
    `${PC}inputs: { v: { type: virtual, axes: [x] } }\nbindings: { v.x: gamepad.left_x }\n`,
  );
  await go('start/try/v');
  await sees('Move every stick');
  for (const value of [-0.2, 0.4, 0, -0.2, 0.4, 0]) {
    await page.waitForTimeout(200);
    await service.api('/api/send', { control: 'v.x', value });
  }
  await page.getByRole('button', { name: 'That is all' }).click();
  await eventually(() => expect(text()).toContain('range: [-0.19, 0, 0.38]'));
  await service.shows({ paused: false });
});

test("a profile's and a device's words show as text, and a page without the token shows nothing", async () => {
  const markup = '<img src=x onerror=alert(1)>';
  const profile = `name: "${markup}"\ninputs: { box: { type: serial-buttons, port: "${markup}" } }\nscans: { m: { items: [{ label: "${markup}", do: a }] } }\nbindings: { box.a: { type: "${markup}" } }\n${PC}`;
  const { service, page, go, sees } = await open(profile, undefined, { [`profiles/${markup}.yaml`]: profile });
  await sees(`${markup} is not there`);
  for (const tab of ['controls', 'practise', 'text']) {
    await go(`game/${encodeURIComponent(markup)}/${tab}`);
    await page.getByRole('heading', { name: markup, level: 1 }).waitFor();
    await page.getByText(markup).nth(1).waitFor();
    expect(await page.locator('img[src=x]').count()).toBe(0);
  }
  const stranger = await openPage(rig.browser, service.address.split('#')[0]);
  await stranger.getByText('This page has no key to Inroad').waitFor();
  expect(await stranger.getByText(markup).count()).toBe(0);
});

test('Help tests the computer and saves a report, and a game can be given the pad', async () => {
  const profile = `${PC}inputs: { pad: { type: gamepad } }\nbindings: { pad.a: { type: hunter2 } }\n`;
  const { page, go, click, box, sees, text } = await open(profile);
  rig.x.xdotool('mousemove', 300, 200);
  await click('Help', 'Test this computer');
  for (const subject of ['Key', 'Pointer']) await sees(`${subject}: Works.`, 60_000);
  expect(rig.x.xdotool('getmouselocation')).toMatch(/^x:300 y:200 /);
  const [download] = await Promise.all([page.waitForEvent('download'), click('Save a report')]);
  expect(readFileSync(await download.path(), 'utf8')).toMatch(/^# Inroad report(?!.*hunter2).*pad\.a/s);
  await sees('It leaves out your user name');

  await go('game/default/settings');
  await click('Add to Program');
  await box('Program 1').fill('Celeste.exe');
  await click(/^The game acts twice/, 'It reads the pad itself');
  await sees('Celeste now gets the pad as it is');
  expect(text('Celeste (own pad)')).toContain('pad.a: none');
  await click('It needs keys');
  await sees('a keyboard and mouse in Celeste again');
});

test("a fitted game's card and the live view use its words", async () => {
  const { service, page, click } = await open(PC + PLAYERS['sip and puff']);
  await click('Add a game', 'Fast games', /^Freedoom/);
  await page.getByRole('row', { name: /^Turn left Puff/ }).waitFor();
  await service.api('/api/use', { profile: 'freedoom' });
  await click('Home', 'Leave this page');
  await eventually(async () => {
    for (const value of ['up', 'down']) await service.api('/api/send', { control: 'me.puff', value });
    await page.locator('[data-shows=held]').getByText('Forward').waitFor({ timeout: 2000 });
  });
});

test('closing the page in the middle of a measurement ends the pause', async () => {
  const { service, page, go } = await open();
  await go('start/try/screen');
  await service.shows({ paused: true });
  await page.close();
  await service.shows({ paused: false });
});
