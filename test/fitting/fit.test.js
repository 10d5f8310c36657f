import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isAsFitted } from '../../src/fitting/fit/index.ts';
import { load, play, read } from '../support/engine.js';
import { fitted } from '../support/fitting.js';
import { root } from '../support/machine.js';
import { PLAYERS } from '../support/players.js';

const shipped = (id) => readFileSync(join(root, 'profiles', 'games', `${id}.yaml`), 'utf8');
const buttons = (count, limits = '') => {
  const names = Array.from({ length: count }, (_, i) => `b${i}`);
  return `inputs: { me: { type: virtual, buttons: [${names}] } }\nplayer: { controls: [${names.map((name) => `me.${name}`)}]${limits} }`;
};
const taps = (count) =>
  `game: Taps\nactions: { ${Array.from({ length: count }, (_, i) => `a${i}: f${i + 1}`).join(', ')} }`;
const entry = ({ reach }, name) => reach.actions.find(({ action }) => action === name);
const sent = (result, name) => play(result.text, entry(result, name).timeline, { files: result.files });

test('while controls last, each action has its own, the easiest for the most used', () => {
  const { reach } = fitted(taps(4), buttons(5));
  expect(reach.actions.map(({ timeline }) => timeline)).toEqual(
    [0, 1, 2, 3].map((i) => `0 me.b${i} down\n100 me.b${i} up\n`),
  );
});

test.each(Object.keys(PLAYERS))('for %s, the first of many actions is no dearer than the later ones', (name) => {
  const costs = fitted(taps(14), PLAYERS[name]).reach.actions.map(({ presses }) => presses);
  expect(costs[0]).toBe(Math.min(...costs));
  expect(Math.max(...costs.slice(0, 2))).toBeLessThanOrEqual(Math.min(...costs.slice(-5)));
});

test.each(Object.keys(PLAYERS))('for %s, stopping, pausing and menus take the same steps in two games', (name) => {
  const [first, second] = ['freedoom', 'openmw'].map((id) => fitted(shipped(id), PLAYERS[name]).reach);
  expect([second.stop, second.pause, second.menus]).toEqual([first.stop, first.pause, first.menus]);
  expect(first.menus).not.toBeNull();
});

test('a hold that they cannot keep up is latched, and a mash is a turbo', () => {
  const result = fitted(
    'game: X\nactions: { dig: { do: e, needs: hold }, shake: { do: q, needs: mash } }',
    buttons(3, ', longest: 200ms, pace: 1s'),
  );
  expect(result.text).toContain('me.b0: { toggle: game.dig }');
  expect(entry(result, 'shake').timeline).toBe('0 me.b1 down\n100 me.b1 up\n');
  expect(sent(result, 'shake').filter((line) => line.endsWith('down')).length).toBeGreaterThan(10);
});

test('a word goes with what it names', () => {
  const { reach } = fitted(shipped('freedoom'), PLAYERS['a few words']);
  const steps = Object.fromEntries(reach.actions.map(({ action, steps }) => [action, steps.split('.')[0]]));
  expect(steps).toMatchObject({
    'move.up': '“go”',
    'turn.left': '“left”',
    'turn.right': '“right”',
    fire: '“fire”',
    use: '“use”',
  });
  expect(reach.stop).toBe('“stop”');
  expect(steps).toMatchObject({ 'menus.choose': '“fire”', 'menus.move.down': '“use”' });
  expect(reach.menus).toMatch(/^“more”[^“]*, then “\w+”$/);
});

test('in menus, the way back to play is on the first level of a scan', () => {
  const { text, files, advice } = fitted(shipped('freedoom'), PLAYERS['one timed switch']);
  expect(
    load(text, files)
      .scans.get('menus')
      .items.map(({ label }) => label),
  ).toContain('Back to play');
  expect(advice.join(' ')).toContain('“Work the menus”');
});

test('the eyes scroll up at the top, and down at the bottom', () => {
  const { text } = fitted(shipped('desktop'), PLAYERS['eyes alone']);
  expect(text).toContain('me.gaze.top: game.scroll_up');
  expect(text).toContain('me.gaze.bottom: game.scroll_down');
});

test('a blink does not break a look at a key', () => {
  const { text, files } = fitted(shipped('freedoom'), PLAYERS['eyes alone']);
  const look = '0 me.gaze 0.3 0.92\n1000 me.gaze lost\n1300 me.gaze 0.3 0.92\n2500 me.gaze 0.5 0.5\n';
  expect(play(text, look, { files })).toEqual(['500 key.rctrl down', '2500 key.rctrl up']);
});

