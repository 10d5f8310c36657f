/** Samples a second, of all sound past the microphone or the file. */
export const RATE = 16_000;

/** Of the windowed sinc, on each side. */
const LOBES = 16;
const STEPS = 256;

/** Converts to `RATE`, removing what is too high for the lower of the two rates. */
export function resample(samples: Float32Array, rate: number): Float32Array {
  if (rate === RATE) return samples;
  const kernel = Float32Array.from({ length: LOBES * STEPS + 1 }, (_, i) => {
    const x = (Math.PI * i) / STEPS;
    return i === 0 ? 1 : (Math.sin(x) / x) * (0.5 + 0.5 * Math.cos(x / LOBES));
  });
  const cutoff = Math.min(1, RATE / rate);
  const reach = LOBES / cutoff;
  const result = new Float32Array(Math.floor((samples.length * RATE) / rate));
  for (let i = 0; i < result.length; i++) {
    const centre = (i * rate) / RATE;
    const last = Math.min(Math.floor(centre + reach), samples.length - 1);
    let sum = 0;
    for (let j = Math.max(Math.ceil(centre - reach), 0); j <= last; j++) {
      sum += (samples[j] as number) * (kernel[(Math.abs(j - centre) * cutoff * STEPS + 0.5) | 0] as number);
    }
    result[i] = sum * cutoff;
  }
  return result;
}
