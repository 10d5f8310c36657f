import { BAND_HZ } from '../sound/spectrum.js';
import { type Outline, WORD_BANDS } from './outline.js';

const CEPSTRA = 16;
/** The cepstra, and how fast each is changing. */
const WIDTH = 2 * CEPSTRA;

/** A cosine transform that favours the spectrum's detail over its slope and level, which vary with the microphone. */
const TRANSFORM = Float32Array.from({ length: CEPSTRA * WORD_BANDS }, (_, i) => {
  const [k, band] = [Math.floor(i / WORD_BANDS), i % WORD_BANDS];
  return (Math.cos((Math.PI * k * (band + 0.5)) / WORD_BANDS) * (k === 0 ? 0.25 : k ** 0.55)) / WORD_BANDS;
});

/** Even in a silent room, what is this far under a word's loudness is not said the same way twice. */
const FLOOR = Float32Array.from(BAND_HZ.slice(0, WORD_BANDS), (hz) => 7e-5 / (1 + (hz / 1000) ** 2));

/** The power in each band under which nothing is compared, because one of these rooms would hide it. */
export const maskFor = (...rooms: Float32Array[]): Float32Array =>
  FLOOR.map((floor, band) => floor + 2 * Math.max(0, ...rooms.map((room) => room[band] as number)));

/** An outline as it sounds above a mask. Silence is all zeros. */
export interface Features {
  readonly values: Float32Array;
  /** For each row, its distance from silence. */
  readonly sizes: Float32Array;
  /** For each row, the cost of leaving out all those before it. The last is that of leaving out every one. */
  readonly skips: Float32Array;
}

export function featuresOf({ rows }: Outline, mask: Float32Array): Features {
  const cepstra = new Float32Array(rows.length * CEPSTRA);
  const above = new Float32Array(WORD_BANDS);
  for (const [i, row] of rows.entries()) {
    for (let b = 0; b < WORD_BANDS; b++) above[b] = Math.log1p((row[b] as number) / (mask[b] as number));
    for (let k = 0; k < CEPSTRA; k++) {
      let sum = 0;
      for (let b = 0; b < WORD_BANDS; b++) sum += (above[b] as number) * (TRANSFORM[k * WORD_BANDS + b] as number);
      cepstra[i * CEPSTRA + k] = sum;
    }
  }
  const at = (i: number, k: number): number =>
    cepstra[Math.min(Math.max(i, 0), rows.length - 1) * CEPSTRA + k] as number;
  const values = new Float32Array(rows.length * WIDTH);
  const [sizes, skips] = [new Float32Array(rows.length), new Float32Array(rows.length + 1)];
  for (let i = 0; i < rows.length; i++) {
    let size = 0;
    for (let k = 0; k < CEPSTRA; k++) {
      const now = at(i, k);
      const change = 0.7 * (at(i + 1, k) - at(i - 1, k)) + 1.4 * (at(i + 2, k) - at(i - 2, k));
      values[i * WIDTH + k] = now;
      values[i * WIDTH + CEPSTRA + k] = change;
      size += now * now + change * change;
    }
    // Halfway to unit length, so that a vowel does not drown the consonants.
    const scale = (size + 1) ** -0.25;
    for (let k = i * WIDTH; k < (i + 1) * WIDTH; k++) values[k] = (values[k] as number) * scale;
    sizes[i] = size * scale * scale;
    skips[i + 1] = (skips[i] as number) + (sizes[i] as number);
  }
  return { values, sizes, skips };
}

/** The distance between two sounds with nothing in common. */
export const UNLIKE = 1;

/**
 * Dynamic time warping, from 0 for the same sound to `UNLIKE`. Either may start late or
 * end early, at the cost of what is left out.
 */
export function distance(a: Features, b: Features): number {
  const [rows, columns] = [a.sizes.length, b.sizes.length];
  const whole = (a.skips[rows] as number) + (b.skips[columns] as number);
  const reach = 0.3 * Math.max(rows, columns) + 3;
  let [above, costs] = [b.skips.slice(), new Float32Array(columns + 1)];
  let best = whole;
  for (let i = 0; i < rows; i++) {
    costs.fill(Infinity)[0] = a.skips[i + 1] as number;
    const centre = (i * columns) / rows;
    for (let j = Math.max(Math.ceil(centre - reach), 0); j < Math.min(centre + reach, columns); j++) {
      let apart = 0;
      for (let x = i * WIDTH, y = j * WIDTH, end = x + WIDTH; x < end; x++, y++) {
        const difference = (a.values[x] as number) - (b.values[y] as number);
        apart += difference * difference;
      }
      const stretch = 0.15 * ((a.sizes[i] as number) + (b.sizes[j] as number));
      const cost =
        apart + Math.min((above[j] as number) + apart, Math.min(above[j + 1] as number, costs[j] as number) + stretch);
      costs[j + 1] = cost;
      if (i < rows - 1 && j < columns - 1) continue;
      best = Math.min(best, cost + whole - (a.skips[i + 1] as number) - (b.skips[j + 1] as number));
    }
    [above, costs] = [costs, above];
  }
  return whole > 0 ? best / whole : UNLIKE;
}

/** The share of a word that is left above a mask: 1 in a silent room. */
export const clearnessOf = (outline: Outline, mask: Float32Array): number =>
  (featuresOf(outline, mask).skips.at(-1) ?? 0) / (featuresOf(outline, FLOOR).skips.at(-1) || 1);
