import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { printable, UserError } from 'inroad';
import type { Command } from './helper/launch.js';

export interface Launch {
  readonly run: string | readonly string[];
  readonly folder?: string;
}

/** A path as a profile writes it: `~` is the user's folder, and a relative one starts beside the profile. */
export function pathFrom(profileFolder: string, path: string): string {
  return /^~([\\/]|$)/.test(path) ? join(homedir(), path.slice(1)) : resolve(profileFolder, path);
}

/** Shows where each word starts and ends, and hides no character, so that no two commands read the same. */
export function spelled(word: string): string {
  if (/^[\w.,:/\\=+@~%-]+$/.test(word)) return word;
  const shown = word
    .replaceAll('"', '""')
    .replace(/[<\p{C}\p{Zl}\p{Zp}]/gu, (char) => `<U+${char.codePointAt(0)?.toString(16).toUpperCase()}>`);
  return `"${printable(shown)}"`;
}

export function launchWish({ run, folder }: Launch): string {
  const place = folder === undefined ? '' : `, working in the folder ${spelled(folder)},`;
  return `start${place} the program ${[run].flat().map(spelled).join(' ')}`;
}

/**
 * Games expect to start in their own folder. A bare name starts in the user's, never the profile's: Windows looks
 * there first, and a "notepad.exe" that came with a downloaded profile is not what the user allowed.
 */
export function commandFor({ run, folder }: Launch, profileFolder: string): Command {
  const [program = '', ...args] = [run].flat();
  if (process.platform === 'win32' && /\.(bat|cmd)[. ]*$/i.test(program)) {
    throw new UserError(`${program} is a script, which would pass through a shell. Name the program that it starts.`);
  }
  const isPath = /[\\/]/.test(program);
  const file = isPath ? pathFrom(profileFolder, program) : program;
  const usual = isPath ? dirname(file) : homedir();
  return { file, args, folder: folder === undefined ? usual : pathFrom(profileFolder, folder) };
}
