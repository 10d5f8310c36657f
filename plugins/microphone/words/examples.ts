import type { Ear, Lengths, Moment } from '../ear.js';
import { type Outline, outlineOf } from './outline.js';
import { joined, LONGEST_WORD, lengthOf, SHORTEST_WORD, type Span } from './utterances.js';

/** One saying of a word, with the longest hiss, hum and pause in it. */
export interface Example extends Outline, Lengths {
  readonly pause: number;
}

/** The longest quiet inside a phrase, for one who needs a breath between its words. */
const LONGEST_PAUSE = 60;

/** Gathers examples from what an ear hears. While it is in use, no hiss or hum is too long to be part of a word. */
export class ExampleTaker {
  #parts: Span[] = [];
  #lengths: Lengths = { hiss: 0, hum: 0 };

  constructor(private readonly ear: Ear) {
    ear.waits = { hiss: Infinity, hum: Infinity };
    ear.forget();
  }

  /** Gives the example that is now over, if any, and how loud it was. */
  push({ span, lengths }: Moment): { example: Example; peak: number } | 'too long' | undefined {
    const { utterances } = this.ear;
    this.#lengths = { hiss: Math.max(this.#lengths.hiss, lengths.hiss), hum: Math.max(this.#lengths.hum, lengths.hum) };
    if (span && lengthOf(span) >= SHORTEST_WORD) this.#parts.push(span);
    const latest = this.#parts.at(-1);
    if (!latest || utterances.now - latest.last < LONGEST_PAUSE) return undefined;
    const goesOn = utterances
      .between(utterances.now - 25, utterances.now)
      .some(({ level }) => level > latest.peak - 12);
    if (goesOn && utterances.now - latest.last < LONGEST_WORD) return undefined;

    const parts = this.#spokenParts();
    const [whole, longest] = [parts.reduce(joined), this.#lengths];
    [this.#parts, this.#lengths] = [[], { hiss: 0, hum: 0 }];
    if (goesOn || lengthOf(whole) > LONGEST_WORD) return 'too long';
    const pause = Math.max(0, ...parts.slice(1).map(({ first }, i) => first - (parts[i] as Span).last));
    return { example: { ...outlineOf(utterances.utterance(whole)), ...longest, pause }, peak: whole.peak };
  }

  /** Without the breaths and clicks around the word. */
  #spokenParts(): Span[] {
    const peak = Math.max(...this.#parts.map((part) => part.peak));
    const isVoiced = ({ first, last }: Span): boolean =>
      this.ear.utterances.between(first, last).filter(({ pitch }) => pitch > 0).length >= SHORTEST_WORD;
    return this.#parts.filter(
      (part) => part.peak === peak || (part.peak > peak - 12 && (isVoiced(part) || lengthOf(part) > 15)),
    );
  }
}
