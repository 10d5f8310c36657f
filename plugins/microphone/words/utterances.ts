import { type Background, DEAD, loudestOf, roomAround } from '../sound/background.js';
import { FAINTEST, type Frame } from '../sound/frames.js';

/** A stretch of sound between two quiets, by the numbers of its first and last loud frames. */
export interface Span {
  readonly first: number;
  readonly last: number;
  readonly peak: number;
}

/** A span's frames, with a few more on each side for a soft start or ending. */
export interface Utterance {
  readonly frames: readonly Frame[];
  readonly room: Float32Array;
}

/** A quiet this long ends a word. The closure of a "t" or a "k" is mostly shorter. */
const QUIET = 17;
export const [SHORTEST_WORD, LONGEST_WORD] = [6, 400];
const MARGIN = 10;
const KEPT = 2 * LONGEST_WORD;
/** How many decibels under its peak a word is over, in a quiet room and in a loud one. */
const [DEEPEST, SHALLOWEST] = [24, 8];
const [CORE_DEPTHS, CORE_GAP] = [[15, 9], 15] as const;

export const lengthOf = ({ first, last }: Span): number => last - first + 1;

export const joined = (a: Span, b: Span): Span => ({ first: a.first, last: b.last, peak: Math.max(a.peak, b.peak) });

/** Finds where words begin and end. It judges each against its own peak, so the microphone's gain does not matter. */
export class Utterances {
  /** How many frames have been pushed. */
  now = 0;
  readonly #frames: Frame[] = [];
  /** Frames before this one are spoken for. */
  #free = 0;

  constructor(private readonly background: Background) {}

  /** Gives the span that this frame shows to be over, if any. */
  push(frame: Frame): Span | undefined {
    if (this.#frames.push(frame) > KEPT) this.#frames.shift();
    const last = ++this.now - 1 - QUIET;
    const after = loudestOf(this.between(last + 1, this.now));
    const loud = this.#reachBack(last, after);
    if (loud.peak < Math.max(this.background.level + 9, FAINTEST + 10, after + SHALLOWEST)) return undefined;
    const quiet = this.#quietUnder(loud);
    if (after > quiet) return undefined;
    const span = this.#reachBack(last, quiet);
    const isEcho = span.first === this.#free && span.peak < this.#level(span.first - 1) + 6;
    this.#free = last + 1;
    return isEcho ? undefined : span;
  }

  /** What has been heard so far is no part of a word. */
  discard(): void {
    this.#free = this.now;
  }

  /** Where a word may lie in a span that the sounds of a game have run into. None, in a room that is quiet or steady. */
  coresOf(span: Span): Span[] {
    if (this.#dinBefore(span) < Math.max(span.peak - 30, this.background.level + 6)) return [];
    const levels = this.between(span.first, span.last + 1).map(({ level }) => level);
    const top = levels.indexOf(span.peak);
    return CORE_DEPTHS.map((depth) => {
      const isLoud = (at: number): boolean => (levels[at] ?? DEAD) > span.peak - depth;
      let [first, last] = [top, top];
      for (let at = top; at >= first - CORE_GAP; at--) if (isLoud(at)) first = at;
      for (let at = top; at <= last + CORE_GAP; at++) if (isLoud(at)) last = at;
      return { first: span.first + first, last: span.first + last, peak: span.peak };
    }).filter((core) => lengthOf(core) >= SHORTEST_WORD && lengthOf(core) < lengthOf(span) - CORE_GAP);
  }

  utterance({ first, last }: Span): Utterance {
    const { level, bands } = this.background;
    return {
      frames: this.between(first - MARGIN, last + 1 + MARGIN),
      room: level > DEAD ? bands : roomAround(this.between(first - 5 * MARGIN, last + 3 * MARGIN), 10),
    };
  }

  between(from: number, to: number): Frame[] {
    const oldest = this.now - this.#frames.length;
    return this.#frames.slice(Math.max(from - oldest, 0), Math.max(to - oldest, 0));
  }

  /**
   * The level under which a word is over. Whatever was sounding before it raises that, unless a real quiet just before
   * the word shows that it was only the player talking.
   */
  #quietUnder(span: Span): number {
    const din = Math.min(this.#dinBefore(span), this.#reached(span, 60, 45) + 12);
    return Math.min(Math.max(span.peak - DEEPEST, this.background.level + 5, din + 3), span.peak - SHALLOWEST);
  }

  /** A word's own first syllable is too short to set this. */
  #dinBefore(span: Span): number {
    return this.#reached(span, 300, 100);
  }

  /** The level that so `many` frames reached, of those `within` reach before a span. */
  #reached({ first }: Span, within: number, many: number): number {
    const levels = this.between(first - within, first).map(({ level }) => level);
    return levels.sort((a, b) => b - a)[many] ?? DEAD;
  }

  /** The frames up to `from` that are louder than `quiet`, back to a gap that would have ended a word. */
  #reachBack(from: number, quiet: number): Span {
    let [first, last, peak] = [from + 1, -1, -Infinity];
    for (let at = from; at >= Math.max(this.#free, first - QUIET); at--) {
      const level = this.#level(at);
      if (level > quiet) [first, last, peak] = [at, Math.max(last, at), Math.max(peak, level)];
    }
    return { first, last, peak };
  }

  #level(at: number): number {
    return this.#frames[at - this.now + this.#frames.length]?.level ?? -Infinity;
  }
}
