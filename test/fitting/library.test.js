import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { knownGames } from '../../src/library/games.ts';
import { matchStrength } from '../../src/library/matching.ts';
import { readGameFile } from '../../src/profile/read.ts';
import { language } from '../support/engine.js';
import { root } from '../support/machine.js';

const { games, broken } = knownGames(language);
const real = games.filter(({ template }) => !template);

test('there are at least 30 games, slow ones among them, and the templates', () => {
  expect(broken).toEqual([]);
  expect(real.length).toBeGreaterThanOrEqual(30);
  expect(real.filter(({ speed }) => speed === 'turns').length).toBeGreaterThanOrEqual(8);
  expect(
    games
      .filter(({ template }) => template)
      .map(({ id }) => id)
      .sort(),
  ).toEqual(['desktop', 'first-person', 'gamepad', 'platformer', 'point-and-click', 'racing']);
});

test('each game names its source, its speed and a program that no other game matches', () => {
  for (const { id, source, speed, match } of real) {
    expect([id, source?.length > 10, typeof speed, match?.process.length > 0]).toEqual([id, true, 'string', true]);
    const program = { process: match.process[0], title: match.title[0] ?? '' };
    const strength = (game) => matchStrength(game.match, program);
    expect(real.filter((other) => strength(other) >= matchStrength(match, program)).map((other) => other.id)).toEqual([
      id,
    ]);
  }
});

test('each file is free of warnings, and agrees with the published schema', () => {
  const validate = new Ajv({ strict: false }).compile(
    JSON.parse(readFileSync(join(root, 'schemas', 'game.schema.json'), 'utf8')),
  );
  for (const { id, path } of games) {
    expect([id, readGameFile(path, language).problems]).toEqual([id, []]);
    expect([id, validate(parse(readFileSync(path, 'utf8'))) || validate.errors]).toEqual([id, true]);
  }
  expect(validate({ game: 'X', actions: { jump: { do: 'space', neds: 'hold' } } })).toBe(false);
});

// Users' profiles name these, so a release may add to them but never take one away.
test('every target that has been released is still there', () => {
  const released = readFileSync(join(root, 'test', 'released', 'game-actions.txt'), 'utf8')
    .trim()
    .split('\n');
  for (const [id, ...targets] of released.map((line) => line.split(' '))) {
    const { game } = readGameFile(join(root, 'profiles', 'games', `${id}.yaml`), language);
    expect([id, targets.filter((target) => !game?.targets.has(target))]).toEqual([id, []]);
  }
});
