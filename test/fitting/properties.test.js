import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { read } from '../support/engine.js';
import { fitted } from '../support/fitting.js';
import { games, players } from '../support/game-arbitraries.js';
import { judge } from '../support/judge.js';

const ms = (text, usual) => (text ? Number.parseFloat(text) * (text.endsWith('ms') ? 1 : 1000) : usual);

/** One switch or word, no timing, and no room between a short press and a long one: nothing can be chosen. */
function mayBeRefused(playerText) {
  const { controls, timing, shortest, longest } = parse(playerText).player;
  const single = controls.length === 1 && /^me\.([a-e]|go|left|more|stop|pedal.*|head.*)$/.test(controls[0]);
  return single && timing === false && (controls[0].length > 4 || ms(longest, Infinity) - ms(shortest, 100) < 500);
}

test('any game fits any player who can choose at all, with no warning, and each way is as reach says', () => {
  fc.assert(
    fc.property(games, players, (game, player) => {
      let result;
      try {
        result = fitted(game, player);
      } catch (error) {
        if (mayBeRefused(player) && /no way to choose between two things/.test(error.message)) return;
        throw error;
      }
      expect(read(result.text, result.files).problems.map(({ cause }) => cause)).toEqual([]);
      expect(judge(result), result.text).toEqual([]);
    }),
    { numRuns: Number(process.env.RUNS ?? 25), endOnFailure: !process.env.SHRINK },
  );
}, 600_000);
