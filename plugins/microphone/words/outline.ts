import { decibels, meanOf } from '../sound/spectrum.js';
import type { Utterance } from './utterances.js';

/** Those under 4 kHz, which every microphone and file has. The rest told words apart no better. */
export const WORD_BANDS = 21;

/** All that is kept of a spoken word: the power in each band every 20 ms, as a share of the word's own loudness. */
export interface Outline {
  readonly rows: readonly Float32Array[];
  /** The background that it was said over. */
  readonly room: Float32Array;
}

const total = (bands: Float32Array): number => bands.reduce((sum, power) => sum + power, 0);

export function outlineOf({ frames, room }: Utterance): Outline {
  const rows = Array.from({ length: Math.ceil(frames.length / 2) }, (_, row) =>
    meanOf(frames.slice(2 * row, 2 * row + 2).map(({ bands }) => bands)).slice(0, WORD_BANDS),
  );
  const own = rows.map((row) => total(row.map((power, band) => Math.max(power - (room[band] as number), 0))));
  const peak = decibels(Math.max(...own));
  const loud = own.filter((power) => decibels(power) > peak - 10);
  const loudness = loud.reduce((sum, power) => sum + power / loud.length, 1e-12);
  const scaled = (bands: Float32Array): Float32Array => bands.slice(0, WORD_BANDS).map((power) => power / loudness);
  return { rows: rows.map(scaled), room: scaled(room) };
}
