import { Store } from '../store.js';

/** What is marked on the page. */
export interface Beam {
  /** The yellow frame goes round these. */
  readonly lit: readonly HTMLElement[];
  /** It stands for going back out of this group. */
  readonly back?: boolean;
  /** The frame fills over this many ms, and then chooses. */
  readonly dwell?: number;
  /** Groups that each have a control of their own. */
  readonly badges?: readonly { readonly name: string; readonly elements: readonly HTMLElement[] }[];
}

export const beam = new Store<Beam>({ lit: [] });

/** One way to work the page with the player's controls. */
export interface Pilot {
  /** How, in a sentence. */
  readonly how: string;
  key?(index: number, down: boolean): void;
  way?(way: string | null): void;
  gaze?(point: readonly number[] | null): void;
  /** What can be chosen may have changed. */
  changed(): void;
  stop(): void;
}

/** Lights these, and scrolls them into view. */
export function light(next: Beam): void {
  beam.set(next);
  for (const element of [next.lit.at(-1), next.lit[0]])
    element?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
}
