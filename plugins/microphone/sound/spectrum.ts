import { RATE } from './resample.js';

// Taught words are stored as these bands, so a change here needs a new version of their file.
export const BANDS = 28;
export const WINDOW = 400;
const [LOWEST_HZ, HIGHEST_HZ] = [80, 7600];
const SIZE = 512;

const toMel = (hz: number): number => Math.log(1 + hz / 700);
const edge = (i: number): number =>
  700 * (Math.exp(toMel(LOWEST_HZ) + ((toMel(HIGHEST_HZ) - toMel(LOWEST_HZ)) * i) / (BANDS + 1)) - 1);

/** The middle of each band. */
export const BAND_HZ = Array.from({ length: BANDS }, (_, band) => edge(band + 1));

const FILTERS = BAND_HZ.map((middle, band) => {
  const [low, high] = [edge(band), edge(band + 2)];
  const first = Math.ceil((low * SIZE) / RATE);
  const weights = Float64Array.from({ length: Math.ceil((high * SIZE) / RATE) - first }, (_, i) => {
    const hz = ((first + i) * RATE) / SIZE;
    return Math.min((hz - low) / (middle - low), (high - hz) / (high - middle));
  });
  return { first, weights };
});

const table = (length: number, value: (i: number) => number) => Float64Array.from({ length }, (_, i) => value(i));
const HANN = table(WINDOW, (i) => 0.5 - 0.5 * Math.cos((2 * Math.PI * (i + 0.5)) / WINDOW));
const COS = table(SIZE / 2, (i) => Math.cos((2 * Math.PI * i) / SIZE));
const SIN = table(SIZE / 2, (i) => -Math.sin((2 * Math.PI * i) / SIZE));
const REVERSED = Uint16Array.from({ length: SIZE }, (_, i) =>
  Number.parseInt([...(SIZE + i).toString(2).slice(1)].reverse().join(''), 2),
);
/** Makes the bands add up to the mean square of the samples. */
const SCALE = 2 / (SIZE * WINDOW * 0.375);

const [real, imaginary] = [new Float64Array(SIZE), new Float64Array(SIZE)];

function transform(): void {
  for (let half = 1; half < SIZE; half *= 2) {
    for (let k = 0; k < half; k++) {
      const cos = COS[(k * SIZE) / (2 * half)] as number;
      const sin = SIN[(k * SIZE) / (2 * half)] as number;
      for (let a = k, b = k + half; b < SIZE; a += 2 * half, b += 2 * half) {
        const re = (real[b] as number) * cos - (imaginary[b] as number) * sin;
        const im = (real[b] as number) * sin + (imaginary[b] as number) * cos;
        real[b] = (real[a] as number) - re;
        imaginary[b] = (imaginary[a] as number) - im;
        real[a] = (real[a] as number) + re;
        imaginary[a] = (imaginary[a] as number) + im;
      }
    }
  }
}

/** The power in each mel band of `WINDOW` samples. */
export function bandsOf(samples: Float32Array): Float32Array {
  real.fill(0);
  imaginary.fill(0);
  for (let i = 0; i < WINDOW; i++) real[REVERSED[i] as number] = (samples[i] as number) * (HANN[i] as number);
  transform();
  const bands = new Float32Array(BANDS);
  for (const [band, { first, weights }] of FILTERS.entries()) {
    let sum = 0;
    for (let i = 0; i < weights.length; i++) {
      sum += (weights[i] as number) * ((real[first + i] as number) ** 2 + (imaginary[first + i] as number) ** 2);
    }
    bands[band] = sum * SCALE;
  }
  return bands;
}

/** Decibels below full scale, and no lower than -120. */
export const decibels = (power: number): number => 10 * Math.log10(power + 1e-12);

/** Rumble and mains hum count for less, as they do to the ear. */
const HEARING = BAND_HZ.map((hz) => hz ** 2 / (hz ** 2 + 300 ** 2));

export function levelOf(bands: Float32Array): number {
  let sum = 0;
  for (let band = 0; band < BANDS; band++) sum += (bands[band] as number) * (HEARING[band] as number);
  return decibels(sum);
}

export function meanOf(spectra: readonly Float32Array[]): Float32Array {
  const mean = new Float32Array(BANDS);
  for (const bands of spectra) {
    for (let b = 0; b < BANDS; b++) mean[b] = (mean[b] as number) + (bands[b] as number) / spectra.length;
  }
  return mean;
}

/** What is left of a spectrum without a background. */
export const without = (bands: Float32Array, background: Float32Array): Float32Array =>
  bands.map((power, band) => Math.max(power - (background[band] as number), 0));

/** The power between two frequencies. It is never quite 0. */
export function powerOf(bands: Float32Array, lowHz: number, highHz: number): number {
  let sum = 1e-20;
  for (let band = 0; band < BANDS; band++) {
    const hz = BAND_HZ[band] as number;
    if (hz >= lowHz && hz < highHz) sum += bands[band] as number;
  }
  return sum;
}

export const shareOf = (bands: Float32Array, lowHz: number, highHz: number): number =>
  powerOf(bands, lowHz, highHz) / powerOf(bands, 0, Infinity);
