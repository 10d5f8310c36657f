import type { Moment } from '../ear.js';

/** The part of a lesson that is about one control. */
export interface Exercise {
  /** What to do now. */
  readonly say: string;
  /** 0..1. The exercise is over at 1. */
  readonly progress: number;
  /** Gives true if the player has just made an attempt. It does so only a few times, so that a lesson always ends. */
  hear(moment: Moment): boolean;
  /** Saves what was learnt, if it is enough, however the exercise ended. Throws a UserError. */
  finish(): { readonly learnt: boolean; readonly advice: readonly string[] };
}
