import { type ChildProcess, spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';
import { DeviceError } from '../../signals/health.js';
import { type Player, speedStep, type VoiceSettings, type Warn } from '../audio.js';

// Starting a program takes milliseconds, so these belong in a helper process.

function installed(...programs: string[]): string[] {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(isAbsolute);
  return programs.filter((program) => folders.some((folder) => existsSync(join(folder, program))));
}

export const voicePrograms = (): string[] => installed('spd-say', 'espeak-ng', 'espeak');
export const soundPrograms = (): string[] => installed('pw-play', 'paplay', 'aplay');
export const NO_VOICE = { message: 'No voice is installed.', fix: 'Install speech-dispatcher or espeak-ng.' };
export const NO_SOUND = {
  message: 'No program that plays sounds is installed.',
  fix: 'Install pipewire-bin, pulseaudio-utils or alsa-utils.',
};

function start(program: string, args: readonly string[], onFailure: () => void): ChildProcess {
  const child = spawn(program, args, { stdio: ['pipe', 'ignore', 'ignore'] });
  child.stdin?.on('error', () => {});
  // A program that cannot start gives an error and then closes too.
  child.on('error', () => {}).on('close', (code) => code !== 0 && !child.killed && onFailure());
  return child;
}

/** Runs a program for each thing played. If one fails the next is tried, and goes first from then on. */
function oneAtATime(programs: string[], use: (what: string) => { args: string[]; input?: string }, warn: Warn): Player {
  let running: ChildProcess | undefined;
  function attempt(what: string, triesLeft: number): void {
    const [program = ''] = programs;
    const { args, input } = use(what);
    const child = start(program, args, () => {
      if (running !== child) return;
      programs.push(...programs.splice(0, 1));
      if (triesLeft > 1) attempt(what, triesLeft - 1);
      else warn(`${program} could not play. Check the speakers, and try it in a terminal to see why.`);
    });
    child.stdin?.end(input);
    running = child;
  }
  return (what) => {
    running?.kill();
    running = undefined;
    if (what) attempt(what, programs.length);
  };
}

function espeak(programs: string[], { speed = 1, volume = 1, language }: VoiceSettings, warn: Warn): Player {
  const args = ['--stdin', '-b', '1', '-s', `${Math.round(175 * speed)}`, '-a', `${Math.round(100 * volume)}`];
  if (language) args.push('-v', language);
  return oneAtATime(programs, (input) => ({ args, input }), warn);
}

/** A client that ends this soon never reached its server. */
const CONNECT_MS = 5000;
const TRY_AGAIN_MS = 60_000;

/** One lasting client, in whose queue each text cancels the last. Ours alone are cancelled, never a screen reader's. */
function dispatcher({ speed, volume, language }: VoiceSettings, fallback: Player): Player {
  const args = ['--pipe-mode', '--priority=text', '--application-name=inroad'];
  if (speed !== undefined) args.push(`--rate=${Math.round(100 * speedStep(speed))}`);
  if (volume !== undefined) args.push(`--volume=${Math.round(200 * volume - 100)}`);
  if (language) args.push(`--language=${language}`);
  let client: ChildProcess | undefined;
  let startedAt = 0;
  let last = '';

  function say(text: string): void {
    last = text;
    if (!client && performance.now() - startedAt > TRY_AGAIN_MS) connect();
    // A line that starts with !-! is a command, so a blank goes before all text.
    if (client) client.stdin?.write(text ? ` ${text}\n` : '!-!CANCEL SELF\n');
    else fallback(text);
  }

  function connect(): void {
    startedAt = performance.now();
    client = start('spd-say', args, () => {
      client = undefined;
      if (performance.now() - startedAt > CONNECT_MS) connect();
      if (last) say(last);
    });
  }

  connect();
  return say;
}

/** Speech Dispatcher, which has the voice that the user chose, or else eSpeak. Text must be one line. */
export function linuxVoice(settings: VoiceSettings, warn: Warn): Player {
  const found = voicePrograms();
  const espeaks = settings.engine === 'speech-dispatcher' ? [] : found.filter((program) => program !== 'spd-say');
  const direct = espeaks.length > 0 ? espeak(espeaks, settings, warn) : undefined;
  const unreachable = (): void => warn('Speech Dispatcher does not answer. Try "spd-say hello", or install espeak-ng.');
  const useDispatcher = settings.engine !== 'espeak-ng' && found.includes('spd-say');
  const say = useDispatcher ? dispatcher(settings, direct ?? unreachable) : direct;
  if (!say)
    throw new DeviceError(
      'missing',
      `${NO_VOICE.message} ${settings.engine ? `Install ${settings.engine}.` : NO_VOICE.fix}`,
    );
  // eSpeak reads [[ ]] as phoneme codes.
  return (text) => say(text.replace(/\[(?=\[)/g, '[ '));
}

/** Paths must be absolute, so that none can pass for a flag. */
export function linuxSounds(warn: Warn): Player {
  const programs = soundPrograms();
  if (programs.length === 0) throw new DeviceError('missing', `${NO_SOUND.message} ${NO_SOUND.fix}`);
  return oneAtATime(programs, (path) => ({ args: [path] }), warn);
}
