import { adviceOn, FEWEST_EXAMPLES, USUAL_EXAMPLES } from '../advice.js';
import type { Ear, Moment } from '../ear.js';
import { spoken } from '../options.js';
import type { VoiceFile } from '../voice-file.js';
import { type Example, ExampleTaker } from '../words/examples.js';
import { oddOneOf } from '../words/vocabulary.js';
import type { Exercise } from './exercise.js';

const MOST_ATTEMPTS = 10;
/** A breath or a voice across the room is this many decibels under the player's own word. */
const FAINT = 18;
const CRACKLING = -5;
const TOO_LOUD = 'The microphone is loud enough to crackle. Turn it down or move it back, then teach it again.';

/** Asks for a word until there are enough examples that agree. With `more`, they are added to those that it has. */
export class WordExercise implements Exercise {
  readonly #taker: ExampleTaker;
  readonly #had: number;
  readonly #wanted: number;
  #taken: { example: Example; peak: number }[] = [];
  #attempts = 0;
  #remark = '';

  constructor(
    private readonly word: string,
    ear: Ear,
    private readonly course: { readonly file: VoiceFile; readonly words: readonly string[]; readonly more: boolean },
  ) {
    this.#taker = new ExampleTaker(ear);
    this.#had = course.more ? (course.file.read().words.get(word)?.length ?? 0) : 0;
    this.#wanted = this.#had > 0 ? FEWEST_EXAMPLES : USUAL_EXAMPLES;
  }

  get say(): string {
    const count = this.#taken.length;
    return `${this.#remark}Say ${spoken(this.word)}${count > 0 ? ' again' : ''} (${count + 1} of ${this.#wanted}).`;
  }

  get progress(): number {
    return this.#attempts >= MOST_ATTEMPTS ? 1 : this.#taken.length / this.#wanted;
  }

  hear(moment: Moment): boolean {
    const taken = this.#taker.push(moment);
    if (!taken) return false;
    this.#attempts++;
    if (taken === 'too long') this.#remark = 'That was too long. ';
    else this.#add(taken);
    return true;
  }

  finish(): ReturnType<Exercise['finish']> {
    const { file, words, more } = this.course;
    const examples = this.#taken.map(({ example }) => example);
    if (examples.length === 0 || this.#had + examples.length < FEWEST_EXAMPLES) {
      const advice = `${spoken(this.word)} was not heard often enough to learn. Try again, nearer the microphone.`;
      return { learnt: false, advice: [advice] };
    }
    file.saveWord(this.word, examples, more);
    const advice = adviceOn(this.word, file.read().words, words);
    if (this.#taken.some(({ peak }) => peak > CRACKLING)) advice.push(TOO_LOUD);
    return { learnt: true, advice };
  }

  #add(taken: { example: Example; peak: number }): void {
    const all = [...this.#taken, taken];
    const peaks = all.map(({ peak }) => peak).sort((a, b) => b - a);
    // By the second loudest, since the loudest may be a cough.
    this.#taken = all.filter(({ peak }) => peak > (peaks[1] ?? -Infinity) - FAINT);
    const mayRetry = this.#taken.length === this.#wanted && this.#attempts < this.#wanted + 3;
    const odd = mayRetry ? oddOneOf(this.#taken.map(({ example }) => example)) : -1;
    if (odd >= 0) this.#taken.splice(odd, 1);
    this.#remark = this.#taken.length < all.length ? 'One was unlike the rest. ' : '';
  }
}
