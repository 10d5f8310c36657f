import { Notes } from '../axes.js';
import type { Held, Moment } from '../ear.js';
import type { VoiceFile } from '../voice-file.js';
import type { Exercise } from './exercise.js';

const ASKS = {
  pop: 'Pop your lips',
  hiss: 'Hiss, as in "sss", for a second',
  hum: 'Hum one note for a second',
};
const TIMES = 2;

/** These need no teaching. The exercise finds out whether the player can make them. */
export class SoundExercise implements Exercise {
  #made = 0;
  #held: Held | undefined;

  constructor(private readonly sound: keyof typeof ASKS) {}

  get say(): string {
    return `${ASKS[this.sound]} (${this.#made + 1} of ${TIMES}). If you cannot, just wait.`;
  }

  get progress(): number {
    return this.#made / TIMES;
  }

  hear({ pop, held }: Moment): boolean {
    const made = this.sound === 'pop' ? pop : this.#held === this.sound && held === undefined;
    this.#held = held;
    if (made) this.#made++;
    return made;
  }

  finish(): ReturnType<Exercise['finish']> {
    const learnt = this.#made === TIMES;
    return { learnt, advice: learnt ? [] : [`Your ${this.sound} was not heard, so it is left out.`] };
  }
}

const ENDS = {
  pitch: { asks: ['Hum a low note', 'Hum a high note'], least: 2, between: 'low and high notes' },
  loudness: { asks: ['Hum or hiss softly', 'Hum or hiss loudly'], least: 6, between: 'soft and loud sounds' },
};
/** A sound that was held for less tells too little. */
const SHORTEST_HOLD = 10;

/** Learns the two ends of an axis, from a held sound at each. */
export class RangeExercise implements Exercise {
  readonly #notes = new Notes();
  readonly #ends: number[] = [];
  #values: number[] = [];

  constructor(
    private readonly axis: keyof typeof ENDS,
    private readonly file: VoiceFile,
  ) {}

  get say(): string {
    return `${ENDS[this.axis].asks[this.#ends.length]} for a second, without straining. If you cannot, just wait.`;
  }

  get progress(): number {
    return this.#ends.length / 2;
  }

  hear(moment: Moment): boolean {
    const value = this.axis === 'pitch' ? this.#notes.follow(moment) : moment.held && moment.frame.level;
    if (value !== undefined) this.#values.push(value);
    if (moment.held) return false;
    const values = this.#values.sort((a, b) => a - b);
    this.#values = [];
    if (values.length >= SHORTEST_HOLD) this.#ends.push(values[values.length >> 1] as number);
    return values.length >= SHORTEST_HOLD;
  }

  finish(): ReturnType<Exercise['finish']> {
    const { least, between } = ENDS[this.axis];
    const [low, high] = [Math.min(...this.#ends), Math.max(...this.#ends)];
    if (!(high - low >= least)) {
      return { learnt: false, advice: [`Your ${between} were not told apart, so ${this.axis} is left as it was.`] };
    }
    // A soft sound must still move the axis off its rest.
    const range = [this.axis === 'pitch' ? low : low - (high - low) / 4, high] as const;
    this.file.saveRanges({ [this.axis]: range });
    return { learnt: true, advice: [] };
  }
}
