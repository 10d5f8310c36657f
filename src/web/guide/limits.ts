import type { Edit } from '../../profile/edit.js';
import type { Plain } from '../../profile/tree.js';
import type { Fields } from '../changes.js';
import { millisecondsIn } from '../forms/steps.js';

// One set of limits serves all of a player's controls, so a new measure has to be weighed against the old ones.

export interface Weighed {
  readonly edits: readonly Edit[];
  /** A hold in ms that is shorter than their longest. It would change every game, so it is theirs to choose. */
  readonly shorterHold?: number;
}

/** A quick tapper still needs this long to see a highlight and answer it. */
export const LEAST_PACE_MS = 500;

const holdIn = (value: unknown): number => millisecondsIn(value as Plain) ?? Number.POSITIVE_INFINITY;

/**
 * Keeps the slower of each pace and press. `known` is `player:` as it is, if it describes other controls than these,
 * and its longest hold stands.
 */
export function weigh(measures: readonly Edit[], known: Fields | undefined, leastPace = 0): Weighed {
  let shorterHold: number | undefined;
  const edits = measures.flatMap((edit): Edit[] => {
    const [section, name = ''] = edit.path;
    if (section !== 'player') return [edit];
    if (name === 'longest' && known) {
      if (holdIn(edit.value) < holdIn(known.longest)) shorterHold = holdIn(edit.value);
      return [];
    }
    const least = Math.max(millisecondsIn(known?.[name]) ?? 0, name === 'pace' ? leastPace : 0);
    return [
      (name === 'pace' || name === 'shortest') && holdIn(edit.value) < least ? { ...edit, value: `${least}ms` } : edit,
    ];
  });
  const shortest =
    millisecondsIn((edits.find(({ path }) => path.join() === 'player,shortest')?.value as Plain) ?? known?.shortest) ??
    0;
  // No hold can be shorter than the quickest press.
  if (known && holdIn(known.longest) < shortest)
    return { edits: [...edits, { path: ['player', 'longest'], value: `${shortest}ms` }] };
  return { edits, shorterHold: shorterHold && Math.max(shorterHold, shortest) };
}
