import { type DriverCommand, suggest, UserError } from 'inroad';
import { adviceOn, untaughtAdvice } from './advice.js';
import { Listener } from './listener.js';
import { isSound, type Settings, spoken } from './options.js';
import { examplesIn, heardIn } from './recordings.js';
import { readWav } from './sound/wav.js';
import { VoiceFile } from './voice-file.js';

type Command = DriverCommand<Settings>['run'];

export const read: Command = async (settings, { home, warn }, paths, print) => {
  if (paths.length === 0) throw new UserError('Name one or more WAV files after "read".');
  const { words = [] } = settings;
  const [file, listener] = [new VoiceFile(home, settings.player), new Listener(settings)];
  const voice = file.read();
  const trouble = file.trouble ?? untaughtAdvice(words.filter((word) => !voice.words.has(word)));
  if (trouble) warn(trouble);
  listener.know(voice);
  listener.listenFor(words);
  for (const path of paths) {
    print(JSON.stringify({ heard: heardIn(readWav(path), listener) }));
  }
};

export const learn: Command = async ({ words = [], player }, { home, warn }, [written = '', ...paths], print) => {
  if (paths.length === 0)
    throw new UserError('After "learn", give the word and then the WAV files in which it is said.');
  const word = written.normalize().trim().toLowerCase().replace(/\s+/g, '_');
  if (isSound(word)) throw new UserError(`${word} is a sound, and is heard without examples. Give one of the words.`);
  if (!words.includes(word)) {
    const fix = words.length > 0 ? `, or ${suggest(word, words)}` : '.';
    throw new UserError(`${spoken(word)} is not among the microphone's words. Add it under "words:"${fix}`);
  }
  const examples = paths.flatMap((path) => {
    const found = examplesIn(readWav(path));
    if (found.length === 0)
      warn(`No word was found in ${path}. Record it louder, with less noise, in under 4 seconds.`);
    return found;
  });
  if (examples.length === 0) throw new UserError(`${spoken(word)} was not learnt. Try other recordings.`);
  const file = new VoiceFile(home, player);
  file.checkWritable();
  if (file.trouble) warn(file.trouble);
  file.saveWord(word, examples, true);
  const taught = file.read().words;
  const count = taught.get(word)?.length ?? 0;
  print(`${spoken(word)} now has ${count} ${count === 1 ? 'example' : 'examples'}.`);
  for (const line of adviceOn(word, taught, words)) print(line);
};
