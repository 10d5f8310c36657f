import { clearnessOf, distance, type Features, featuresOf, maskFor, UNLIKE } from './distance.js';
import type { Example } from './examples.js';
import { type Outline, WORD_BANDS } from './outline.js';

export type Taught = ReadonlyMap<string, readonly Example[]>;

/** How unlike its examples a word may be. */
const LIMITS = { strict: 0.75, normal: 0.87, loose: 1 };

/** How far apart two sayings of a word are. Copies of one recording, or a few stray examples, say little of that. */
const [LEAST_SPREAD, USUAL_SPREAD, MOST_SPREAD] = [0.2, 0.5, 0.8];

const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? 0;

/** To the nearest few, so that one bad example does no harm. */
const distanceTo = (heard: Features, examples: readonly Features[]): number =>
  mean(
    examples
      .map((example) => distance(heard, example))
      .sort((a, b) => a - b)
      .slice(0, examples.length > 3 ? 3 : 2),
  );

const usualRoom = (examples: readonly Outline[]): Float32Array =>
  Float32Array.from({ length: WORD_BANDS }, (_, band) => median(examples.map(({ room }) => room[band] as number)));

const allFeatures = (examples: readonly Outline[], mask: Float32Array): Features[] =>
  examples.map((example) => featuresOf(example, mask));

/** How far each example is from the rest. */
const strayings = (examples: readonly Features[]): number[] =>
  examples.map((example, i) => distanceTo(example, examples.toSpliced(i, 1)));

/** The index of an example that is nothing like the others, such as a cough; or -1. It takes three to tell. */
export function oddOneOf(examples: readonly Outline[]): number {
  if (examples.length < 3) return -1;
  const apart = strayings(allFeatures(examples, maskFor(usualRoom(examples))));
  const most = Math.max(...apart);
  return most > Math.max(1.5 * median(apart), 0.8) ? apart.indexOf(most) : -1;
}

/** Recognises the words that have been taught, by their likeness to the player's own examples. */
export class Vocabulary {
  readonly examples: readonly Example[];
  readonly #taught: Taught;
  /** The background that they were taught over. */
  readonly #room: Float32Array;
  readonly #spreads = new Map<string, number>();
  readonly #usualSpread: number;

  /** Only the `listed` words are known. */
  constructor(taught: Taught, listed: readonly string[]) {
    this.#taught = new Map([...taught].filter(([word]) => listed.includes(word)));
    this.examples = [...this.#taught.values()].flat();
    this.#room = usualRoom(this.examples);
    for (const [word, examples] of this.#taught) {
      const spread = examples.length < 2 ? USUAL_SPREAD : mean(strayings(allFeatures(examples, maskFor(this.#room))));
      this.#spreads.set(word, Math.min(Math.max(spread, LEAST_SPREAD), MOST_SPREAD));
    }
    this.#usualSpread = mean([...this.#spreads.values()]);
  }

  /** The word among `wanted` that was said, if any. The others are still known, so that they are not taken for it. */
  recognise(heard: Outline, wanted: ReadonlySet<string>, match: keyof typeof LIMITS = 'normal'): string | undefined {
    const mask = maskFor(this.#room, heard.room);
    const features = featuresOf(heard, mask);
    const ranked = [...this.#taught]
      .map(([word, examples]) => {
        const spread = this.#spreads.get(word) ?? USUAL_SPREAD;
        const apart = distanceTo(features, allFeatures(examples, mask));
        return { word, spread, apart, rank: apart * (this.#usualSpread / spread) ** 0.2 };
      })
      .sort((a, b) => a.rank - b.rank);
    const [best, second] = ranked.filter(({ word }) => wanted.has(word));
    // Two words that sound the same may be told apart by their layers, so an unwanted one must be clearly nearer.
    if (!best || ranked.some(({ rank }) => rank < 0.9 * best.rank)) return undefined;
    // The powers here were found by trial, on the recordings of test/bench/microphone.test.js.
    const lead = best.rank / (second?.rank ?? UNLIKE);
    const expected = Math.sqrt(best.spread ** 0.7 * this.#usualSpread ** 0.3);
    // Noise hides the differences between words too.
    const doubt = (best.apart / expected) * lead ** 0.8 * (1 + 0.25 * (1 - clearnessOf(heard, mask)));
    // One who says a word the very same way each time, such as a communication aid, is held to that.
    const isWithinReach = best.apart < 2.5 * best.spread * LIMITS[match];
    return isWithinReach && lead < 0.95 && doubt < LIMITS[match] ? best.word : undefined;
  }

  /** The words that are about as near to this one's examples as those are to each other. */
  alike(word: string): string[] {
    const mask = maskFor(this.#room);
    const own = allFeatures(this.#taught.get(word) ?? [], mask);
    const near = 1.15 * (this.#spreads.get(word) ?? USUAL_SPREAD);
    return [...this.#taught].flatMap(([other, examples]) => {
      const theirs = allFeatures(examples, mask);
      return other !== word && mean(own.map((example) => distanceTo(example, theirs))) < near ? [other] : [];
    });
  }
}
