import type { InputEvent } from 'inroad';
import { Axes } from './axes.js';
import { type Ear, type Held, type Lengths, type Moment, USUAL_WAITS } from './ear.js';
import type { Settings } from './options.js';
import { FRAME_MS } from './sound/frames.js';
import type { Voice } from './voice-file.js';
import { outlineOf } from './words/outline.js';
import { joined, LONGEST_WORD, lengthOf, SHORTEST_WORD, type Span } from './words/utterances.js';
import { Vocabulary } from './words/vocabulary.js';

/** Even a single word can have a quiet this long in it. */
const USUAL_PAUSE = 30;

/** A player does not say a word at quite the same speed twice. */
const withLeeway = (frames: number): number => Math.ceil(frames * 1.25) + 5;

/** Turns what an ear hears into the device's events. */
export class Listener {
  #vocabulary = new Vocabulary(new Map(), []);
  #wanted: ReadonlySet<string> = new Set();
  #waits = USUAL_WAITS;
  #longestPause = 0;
  /** Spans that were no word, and may be the start of a phrase. */
  #unmatched: Span[] = [];
  #matched: (Span & { readonly word: string }) | undefined;
  #held: Held | undefined;
  readonly #axes = new Axes();

  constructor(private readonly settings: Settings) {}

  /** What an ear should wait for. A sound must outlast any like it in the player's own words. */
  get waits(): Lengths {
    return this.#waits;
  }

  know({ words, ranges }: Voice): void {
    const { words: listed = [], wait } = this.settings;
    this.#vocabulary = new Vocabulary(words, listed);
    const longest = (part: Held | 'pause'): number =>
      Math.max(0, ...this.#vocabulary.examples.map((example) => example[part] && withLeeway(example[part])));
    const waitFor = (sound: Held): number =>
      Math.max(wait === undefined ? USUAL_WAITS[sound] : Math.max(wait / FRAME_MS, 3), longest(sound));
    this.#waits = { hiss: waitFor('hiss'), hum: waitFor('hum') };
    this.#longestPause = Math.max(USUAL_PAUSE, longest('pause'));
    this.#axes.ranges = ranges;
  }

  listenFor(controls: Iterable<string>): void {
    this.#wanted = new Set([...controls].filter((control) => this.settings.words?.includes(control)));
  }

  hear(moment: Moment, ear: Ear): InputEvent[] {
    const { held, pop, span } = moment;
    const events = this.#hold(held);
    if (pop) events.push({ kind: 'pulse', control: 'pop' });
    const word = span && this.#wordIn(span, ear);
    if (word) events.push({ kind: 'pulse', control: word });
    return [...events, ...this.#axes.follow(moment, ear.room, held !== undefined || this.#wanted.size === 0)];
  }

  /** Lets go of everything. */
  rest(): InputEvent[] {
    [this.#unmatched, this.#matched] = [[], undefined];
    return [...this.#hold(undefined), ...this.#axes.rest()];
  }

  #hold(held: Held | undefined): InputEvent[] {
    const was = this.#held;
    this.#held = held;
    if (held === was) return [];
    return [was, held].flatMap((control) => (control ? [{ kind: 'button', control, down: control === held }] : []));
  }

  #wordIn(span: Span, { utterances }: Ear): string | undefined {
    if (this.#wanted.size === 0 || lengthOf(span) < SHORTEST_WORD) return undefined;
    const recognise = (guess: Span): string | undefined =>
      lengthOf(guess) > withLeeway(LONGEST_WORD)
        ? undefined
        : this.#vocabulary.recognise(outlineOf(utterances.utterance(guess)), this.#wanted, this.settings.match);
    const follows = (earlier: Span): boolean => span.first - earlier.last <= this.#longestPause;
    const last = this.#matched;
    // A word may be known before its last syllable, which must not then count by itself.
    if (last && follows(last) && (span.peak < last.peak - 10 || recognise(joined(last, span)) === last.word)) {
      return undefined;
    }
    this.#unmatched = [...(this.#unmatched.some(follows) ? this.#unmatched.slice(-2) : []), span];
    for (const guess of [...this.#unmatched.map((start) => joined(start, span)), ...utterances.coresOf(span)]) {
      const word = recognise(guess);
      if (word === undefined) continue;
      [this.#unmatched, this.#matched] = [[], { ...guess, word }];
      return word;
    }
    return undefined;
  }
}
