import { expect, onTestFinished, test } from 'vitest';
import { axe, startBrowser } from '../support/browser.js';
import { PC, pickingPlayer, steppingPlayer, useDashboard } from '../support/dashboard.js';
import { eventually } from '../support/system.js';
import { watchKeys } from '../support/x-keys.js';

const rig = useDashboard();

async function open(declared, player, more, options) {
  const profile = `${PC}inputs: { me: { type: virtual, ${declared} } }\nplayer: { ${player} }\n${more}\n`;
  const hands = await rig.open({ 'profiles/default.yaml': profile }, options);
  const send = (control, value) => hands.service.api('/api/send', { control: `me.${control}`, value });
  await hands.button('Leave this page').waitFor();
  return Object.assign(hands, { send, tap: (control) => send(control, 'down').then(() => send(control, 'up')) });
}

const twoSwitches = (more, options) => open('buttons: [step, choose]', 'controls: [me.step, me.choose]', more, options);
const stepper = ({ page, tap }) =>
  steppingPlayer(
    page,
    () => tap('step'),
    () => tap('choose'),
  );

test('a switch that is bound to Space works the page instead, and can pause and resume', async () => {
  const keys = watchKeys(rig.x.display);
  const hands = await twoSwitches('bindings: { me.step: space, me.choose: { toggle: w } }');
  const player = stepper(hands);
  await player.choose('Pause');
  await hands.service.shows({ paused: true });
  await player.choose('Resume');
  await hands.service.shows({ paused: false, held: [], latches: [] });
  await hands.picture('steering-two');
  expect(await axe(hands.page)).toEqual([]);

  await player.choose('Leave this page');
  await hands.sees('Your controls are working the computer again');
  await eventually(async () => {
    await hands.tap('choose');
    await eventually(() => expect(keys.isDown('w')).toBe(true), 1000);
  });
  await hands.click('Use them on this page');
  await eventually(() => expect(keys.isDown('w')).toBe(false));
});

test('a page that hangs or closes gives the controls back', async () => {
  const keys = watchKeys(rig.x.display);
  const { page, send } = await twoSwitches('bindings: { me.step: w }');
  const works = () =>
    eventually(async () => {
      await send('step', 'up');
      await send('step', 'down');
      await eventually(() => expect(keys.isDown('w')).toBe(true), 300);
    });
  const debug = await page.context().newCDPSession(page);
  await debug.send('Debugger.enable');
  await debug.send('Debugger.pause');
  await works();
  await debug.send('Debugger.resume');
  await eventually(() => expect(keys.isDown('w')).toBe(false));
  await page.close();
  await works();
});

test("with the player's own controls, a risky change is kept only once its real bindings have done something", async () => {
  const keys = watchKeys(rig.x.display);
  const hands = await twoSwitches('bindings: { me.step: w, me.choose: router.pause }');
  const { service, go, sees, send, tap, saved } = hands;
  const player = stepper(hands);
  const trial = () => hands.button('Keep the change').isVisible();
  await go('game/default');
  await player.choose(/^Step W/, 'Inroad', 'Nothing', 'Save', 'Keep the change');
  await sees('Now use your controls');
  await tap('step');
  await hands.page.waitForTimeout(500);
  expect(await trial()).toBe(true);
  await hands.click('Undo it now');
  await eventually(() => expect(saved().bindings['me.step']).toBe('w'));

  await player.choose(/^Step W/, 'E', 'Save', 'Keep the change');
  await eventually(async () => {
    await send('step', 'down');
    expect(keys.isDown('e')).toBe(false);
    await send('step', 'up');
    expect(await trial()).toBe(false);
  });
  await sees('The change is kept.');
  expect(saved().bindings['me.step']).toBe('e');
  await service.shows({ held: [] });
});

test('a short press steps and a long one chooses, for a player with no timing', async () => {
  const { page, send, tap, sees } = await open('buttons: [one]', 'controls: [me.one], timing: false', '');
  const hold = () =>
    send('one', 'down')
      .then(() => page.waitForTimeout(700))
      .then(() => send('one', 'up'));
  await steppingPlayer(page, () => tap('one'), hold).choose('Help');
  await sees('Is something not working?');
});

