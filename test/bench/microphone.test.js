// How well words are heard, through the built `learn` and `read`, and how soon, through PulseAudio.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { resample } from '../../plugins/microphone/sound/resample.ts';
import { readWav } from '../../plugins/microphone/sound/wav.ts';
import { commandsOf, inTurn, recordingsOf, seededNoise, silence, wavFile } from '../support/microphone.js';
import { childPids } from '../support/processes.js';
import { needPulse, startPulse } from '../support/pulse.js';
import { inroad, runProfile } from '../support/router.js';
import { startProgram } from '../support/session.js';
import { needPackages, sampleData, sleep, tempFolder } from '../support/system.js';
import { median, megabytes, percentile, range, report, sum, usage } from './rig.js';

const SPEAKERS = ['george', 'jackson', 'nicolas', '01', '02', '03'];
const SOUNDS = ['pop', 'hiss', 'hum'];
const noise = seededNoise();
const random = () => (noise() + 1) / 2;

beforeAll(() => {
  needPulse();
  needPackages('freedoom');
});

/** Two minutes of Freedoom's shots, doors and monsters: about two begin each second, and they overlap. */
function gameSound() {
  const wad = readFileSync('/usr/share/games/doom/freedoom1.wad');
  const effects = range(wad.readUInt32LE(4), (i) => wad.subarray(wad.readUInt32LE(8) + 16 * i))
    .filter((entry) => entry.toString('latin1', 8, 10) === 'DS' && entry.readUInt32LE(4) > 1000)
    .map((entry) => wad.subarray(entry.readUInt32LE(0)).subarray(0, entry.readUInt32LE(4)))
    .map((lump) =>
      resample(
        Float32Array.from(lump.subarray(24, -16), (byte) => byte / 128 - 1),
        lump.readUInt16LE(2),
      ),
    );
  const all = silence(120);
  for (let at = 0; at < all.length; at += Math.round(1600 + 12_800 * random())) {
    const [effect, size] = [effects[Math.floor(random() * effects.length)], 0.05 + 0.1 * random()];
    for (const [i, sample] of effect.entries()) all[at + i] += size * sample;
  }
  return all;
}

const powers = (samples) =>
  range(Math.floor(samples.length / 160), (i) => sum(samples.slice(160 * i, 160 * i + 160).map((x) => x * x)));

/** The mean of the hundredths of a second that are within 30 dB of the loudest. */
function powerOf(samples) {
  const all = powers(samples);
  const loudest = percentile(all, 1);
  const loud = all.filter((power) => power > loudest / 1000);
  return sum(loud) / loud.length;
}

/** Gives a word with two seconds of `background` before it and one after, all `down` decibels under the word. */
function over(background, down) {
  const power = powerOf(background.subarray(0, 240_000));
  return ({ path }) => {
    const word = readWav(path);
    const padded = inTurn(silence(2), word, silence(1));
    const from = Math.floor(random() * (background.length - padded.length));
    const size = Math.sqrt(powerOf(word) / power / 10 ** (down / 10));
    return wavFile(padded.map((sample, i) => 0.7 * (sample + size * background[from + i])));
  };
}

const profileOf = (words) => `inputs: { mic: { type: microphone, words: ${JSON.stringify(words)} } }`;

function reader(home, words) {
  const profile = join(tempFolder({ 'profile.yaml': profileOf(words) }), 'profile.yaml');
  return (paths) => {
    const { stdout, status, stderr } = inroad(['device', profile, 'mic', 'read', ...paths], { home });
    expect(status, stderr).toBe(0);
    return stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).heard);
  };
}

/** Teaches five takes of each word, starting from one, and gives the recordings that are left. */
async function teach(context, speaker, first) {
  const clips = recordingsOf(context, speaker);
  const takes = new Set(clips.map(({ take }) => take)).size;
  const isExample = ({ take, other }) => !other && (take - first + takes) % takes < 5;
  const words = [...new Set(clips.filter(isExample).map(({ word }) => word))];
  const { home, learn } = commandsOf({ words });
  for (const word of words) {
    await learn(word, ...clips.filter((clip) => clip.word === word && isExample(clip)).map(({ path }) => path));
  }
  return { home, words, rest: clips.filter((clip) => !isExample(clip)) };
}

