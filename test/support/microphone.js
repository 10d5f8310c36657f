// Made-up sounds, and the microphone's commands, for tests that need no sound server.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { microphone } from '../../plugins/microphone/index.ts';
import { sampleData, tempFolder } from './system.js';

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

/** The first three resonances of a man's vowels, from Peterson and Barney (1952). */
const VOWELS = {
  i: [270, 2290, 3010],
  e: [530, 1840, 2480],
  a: [730, 1090, 2440],
  o: [570, 840, 2410],
  u: [300, 870, 2240],
};

/** A made-up word that glides through some of the vowels a, e, i, o and u. Each `take` has its own pace and pitch. */
export function said(vowels, take = 0) {
  const seconds = vowels.length * (0.12 + 0.01 * ((take * 3) % 5));
  const rings = [0, 1, 2].map(() => [0, 0]);
  let phase = 0;
  return sound(seconds, (time) => {
    const along = Math.min(Math.max((time / seconds) * vowels.length - 0.5, 0), vowels.length - 1);
    const [from, to] = [Math.floor(along), Math.ceil(along)].map((i) => VOWELS[vowels[i]]);
    phase += (115 + 6 * (take % 4) - (20 * time) / seconds) / RATE;
    const pulse = Math.floor(phase);
    phase -= pulse;
    const voice = rings.reduce((input, ring, i) => {
      const hz = (from[i] + (to[i] - from[i]) * (along % 1)) * (1 + 0.01 * (take % 3));
      const [b, c] = [2 * 0.98 * Math.cos((2 * Math.PI * hz) / RATE), -(0.98 ** 2)];
      ring.unshift((1 - b - c) * input + b * ring[0] + c * ring.pop());
      return ring[0];
    }, pulse);
    return 0.5 * voice * Math.min(1, time / 0.03, (seconds - time) / 0.05);
  });
}

/** The microphone's two commands on one Inroad folder. Each takes paths or samples, and gives what it printed. */
export function commandsOf(settings, home = tempFolder()) {
  const warnings = [];
  async function run(command, args) {
    const lines = [];
    const words = args.map((arg) => (typeof arg === 'string' ? arg : wavFile(arg)));
    const context = { home, warn: (warning) => warnings.push(warning) };
    await microphone.commands[command].run(settings, context, words, (line) => lines.push(line));
    return lines;
  }
  return {
    home,
    warnings,
    learn: (...args) => run('learn', args),
    read: async (...args) => (await run('read', args)).map((line) => JSON.parse(line).heard),
  };
}

/** A speaker's recordings among the third-party samples. A word that is `other` is never to be taught. */
export function recordingsOf(context, speaker) {
  const isArabic = /^\d+$/.test(speaker);
  return (isArabic ? ['arabic/commands', 'arabic/other'] : ['digits']).flatMap((name) => {
    const folder = sampleData(context, `senses/speech/${name}`);
    return readdirSync(folder).flatMap((file) => {
      const [word, who, take] = file.slice(0, -'.wav'.length).split('_');
      const clip = { word, take: Number(take) - Number(isArabic), path: join(folder, file), other: /other/.test(name) };
      return who === speaker ? [clip] : [];
    });
  });
}
