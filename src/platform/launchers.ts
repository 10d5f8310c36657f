import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, isAbsolute, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { readUserText, UserError } from '../text/text.js';
import type { Desktop } from './desktop.js';

/** An entry of the system's own menu of programs. */
export interface Launcher {
  readonly path: string;
  readonly name: string;
  /** Absent for a Windows shortcut, which tells neither what it starts nor whether that is a game. */
  readonly command?: readonly string[];
  readonly folder?: string;
}

const LIMIT_BYTES = 2 ** 18;
const SHORTCUT = /\.(lnk|url)$/i;
/** A program that fails within this time has not started. */
const START_MS = 1500;

/** The user's own first, since an entry there hides one of the same name. */
function menuFolders(): string[] {
  const { env, platform } = process;
  if (platform === 'win32')
    return [env.APPDATA, env.ProgramData].flatMap((top) =>
      top ? join(top, 'Microsoft', 'Windows', 'Start Menu', 'Programs') : [],
    );
  const shared = (env.XDG_DATA_DIRS || '/usr/local/share:/usr/share').split(':');
  return [env.XDG_DATA_HOME || join(homedir(), '.local', 'share'), ...shared]
    .filter((folder) => isAbsolute(folder))
    .map((folder) => join(folder, 'applications'));
}

function orNothing<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch {
    return [];
  }
}

/** The words of an Exec line, less those that stand for files to open. */
const wordsOf = (exec: string): string[] =>
  [...exec.matchAll(/(?:"(?:[^"\\]|\\.)*"|[^\s"])+/g)]
    .map(([word]) => word)
    .filter((word) => !/^%[a-z]$/i.test(word))
    .map((word) =>
      word
        .replace(/"((?:[^"\\]|\\.)*)"/g, (_, quoted: string) => quoted.replace(/\\(.)/g, '$1'))
        .replace(/%(.)/g, (_, code: string) => (code === '%' ? code : '')),
    );

/** A freedesktop.org desktop entry, if it is a game that the menu shows. */
function readEntry(path: string): Launcher[] {
  const section = readUserText(path, LIMIT_BYTES)
    .split(/^(?=\[)/m)
    .find((part) => part.startsWith('[Desktop Entry]'));
  const field = (key: string): string =>
    (new RegExp(`^${key} *=(.*)`, 'm').exec(section ?? '')?.[1] ?? '')
      .trim()
      .replace(/\\([s\\])/g, (_, code: string) => (code === 's' ? ' ' : code));
  const [name, command] = [field('Name'), wordsOf(field('Exec'))];
  const isShown = ['Hidden', 'NoDisplay', 'Terminal'].every((key) => field(key) !== 'true');
  const isGame = field('Categories').split(';').includes('Game');
  return name && command[0] && isShown && isGame ? [{ path, name, command, folder: field('Path') || undefined }] : [];
}

/** What the menu has that may be a game, by name. What cannot be read is left out. */
export function launchers(folders: readonly string[] = menuFolders()): Launcher[] {
  const files = new Map<string, string>();
  for (const folder of folders)
    for (const file of orNothing(() => readdirSync(folder, { recursive: true, encoding: 'utf8' })))
      if (!files.has(file)) files.set(file, join(folder, file));
  return [...files.values()]
    .flatMap((path) => {
      if (SHORTCUT.test(path)) return { path, name: basename(path).replace(SHORTCUT, '') };
      return path.endsWith('.desktop') ? orNothing(() => readEntry(path)) : [];
    })
    .sort((a, b) => a.name.localeCompare(b.name));
}

/** Starts it as the menu would, to outlive Inroad. Rejects with a UserError. */
export async function launch({ path, name, command, folder }: Launcher, desktop: Pick<Desktop, 'open'>): Promise<void> {
  const [program, ...args] = command ?? [];
  if (!program) return desktop.open(path);
  try {
    const child = spawn(program, args, { cwd: folder ?? homedir(), detached: true, stdio: 'ignore' });
    child.unref();
    const [code] = await Promise.race([once(child, 'exit'), sleep(START_MS, [0])]);
    if (code === 0) return;
  } catch {
    throw new UserError(`${name} is in this computer’s menu, but its program is missing. Install it again.`);
  }
  throw new UserError(`${name} closed as soon as it started. Check that it is fully installed, with its game files.`);
}