/** Reads what is left of a speaker's recordings, each put in a room by `place`. Gives each trial's kind and result. */
function trialsOf({ home, words, rest }, place, unlisted) {
  const paths = rest.map(place);
  const whole = reader(
    home,
    words,
  )(paths).flatMap((all, i) => {
    const { word, other } = rest[i];
    const heard = all.filter((control) => !SOUNDS.includes(control));
    const results = other
      ? { other: heard.length > 0 }
      : { heard: heard.join() === word, wrong: heard.some((each) => each !== word) };
    return Object.entries({ ...results, sound: heard.length < all.length });
  });
  // With half of the words listed, the rest are more of the speaker's other words.
  const half = words.filter((_, i) => i % 2 !== unlisted);
  const strangers = paths.filter((_, i) => !rest[i].other && !half.includes(rest[i].word));
  return [...whole, ...reader(home, half)(strangers).map((all) => ['other', all.some((each) => half.includes(each))])];
}

const figures = (trials) =>
  ['heard', 'wrong', 'other', 'sound']
    .map((kind) => {
      const results = trials.filter(([each]) => each === kind).map(([, result]) => Number(result));
      return `${kind} ${((100 * sum(results)) / results.length).toFixed(1)}% of ${results.length}`;
    })
    .join(', ');

test('words in quiet', async (context) => {
  const all = [];
  for (const speaker of SPEAKERS) {
    const trials = [];
    for (const turn of [0, 1, 2]) {
      trials.push(...trialsOf(await teach(context, speaker, 2 * turn), ({ path }) => path, turn % 2));
    }
    report(`Words in quiet, speaker ${speaker}`, figures(trials));
    all.push(...trials);
  }
  report('Words in quiet', figures(all));
});

test('words in noise, taught in quiet', async (context) => {
  const [washing, game] = [readWav(sampleData(context, 'senses/noises/background/washing_machine.wav')), gameSound()];
  const taught = [];
  for (const speaker of SPEAKERS) taught.push(await teach(context, speaker, 0));
  for (const [name, background, down] of [
    ['a washing machine', washing, 10],
    ['a game', game, 20],
    ['a game', game, 10],
  ]) {
    const place = over(background, down);
    report(`Words over ${name} ${down} dB down`, figures(taught.flatMap((each) => trialsOf(each, place, 0))));
  }
});

test('sounds and noises', async (context) => {
  const { home, words } = await teach(context, '02', 0);
  const names = ['pop', 'hiss', 'shh', 'tss', 'fff', 'huh', 'puh', 'smooch', 'mouth-smack', 'reverse-pop'];
  const files = [...names.map((name) => `mouth/${name}`), 'background/washing_machine', 'pitch/vocadito_1'];
  const paths = [...files.map((name) => sampleData(context, `senses/noises/${name}.wav`)), wavFile(gameSound())];
  for (const [i, heard] of reader(home, words)(paths).entries()) {
    const counts = [...new Set(heard)].map(
      (control) => `${heard.filter((each) => each === control).length} ${control}`,
    );
    report(`Heard in ${files[i] ?? 'two minutes of a game alone'}`, counts.join(', ') || 'nothing');
  }
});

test("from a word's end to its key", async (context) => {
  const { home, words, rest } = await teach(context, '03', 0);
  const pulse = await startPulse();
  const bindings = words.map((word) => `mic.${word}: a`);
  const router = runProfile(`${profileOf(words)}\nbindings: { ${bindings} }`, { home, allow: true, env: pulse.env });
  await router.until('mic');
  const [pid] = childPids(undefined, home).filter((each) => childPids(undefined, 'microphone.js').includes(each));
  const flags = ['--raw', '--format=float32le', '--rate=16000', '--channels=1', '--latency-msec=5'];
  const witness = startProgram('parec', flags, { env: pulse.env, stdio: ['ignore', 'pipe', 'ignore'] });
  let [sound, pressedAt] = [[], undefined];
  witness.stdout.on('data', (bytes) => {
    const samples = range(bytes.length / 4, (i) => bytes.readFloatLE(4 * i));
    sound.push({ time: performance.now(), power: sum(samples.map((x) => x * x)) / samples.length });
  });
  router.child.stdout.on('data', (text) => {
    if (text.includes('key.a down')) pressedAt = performance.now();
  });
  const [waits, before, began] = [[], usage([pid]), performance.now()];
  for (const { path } of rest.filter(({ other }) => !other)) {
    [sound, pressedAt] = [[], undefined];
    await pulse.play(path);
    await sleep(500);
    // The word ends when it is last within 20 dB of its loudest.
    const loudest = Math.max(...sound.map(({ power }) => power));
    if (pressedAt) waits.push(Math.round(pressedAt - sound.findLast(({ power }) => power > loudest / 100).time));
  }
  const core = (usage([pid]).ns - before.ns) / 1e4 / (performance.now() - began);
  report(`Word's end to key, ${waits.length} words`, `median ${median(waits)} ms, 95% ${percentile(waits, 0.95)} ms`);
  report('  its process, with 20 words', `${core.toFixed(1)}% of a core, ${Math.round(megabytes(pid, 'Rss'))} MB`);
});
