// Real voices, through the built commands. The full figures are in test/bench/microphone.test.js.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commandsOf, recordingsOf } from '../support/microphone.js';
import { inroad } from '../support/router.js';
import { sampleData, tempFolder } from '../support/system.js';

test("with no consent, a speaker's taught words and sounds are read, and their other words are not", async (context) => {
  const clips = recordingsOf(context, '01');
  const words = ['left', 'right', 'up', 'down', 'enter', 'open', 'stop', 'next', 'yes', 'no'];
  const { home, learn } = commandsOf({ words });
  for (const word of words) {
    await learn(word, ...clips.filter((clip) => clip.word === word && clip.take < 5).map(({ path }) => path));
  }
  const text = `inputs: { mic: { type: microphone, words: [${words}] } }`;
  const profile = join(tempFolder({ 'profile.yaml': text }), 'profile.yaml');
  const rest = clips.filter(({ take }) => take >= 5);
  const noises = ['mouth/pop', 'mouth/shh', 'mouth/huh', 'background/washing_machine'];
  const paths = [
    ...noises.map((name) => sampleData(context, `senses/noises/${name}.wav`)),
    ...rest.map(({ path }) => path),
  ];
  const { stdout, stderr } = inroad(['device', profile, 'mic', 'read', ...paths], { home });
  expect(stderr).toBe('');
  const heard = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).heard.join());

  // Each of those recordings has its sound five times.
  expect(heard.splice(0, noises.length)).toEqual(['pop,pop,pop,pop,pop', 'hiss,hiss,hiss,hiss,hiss', '', '']);
  const trials = rest.map(({ word }, i) => ({ word, heard: heard[i] }));
  const [taught, other] = [true, false].map((is) => trials.filter(({ word }) => words.includes(word) === is));
  expect(taught.filter((trial) => trial.heard === trial.word).length / taught.length).toBeGreaterThanOrEqual(0.9);
  expect(taught.filter((trial) => ![trial.word, ''].includes(trial.heard))).toEqual([]);
  expect(other.filter((trial) => trial.heard !== '').length / other.length).toBeLessThan(0.08);
});
