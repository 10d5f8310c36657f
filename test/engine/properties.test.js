// `npm run soak:timelines` holds a million timelines to the same invariants.
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { ACTIONS } from '../../src/engine/actions/index.ts';
import { SETTINGS } from '../../src/engine/conditioning/index.ts';
import { allActions } from '../../src/profile/model.ts';
import { ableToRest, profiles, textOf, timelines, UNWRITTEN } from '../support/arbitraries.js';
import { load, trace } from '../support/engine.js';
import { check, INVARIANTS } from '../support/invariants.js';

vi.setConfig({ testTimeout: 600_000 });

// Reading a profile takes far longer than playing it, so each one meets every invariant.
test.each([
  ['however a timeline ends, nothing sticks', false],
  ['once every control is at rest, only a latch can still be holding anything', true],
])('%s', (_, rests) => {
  const invariants = INVARIANTS.filter(({ needsRest = false }) => needsRest === rests);
  fc.assert(
    fc.property(profiles, timelines, (text, steps) => {
      const profile = load(rests ? ableToRest(text) : text);
      for (const invariant of invariants) expect(() => check(invariant, profile, steps), invariant.name).not.toThrow();
    }),
  );
});

test('the same input gives the same trace', () => {
  const isWritable = ([, line]) => !(line in UNWRITTEN) && line !== 'reload other';
  fc.assert(
    fc.property(profiles, timelines, (profile, steps) => {
      const timeline = textOf([...steps.filter(isWritable), [1000, 'end']]);
      expect(trace(profile, timeline)).toEqual(trace(profile, timeline));
    }),
  );
});

test('the random profiles use every action and setting', () => {
  const sample = fc.sample(profiles, { numRuns: 40, seed: 1 }).map((text) => load(text));
  const kinds = sample.flatMap((profile) => allActions(profile).map(({ kind }) => kind));
  // A game's action is read as the ordinary one that it stands for.
  expect(ACTIONS.map(({ name }) => name).filter((name) => !kinds.includes(name))).toEqual(['game']);
  const controls = sample.flatMap(({ inputs }) =>
    [...inputs.values()].flatMap((input) => [...input.controls.values()]),
  );
  expect(SETTINGS.filter(({ name }) => !controls.some(({ settings }) => settings[name]))).toEqual([]);
});
