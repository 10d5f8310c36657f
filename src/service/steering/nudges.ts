import type { Effect } from '../../engine/effects.js';
import { wayOf } from '../../profile/model.js';
import type { Assignment } from './scheme.js';

/** What the player has done to the dashboard. */
export type Nudge =
  /** `key` counts among the scheme's keys. A word is over at once. */
  | { readonly key: number; readonly down: boolean }
  /** Null when the stick comes back. */
  | { readonly way: string | null }
  | { readonly gaze: readonly number[] | null };

const PUSHED = 0.5;
const LET_GO = 0.35;

/** Gives a function that turns the engine's details into nudges. */
export function nudgeReader(): (effect: Effect, assignment: Assignment) => Nudge | undefined {
  const pushed = new Map<string, string | null>();

  function analog(control: string, [x = 0, y = 0]: readonly number[]): string | null | undefined {
    const [before, far] = [pushed.get(control), Math.hypot(x, y)];
    const now = far > (before ? LET_GO : PUSHED) ? wayOf(x, y) : null;
    pushed.set(control, now);
    return now === (before ?? null) ? undefined : now;
  }

  return (effect, { keys, stick, pad, gaze }) => {
    if (effect.kind !== 'press' && effect.kind !== 'value') return undefined;
    const { control } = effect;
    const [key, arrow] = [keys.indexOf(control), pad.get(control)];
    if (effect.kind === 'press')
      return effect.refused ? undefined : arrow ? { way: arrow } : key < 0 ? undefined : { key, down: true };
    const { value } = effect;
    if (typeof value === 'boolean')
      return value ? undefined : arrow ? { way: null } : key < 0 ? undefined : { key, down: false };
    if (control === gaze) return { gaze: value };
    const way = value && (control === stick || key >= 0) ? analog(control, value) : undefined;
    if (way === undefined) return undefined;
    return key < 0 ? { way } : { key, down: way !== null };
  };
}
