import { Type } from '@sinclair/typebox';
import type { OutputEvent } from '../../../signals/events.js';
import { ByName, Options } from '../../../signals/options.js';

/** What a target gives out on turning on, or on each change. */
export type Cue = string | { readonly on?: string; readonly off?: string };

export function Cues(description: string, maxLength: number) {
  const text = (about: string) => Type.String({ maxLength, description: about });
  const both = Options({ on: Type.Optional(text('For turning on.')), off: Type.Optional(text('For turning off.')) });
  return ByName(Type.Union([text('For turning on.'), both]), description);
}

export const textsOf = (cue: Cue): string[] => (typeof cue === 'string' ? [cue] : Object.values(cue));

/**
 * Gives the cues that the changes of one instant call for. A release without its press gives none: it comes from the
 * tidying-up after a crash, and tells the player nothing.
 */
export function cueReader(cues: Readonly<Record<string, Cue>>): (events: readonly OutputEvent[]) => string[] {
  const on = new Set<string>();
  return (events) =>
    events.flatMap((event) => {
      const cue = cues[event.target];
      if (event.kind !== 'button' || cue === undefined) return [];
      const sides = typeof cue === 'string' ? { on: cue } : cue;
      if (event.down) on.add(event.target);
      else if (!on.delete(event.target)) return [];
      return (event.down ? sides.on : sides.off) || [];
    });
}