test.each(Object.keys(PLAYERS).filter((name) => !/trackball|stick|pad|head/.test(name)))(
  '%s can turn finely and coarsely',
  (name) => {
    const result = fitted(shipped('freedoom'), PLAYERS[name]);
    const turned = sent(result, 'turn.left').reduce((sum, line) => sum + Number(line.split(' ')[2]), 0);
    expect(turned).toBeLessThan(-700);
    expect(result.text).toContain('game.turn.left.slowly');
  },
);

test('nothing sweeps or scans by itself for someone with no timing', () => {
  for (const id of ['freedoom', 'point-and-click'])
    expect(fitted(shipped(id), PLAYERS['two switches']).text).not.toMatch(/every:|sweep|until:|timeout:/);
});

test('Morse is only for someone who asks for it', () => {
  expect(fitted(taps(8), buttons(1)).text).not.toContain('morse');
  expect(entry(fitted(taps(8), buttons(1, ', morse: true')), 'a0').steps).toBe('B0 ·');
});

test('a game of one button gets the one switch, and gives it back', () => {
  const { text, files } = fitted('game: X\nspeed: fast\nactions: { jump: space }', buttons(1));
  const presses = [0, 1600, 3000, 3400, 20_000].flatMap((time) => [`${time} me.b0 down`, `${time + 100} me.b0 up`]);
  expect(play(text, presses.join('\n'), { files })).toEqual([
    '3000 key.space down',
    '3100 key.space up',
    '3400 key.space down',
    '3500 key.space up',
  ]);
});

test('Esc lets go of a latched Ctrl and Shift first, so Task Manager cannot open', () => {
  const game = 'game: X\nactions: { crouch: { do: ctrl, needs: hold }, run: { do: shift, needs: hold }, menu: esc }';
  const { text, files } = fitted(game, buttons(4, ', longest: 200ms'));
  const presses = [0, 1, 2].flatMap((i) => [`${i * 500} me.b${i} down`, `${i * 500 + 100} me.b${i} up`]);
  expect(play(text, presses.join('\n'), { files }).slice(2, 5)).toEqual([
    '1000 key.ctrl up',
    '1000 key.shift up',
    '1000 key.esc down',
  ]);
  expect(read(text, files).problems).toEqual([]);
  expect(read(text.replace('{ unlatch: game.run }, ', ''), files).problems[0].cause).toMatch(/Task Manager/);
});

test('says how well the game suits them, and warns of online rules', () => {
  const advice = (id) => fitted(shipped(id), PLAYERS['one timed switch']).advice.join(' ');
  expect(advice('celeste')).toMatch(/takes you \d.* s.*will be hard/);
  expect(advice('balatro')).toMatch(/suits you well/);
  expect(advice('among-us')).toMatch(/rules may forbid software input/);
});

test('refuses, with the reason, where nothing can work', () => {
  expect(() => fitted(taps(2), buttons(1, ', longest: 200ms, timing: false'))).toThrow(
    /B0 alone, no long press and no timing.*Add a second control/,
  );
  expect(() => fitted(taps(2), 'inputs: { me: { type: virtual, buttons: [a] } }')).toThrow(
    /does not say what the player can do/,
  );
  const opposed = 'game: X\nactions: { a: gamepad.left_x=1, b: { do: gamepad.left_x=-1, with: [a] } }';
  expect(() => fitted(opposed, buttons(4))).toThrow(/X does not suit these controls.*“B with A”/);
});

test("a game file's words stay text", () => {
  const game =
    'game: "X\\nbindings: { me.b0: q }"\nnote: "a\\nb: c"\nactions: { a: { do: e, label: "x }, y\\n#: [" }, b: f, c: g }';
  for (const player of [buttons(1), buttons(2), PLAYERS['a few words']]) {
    const { text, files } = fitted(game, player);
    expect(load(text, files).game.actions[0].label).toBe('x }, y\n#: [');
  }
});

test('any change to a fitted profile shows, but not a blank line at its end', () => {
  const { text } = fitted(taps(2), buttons(3));
  expect([text, `${text}\n`, text.replace('b0', 'b1'), `${text}# mine\n`, ''].map(isAsFitted)).toEqual([
    true,
    true,
    false,
    false,
    false,
  ]);
});
