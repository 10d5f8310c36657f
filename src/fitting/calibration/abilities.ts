import type { Player } from '../../profile/model.js';
import { formatDuration } from '../../profile/values.js';
import { seconds } from '../../text/wording.js';
import { lengthOf, type Span } from './switches.js';

/** Fewer presses than this say nothing about a person. */
const LEAST_PRESSES = 5;
/** Whoever can hold this long can hold for as long as a game needs. */
const ENDLESS_MS = 6000;
const LEAST_HOLD_MS = 600;
/** Their longest is a strain to repeat. */
const COMFORT = 0.8;

/** The quarter of them that are quickest, so that one lucky press does not set the standard. */
const quick = (times: readonly number[]): number => times.toSorted((a, b) => a - b)[Math.floor(times.length / 4)] ?? 0;
const roundUp = (ms: number): number => Math.max(50, Math.ceil(ms / 50) * 50);

/**
 * What `player:` should say, from the presses that were meant. `worked` lists the controls that moved, and is used
 * only if the profile lists none yet. Gives nothing where too little was seen.
 */
export function measurePlayer(
  presses: readonly Span[],
  worked: readonly string[],
  known: Player | undefined,
): { measured: string; settings: Record<string, unknown> } | undefined {
  if (presses.length < LEAST_PRESSES) return undefined;
  const starts = presses.map(({ start }) => start).sort((a, b) => a - b);
  const shortest = roundUp(quick(presses.map(lengthOf).filter(Number.isFinite)));
  const pace = roundUp(quick(starts.slice(1).map((start, i) => start - (starts[i] ?? 0))));
  const held = Math.max(...presses.map(lengthOf));
  // With no hold at all, they may only have been measuring a switch.
  if (!known && held < Math.max(LEAST_HOLD_MS, 2 * shortest)) return undefined;
  const longest =
    held >= ENDLESS_MS ? Number.POSITIVE_INFINITY : Math.max(shortest, Math.floor((held * COMFORT) / 50) * 50);
  const hold = !Number.isFinite(longest)
    ? 'a hold as long as wanted'
    : held < LEAST_HOLD_MS
      ? 'none is held'
      : `the longest hold ${seconds(held)}`;
  return {
    measured: `a quick press lasts ${formatDuration(shortest)}, and ${hold}; presses come ${formatDuration(pace)} apart`,
    settings: {
      ...(!known && { controls: worked }),
      shortest: formatDuration(shortest),
      longest: formatDuration(longest),
      pace: formatDuration(pace),
    },
  };
}
