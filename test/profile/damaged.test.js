// Files and requests that are well-formed YAML or JSON, but hold the wrong things.
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { applyEdits, documentOf, inline } from '../../src/profile/edit.ts';
import { readGameFile } from '../../src/profile/read.ts';
import { openGameFile, saveGameFile } from '../../src/service/setup/game-files.ts';
import { readShared, withStandIns } from '../../src/service/setup/sharing.ts';
import { UserError } from '../../src/text/text.ts';
import { damaged, damagedBytes, oddValues } from '../support/damage.js';
import { language, read } from '../support/engine.js';
import { tempFolder } from '../support/system.js';

const GAME = openGameFile('freedoom', language);
const INPUTS = {
  me: { type: 'virtual', buttons: ['a', 'b'], axes: ['x', 'y'], points: ['eye'], sticks: { s: ['x', 'y'] } },
};
const PROFILE = {
  name: 'Theirs',
  game: 'freedoom',
  inputs: INPUTS,
  outputs: { lamp: { type: 'ledwiz' } },
  controls: { 'me.eye': { regions: { west: [0, 0, 0.5, 1] } } },
  bindings: {
    'me.a': { toggle: 'layer.aim' },
    'me.a + me.b': 'game.fire',
    'me.s': 'wasd',
    'me.eye.west': 'scan.m.select',
  },
  layers: { aim: { 'me.x > 0.5': { macro: ['a', { wait: '1s' }] } } },
  scans: { m: { items: ['a', 'b'], every: '1s' } },
  feedback: { 'lamp.1': 'layer.aim', 'lamp.2': 'me.connected' },
};

/** What `work` gives, or nothing if it is refused in words for the user. */
function unlessRefused(work) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    expect(error.message).not.toMatch(/undefined|\[object/);
    return undefined;
  }
}

function expectExplained(result, problems) {
  expect(result === undefined).toBe(problems.some(({ severity }) => severity === 'error'));
  for (const { cause, fix } of problems) expect(`${cause} ${fix || undefined}`).not.toMatch(/undefined|\[object|NaN/);
}

test('a game file gives a game whose every action has a name, or an error that says what to do', () => {
  fc.assert(
    fc.property(damaged(GAME.value), (value) => {
      const { game, problems } = readGameFile('g.yaml', language, () => JSON.stringify(value));
      expectExplained(game, problems);
      for (const name of game ? [game.name, ...game.actions.map(({ label }) => label)] : []) expect(name).toMatch(/\S/);
    }),
  );
});

test('player: gives limits that agree, or an error that says what to do', () => {
  const sound = {
    controls: ['me.a', 'me.x > 0.5', 'me.eye'],
    shortest: '100ms',
    longest: '2s',
    together: 1,
    pace: '1s',
  };
  fc.assert(
    fc.property(damaged({ ...sound, timing: false, morse: true, speak: false }), (written) => {
      const { profile, problems } = read(JSON.stringify({ inputs: INPUTS, player: written }));
      expectExplained(profile, problems);
      if (!profile) return;
      const { controls, shortest, longest, together, pace } = profile.player;
      expect([
        controls.length >= 1,
        together >= 1,
        shortest <= longest,
        Number.isFinite(shortest + pace),
      ]).not.toContain(false);
    }),
  );
});

test("a stranger's file is described or refused", () => {
  const xml =
    '<gamecontroller><sets><set index="1"><button index="1"><slots><slot><code>0x57</code><mode>keyboard</mode></slot></slots></button></set></sets></gamecontroller>';
  const files = fc.oneof(
    ...[PROFILE, GAME.value].map((sound) => damaged(sound).map((value) => Buffer.from(JSON.stringify(value)))),
    ...[documentOf(PROFILE), xml].map((text) => damagedBytes(Buffer.from(text))),
  );
  fc.assert(
    fc.property(files, (bytes) => {
      const shared = unlessRefused(() => readShared('theirs.yaml', bytes, 'home', language));
      if (shared) expect(shared.name).not.toMatch(/^(undefined|\[object.*)?$/);
    }),
  );
});

test('a shared profile on any stand-ins is refused, or is YAML that extends mine', () => {
  const standIns = { 'me.a': 'box.big', 'me.b': 'box.small', 'me.s': 'pad.left_stick', 'me.eye': 'eyes.point' };
  const asText = (all) => Object.fromEntries(Object.entries(all).filter(([, value]) => typeof value === 'string'));
  const given = fc.oneof(
    fc.tuple(damaged(PROFILE), fc.constant(standIns)),
    fc.tuple(fc.constant(PROFILE), damaged(standIns).map(asText)),
  );
  fc.assert(
    fc.property(given, ([theirs, mine]) => {
      const text = unlessRefused(() =>
        withStandIns(JSON.stringify(theirs), mine, join('home', 'default.yaml'), language),
      );
      if (text) expect(parse(text).extends).toBe('default.yaml');
    }),
  );
});

const key = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.constantFrom('bindings', 'layers', 'aim', 'me.a', 'actions', 'fire', 'do', 'match', 'name'),
  },
  oddValues.filter((name) => typeof name === 'string'),
);
const edits = fc.array(fc.record({ path: fc.array(key, { minLength: 1, maxLength: 4 }), value: oddValues }), {
  minLength: 1,
  maxLength: 3,
});

test("the dashboard's edits are refused, or leave well-formed YAML", () => {
  fc.assert(
    fc.property(fc.constantFrom(documentOf(PROFILE), inline(PROFILE), GAME.text), edits, (text, changes) => {
      const edited = unlessRefused(() => applyEdits(text, changes));
      if (edited) expect(() => parse(edited)).not.toThrow();
    }),
  );
});

test('a game is saved under any name only if it can be opened again', () => {
  const home = tempFolder();
  const mine = { ...language, games: [join(home, 'games'), ...language.games] };
  const saves = fc.oneof(
    fc.tuple(
      fc.oneof(key, fc.string({ unit: 'grapheme' })),
      fc.constant({ text: 'game: G\nactions: { jump: space }\n' }),
    ),
    fc.tuple(fc.constant('Celeste'), fc.record({ edits })),
  );
  fc.assert(
    fc.property(saves, ([name, change]) => {
      const id = unlessRefused(() => saveGameFile(home, name, change, mine));
      if (id) expect(readGameFile('g.yaml', mine, () => openGameFile(id, mine).text).game).toBeDefined();
    }),
  );
});

test.each([
  ['game:\u00a0G\nactions: { jump: space }', 1, 6],
  ['game: G\nactions:\n  jump:\u00a0space', 3, 8],
  ['game: G\nactions:\n  use: e\n  jump:\u00a0space\n  run: shift', 4, 8],
  ['game: G\nactions: { jump: { do:\u3000space } }', 2, 23],
])('a special space after a colon is named: %j', (text, line, column) => {
  const { problems } = readGameFile('g.yaml', language, () => text);
  expect(problems).toMatchObject([{ line, column, cause: expect.stringContaining('special space') }]);
});

test('a special space after a colon within text is text', () => {
  const { game } = readGameFile('g.yaml', language, () => 'game: Doom:\u00a0II\nactions: { jump: space }');
  expect(game.name).toBe('Doom:\u00a0II');
});
