import { EMPTY, mergeMap } from 'rxjs';
import type { Direction, Hold } from '../../profile/model.js';
import { builtInTarget } from '../../profile/targets.js';
import { wordAction } from './kind.js';
import { holding } from './target.js';

const ORDER: readonly Direction[] = ['up', 'down', 'left', 'right'];
const KEYS = new Map<string, readonly string[]>([
  ['wasd', ['w', 's', 'a', 'd']],
  ['arrows', ORDER],
]);

/** A stick as four keys. */
export const walk = wordAction<{ readonly name: string; readonly holds: readonly Hold[] }>({
  name: 'walk',
  fits: ['stick'],
  examples: [...KEYS.keys()],
  word(name) {
    const holds = KEYS.get(name)?.map((key) => ({ target: builtInTarget(`key.${key}`), value: 1 }));
    return holds && { name, holds };
  },
  holds: ({ holds }) => holds,
  describe: ({ name }) => name,
  follow({ holds }, runtime) {
    const keys = holds.map((hold) => holding([hold], runtime));
    return ({ directions }) =>
      directions.pipe(mergeMap(({ direction, press }) => keys[ORDER.indexOf(direction)]?.(press) ?? EMPTY));
  },
});
