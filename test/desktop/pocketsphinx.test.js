import { execFileSync } from 'node:child_process';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { runProfile } from '../support/router.js';
import { eventually, needPackages, tempFolder } from '../support/system.js';

beforeAll(() => needPackages('pocketsphinx', 'pocketsphinx-en-us', 'espeak-ng', 'sox'));

const KEYS = { jump: 'space', run: 'shift', shoot: 'x', 'go left': 'a', 'go right': 'd', stop: 's' };
const RAW = '-t raw -r 16000 -e signed -b 16 -c 1'.split(' ');

/** What a microphone would give: the words, over the faint hiss that the recogniser expects of a room. */
function recording(words) {
  const speech = words.map((word) => {
    const input = execFileSync('espeak-ng', ['-v', 'en-us', '-s', '120', '--stdout', word]);
    const effects = 'gain -3 pad 0.7 0.7'.split(' ');
    return execFileSync('sox', ['-R', '-V1', '-t', 'wav', '-', ...RAW, '-', ...effects], { input });
  });
  const input = Buffer.concat([...speech, Buffer.alloc(32_000)]);
  const hiss = join(tempFolder(), 'hiss.raw');
  execFileSync('sox', ['-R', '-n', ...RAW, hiss, 'synth', `${input.length / 32_000}`, 'pinknoise', 'vol', '0.02']);
  return execFileSync('sox', ['-R', '-m', ...RAW, '-', ...RAW, hiss, ...RAW, '-'], { input, maxBuffer: 1 << 24 });
}

test('words spoken by eSpeak and heard by PocketSphinx press keys', async () => {
  const words = Object.keys(KEYS);
  const microphone = join(tempFolder(), 'microphone');
  execFileSync('mkfifo', [microphone]);
  const stream = await open(microphone, 'r+');
  onTestFinished(() => stream.close());
  const router = runProfile(
    `inputs:
  voice:
    type: command
    run: pocketsphinx_continuous -infile ${microphone} -jsgf words.gram
    pulses: [${words}]
bindings:
${words.map((word) => `  voice.${word.replace(' ', '_')}: ${KEYS[word]}`).join('\n')}`,
    { allow: true, files: { 'words.gram': `#JSGF V1.0;\ngrammar words;\npublic <word> = ${words.join(' | ')};\n` } },
  );
  await router.until('voice');
  await stream.writeFile(recording(words));
  const presses = () => router.trace().filter((line) => line.endsWith('down'));
  await eventually(() => expect(presses()).toEqual(Object.values(KEYS).map((key) => `key.${key} down`)), 60_000);
});
