import { expect, test } from 'vitest';
import { weigh } from '../../src/web/guide/limits.ts';

function weighed(measures, known, leastPace) {
  const all = Object.entries(measures).map(([name, value]) => ({ path: ['player', name], value }));
  const { edits, shorterHold } = weigh(all, known, leastPace);
  return { ...Object.fromEntries(edits.map(({ path, value }) => [path[1], value])), shorterHold };
}

test('a first control sets every limit, but no quicker a pace than can be followed', () => {
  expect(weighed({ longest: '400ms', pace: '200ms' }, undefined, 500)).toEqual({ longest: '400ms', pace: '500ms' });
});

test.each([[{ longest: '4s' }], [{ longest: 'never' }], [{}]])(
  'a second control only offers to lower the longest hold of %o',
  (known) => expect(weighed({ longest: '400ms' }, known)).toEqual({ shorterHold: 400 }),
);

test('a second control never asks more of the first', () => {
  const known = { shortest: '200ms', longest: '1s', pace: '900ms' };
  expect(weighed({ shortest: '300ms', longest: 'never', pace: '400ms' }, known)).toEqual({
    shortest: '300ms',
    pace: '900ms',
  });
});

test('the longest hold is never left shorter than the quickest press', () => {
  expect(weighed({ shortest: '400ms', longest: '2s' }, { longest: '300ms' })).toEqual({
    shortest: '400ms',
    longest: '400ms',
  });
});
