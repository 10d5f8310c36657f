import type { InputEvent } from 'inroad';
import { Axes } from './axes.js';
import { type Ear, type Held, type Lengths, type Moment, USUAL_WAITS } from './ear.js';
import type { Settings } from './options.js';
import { FRAME_MS } from './sound/frames.js';
import type { Voice } from './voice-file.js';
import { outlineOf } from './words/outline.js';
import { joined, LONGEST_WORD, lengthOf, SHORTEST_WORD, type Span } from './words/utterances.js';
import { Vocabulary } from './words/vocabulary.js';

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
    this.#longestPause = longest('pause');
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
    this.#unmatched = [];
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
    const follows = span.first - (this.#unmatched.at(-1)?.last ?? -Infinity) <= this.#longestPause;
    this.#unmatched = [...(follows ? this.#unmatched.slice(-2) : []), span];
    for (const start of this.#unmatched) {
      const whole = joined(start, span);
      if (lengthOf(whole) > withLeeway(LONGEST_WORD)) continue;
      const outline = outlineOf(utterances.utterance(whole));
      const word = this.#vocabulary.recognise(outline, this.#wanted, this.settings.match ?? 'normal');
      if (word === undefined) continue;
      this.#unmatched = [];
      return word;
    }
    return undefined;
  }
}
