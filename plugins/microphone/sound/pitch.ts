import { RATE } from './resample.js';

// YIN (de Cheveigné and Kawahara, 2002), at half the rate.
const HALF_RATE = RATE / 2;
const [SHORTEST, LONGEST] = [HALF_RATE / 1000, HALF_RATE / 64];
const SPAN = 192;
/** The samples that `pitchOf` needs. */
export const PITCH_WINDOW = 2 * (SPAN + LONGEST + 1) + 2;

/** The first dip this deep is the note, though one at twice its period may be deeper. */
const CLEAR = 0.15;
/** With no dip this deep there is no note. */
const ROUGH = 0.35;

const halved = new Float32Array(SPAN + LONGEST + 1);
const dips = new Float32Array(LONGEST + 2);

/** The note in Hz, or 0 if there is none. */
export function pitchOf(samples: Float32Array): number {
  for (let i = 0; i < halved.length; i++) {
    halved[i] = (samples[2 * i] as number) + 2 * (samples[2 * i + 1] as number) + (samples[2 * i + 2] as number);
  }
  for (let lag = 1, total = 0; lag <= LONGEST + 1; lag++) {
    let sum = 0;
    for (let i = 0; i < SPAN; i++) {
      const difference = (halved[i] as number) - (halved[i + lag] as number);
      sum += difference * difference;
    }
    total += sum;
    dips[lag] = total > 0 ? (sum * lag) / total : 1;
  }
  const dip = (lag: number): number => dips[lag] as number;
  const deepest = Math.min(...dips.subarray(SHORTEST, LONGEST + 1));
  if (deepest > ROUGH) return 0;
  let lag = SHORTEST;
  while (dip(lag) > Math.max(CLEAR, deepest + 0.05)) lag++;
  while (lag < LONGEST && dip(lag + 1) < dip(lag)) lag++;
  const curve = dip(lag - 1) - 2 * dip(lag) + dip(lag + 1);
  const between = curve > 0 ? (dip(lag - 1) - dip(lag + 1)) / (2 * curve) : 0;
  return HALF_RATE / (lag + Math.min(Math.max(between, -0.5), 0.5));
}