test('words pick straight from groups that wear them', async () => {
  const words = ['go', 'left', 'right', 'fire', 'more'];
  const hands = await open(
    `pulses: [${words}]`,
    `controls: [${words.map((word) => `me.${word}`)}]`,
    'bindings: { me.go: w }',
  );
  const player = pickingPlayer(hands.page, (badge = 'more') => hands.send(badge.replace(/[“”]/g, ''), 'pulse'));
  await hands.go('game/default');
  await player.choose(/^“go” W/);
  await hands.picture('steering-words');
  await player.choose('Q', 'Save');
  await eventually(() => expect(hands.saved().bindings['me.go']).toBe('q'));
});

test('a stick moves from one thing to the next, and a button chooses', async () => {
  const { page, send, tap, go, saved, button } = await open(
    'buttons: [a], axes: [x, y], sticks: { stick: [x, y] }',
    'controls: [me.stick, me.a], pace: 2s',
    'bindings: { me.a: w }',
  );
  const centreOf = async (locator) => {
    const { x, y, width, height } = await locator.boundingBox();
    return { x: x + width / 2, y: y + height / 2, width, height };
  };
  async function choose(name) {
    for (let moves = 0; moves < 40; moves++) {
      const [here, there] = [await centreOf(page.locator('[data-lit]')), await centreOf(button(name))];
      const [dx, dy] = [there.x - here.x, there.y - here.y];
      if (Math.hypot(dx, dy) < 8) return tap('a');
      await send('stick', Math.abs(dy) > here.height / 2 ? `0 ${Math.sign(dy)}` : `${Math.sign(dx)} 0`);
      await send('stick', '0 0');
      await eventually(async () => expect(await centreOf(page.locator('[data-lit]'))).not.toEqual(here));
    }
    throw new Error(`${name} is never reached`);
  }
  await go('game/default');
  for (const name of [/^A W/, 'F', 'Save']) await choose(name);
  await eventually(() => expect(saved().bindings['me.a']).toBe('f'));
});

test('a steady look chooses, and a glance does not, in a real window that does not fill the screen', async () => {
  const browser = await startBrowser({ headless: false, env: { ...process.env, ...rig.x.env } });
  onTestFinished(() => browser.close());
  const { page, send, button, sees } = await open(
    'points: [gaze]',
    'controls: [me.gaze]',
    'bindings: { me.gaze: mouse.position }',
    { browser, options: { viewport: null } },
  );
  // Where the page lies is learnt from the X server's own pointer.
  await page.evaluate(() =>
    addEventListener('pointermove', ({ clientX, clientY }) => Object.assign(window, { pointer: [clientX, clientY] })),
  );
  const [across, down] = await eventually(async () => {
    for (const x of [399, 400]) rig.x.xdotool('mousemove', x, 400);
    await page.waitForTimeout(200);
    const [x, y] = await page.evaluate(() => window.pointer);
    return [400 - x, 400 - y];
  });
  const [wide, high] = rig.x.xdotool('getdisplaygeometry').split(' ').map(Number);
  async function look(name, off = 0) {
    const { x, y, width, height } = await button(name).boundingBox();
    await send('gaze', `${(across + x + width / 2) / wide} ${(down + y + height / 2 + off) / high}`);
  }
  await look('My games');
  await page.locator('[data-lit]').waitFor();
  await send('gaze', 'lost');
  await page.waitForTimeout(1200);
  expect(await page.title()).toContain('Ready to play');
  await look('Help', -35);
  await sees('Is something not working?');
});

test('switches work the page while the eyes are lost', async () => {
  const hands = await open('points: [gaze], buttons: [step, choose]', 'controls: [me.gaze, me.step, me.choose]', '');
  await stepper(hands).choose('Pause');
  await hands.service.shows({ paused: true });
});

test('a pause from the page outlasts practice', async () => {
  const { service, go, click, button } = await twoSwitches('bindings: { me.step: w }');
  await go('game/default/practise');
  await click('Practise here');
  await button('Leave this page').waitFor({ state: 'detached' });
  await click('Pause');
  await button('Leave this page').waitFor();
  await service.shows({ paused: true });
});
