import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { PlainHold } from '../../src/engine/plain-hold.ts';
import { inline } from '../../src/profile/edit.ts';
import { profiles, timelines } from '../support/arbitraries.js';
import { load } from '../support/engine.js';
import { Run } from '../support/invariants.js';

vi.setConfig({ testTimeout: 600_000 });

const DETAILS = ['value', 'press', 'dwell'];

/** Every instant's effects, with its time. */
function instants(profile, steps, options) {
  const seen = [];
  function heard(time, all) {
    const effects = all.filter(({ kind }) => !DETAILS.includes(kind));
    if (effects.length > 0) seen.push([time, effects]);
  }
  const run = new Run(profile, steps, { ...options, heard });
  run.scheduler.advance(1000);
  run.stop();
  return seen;
}

/** Most buttons only hold targets, among the actions that take an interest in another button's press. */
const target = fc.constantFrom('a', 'ctrl+a', 'mouse.wheel_up', 'gamepad.left_x=0.7', 'layer.one', 'layer.one+b');
const action = fc.oneof(
  { weight: 6, arbitrary: target },
  fc.record({ sticky: target }),
  fc.record({ press: target, until: fc.constant('next_press') }),
  fc.record({ tap: target, hold: target, interrupt: fc.constant('hold') }),
  fc.constantFrom('router.pause', 'router.release_all', { send_to: 'far' }, { send_to: 'pc' }),
);
const bindings = fc.record(
  Object.fromEntries(['p.a', 'p.b', 'q.a', 'q.b', 'p.x > 0.5', 'p.stick.up'].map((control) => [control, action])),
  { requiredKeys: [] },
);
const mostlyPlain = fc.tuple(profiles, bindings, bindings).map(([base, plain, one]) => ({
  profile: `extends: base.yaml\nbindings: ${inline(plain)}\nlayers: ${inline({ one })}`,
  files: { 'base.yaml': base },
}));

test.each([
  ['any profile', profiles.map((profile) => ({ profile }))],
  ['a profile of mostly plain bindings', mostlyPlain],
])('the short way of a plain binding sends what the general way does, in %s', (_, texts) => {
  const short = vi.spyOn(PlainHold.prototype, 'press');
  let taken = 0;
  fc.assert(
    fc.property(texts, fc.array(timelines, { minLength: 4, maxLength: 4 }), ({ profile: text, files }, several) => {
      const profile = load(text, files);
      for (const [i, timeline] of several.entries()) {
        short.mockClear();
        // A press that is being watched has to be explained, and so goes the general way.
        const general = instants(profile, timeline, { watched: () => true });
        expect(short).not.toHaveBeenCalled();
        expect(instants(profile, timeline, { watched: () => false, eager: i % 2 === 0 })).toEqual(general);
        taken += short.mock.results.filter(({ value }) => value).length;
      }
    }),
    // Reading a profile takes far longer than playing it.
    { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 8) },
  );
  short.mockRestore();
  expect(taken).toBeGreaterThan(0);
});
