// Made-up sounds, and the microphone's commands, for tests that need no sound server.
import { join } from 'node:path';
import { tempFolder } from './system.js';

const RATE = 16_000;

/** `sample` is given the time in seconds. */
export const sound = (seconds, sample) =>
  Float32Array.from({ length: Math.round(seconds * RATE) }, (_, i) => sample(i / RATE));

export const silence = (seconds) => sound(seconds, () => 0);

export function inTurn(...parts) {
  const all = new Float32Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => all.set(part, at) ?? at + part.length, 0);
  return all;
}

/** -1..1, and the same on every run. */
export function seededNoise(seed = 1) {
  let state = seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2 ** 30 - 1;
  };
}

export function hiss(seconds, size = 0.1) {
  const noise = seededNoise();
  return sound(seconds, () => size * noise());
}

/** `hz` is a note, or gives one for each time. */
export function hum(seconds, hz, size = 0.1) {
  let phase = 0;
  return sound(seconds, (time) => {
    phase += (2 * Math.PI * (typeof hz === 'number' ? hz : hz(time))) / RATE;
    return size * (Math.sin(phase) + 0.5 * Math.sin(2 * phase) + 0.2 * Math.sin(3 * phase));
  });
}

/** The mouth rings at about 800 Hz for a hundredth of a second. */
export const pop = (hz = 800) =>
  sound(0.06, (time) => 0.4 * Math.exp(-time / 0.006) * Math.sin(2 * Math.PI * hz * time));

/** The path of a 16-bit WAV file. */
export function wavFile(samples) {
  const header = Buffer.from('RIFF....WAVEfmt ....................data....');
  const fields = { 4: 36 + 2 * samples.length, 16: 16, 20: 0x1_0001, 24: RATE, 28: 2 * RATE, 32: 0x10_0002 };
  for (const [at, value] of Object.entries({ ...fields, 40: 2 * samples.length })) header.writeUInt32LE(value, +at);
  const data = Int16Array.from(samples, (sample) => Math.round(32_767 * Math.min(Math.max(sample, -1), 1)));
  return join(tempFolder({ 'sound.wav': Buffer.concat([header, Buffer.from(data.buffer)]) }), 'sound.wav');
}
