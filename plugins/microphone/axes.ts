import type { InputEvent } from 'inroad';
import type { Moment } from './ear.js';
import type { Background } from './sound/background.js';
import type { Frame } from './sound/frames.js';
import { semitonesOf } from './sound/shapes.js';

export type Range = readonly [number, number];

/** How far the player can go: pitch in semitones from 440 Hz, and loudness in decibels. */
export interface Ranges {
  readonly pitch?: Range;
  readonly loudness?: Range;
}

const USUAL_LOUDNESS: Range = [-55, -10];
/** With no range learnt, each end is this many semitones from the note that the hum began on. */
const USUAL_REACH = 5;
const STEPS = 50;

const along = (value: number, [low, high]: Range): number => Math.min(Math.max((value - low) / (high - low), 0), 1);

/** 0..1, and 0 for the room alone. */
export function loudnessOf({ level }: Frame, room: Background, [low, high] = USUAL_LOUDNESS): number {
  const least = Math.max(low, room.level + 8);
  return along(level, [least, Math.max(high, least + 10)]);
}

/** The middle of the last few notes, so that one wrong octave does not show. */
export class Notes {
  #notes: number[] = [];

  /** Nothing, outside a hum. */
  follow({ frame, held }: Moment): number | undefined {
    if (held !== 'hum') this.#notes = [];
    else if (frame.pitch > 0) this.#notes = [...this.#notes.slice(-4), semitonesOf(frame.pitch)];
    return this.#notes.toSorted((a, b) => a - b)[this.#notes.length >> 1];
  }
}

/** `pitch` and `loudness`. Both rest at 0. */
export class Axes {
  ranges: Ranges = {};
  readonly #notes = new Notes();
  #firstNote: number | undefined;
  #loudness = 0;
  #told = { pitch: 0, loudness: 0 };

  /** While `counts` is false the sound may be a word, and has no loudness. */
  follow(moment: Moment, room: Background, counts: boolean): InputEvent[] {
    const note = this.#notes.follow(moment);
    const first = note === undefined ? undefined : (this.#firstNote ?? note);
    this.#firstNote = first;
    const usual: Range = [(first ?? 0) - USUAL_REACH, (first ?? 0) + USUAL_REACH];
    const loudness = loudnessOf(moment.frame, room, this.ranges.loudness);
    this.#loudness = counts ? this.#loudness + 0.4 * (loudness - this.#loudness) : 0;
    return this.#tell(note === undefined ? 0 : 2 * along(note, this.ranges.pitch ?? usual) - 1, this.#loudness);
  }

  rest(): InputEvent[] {
    this.#loudness = 0;
    return this.#tell(0, 0);
  }

  #tell(exactPitch: number, exactLoudness: number): InputEvent[] {
    const [pitch = 0, loudness = 0] = [exactPitch, exactLoudness].map(
      (value) => Math.round(value * STEPS) / STEPS || 0,
    );
    if (pitch === this.#told.pitch && loudness === this.#told.loudness) return [];
    this.#told = { pitch, loudness };
    return [{ kind: 'axes', values: this.#told }];
  }
}
