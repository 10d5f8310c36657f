import { readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { readUserText } from '../text/text.js';

export interface SteamGame {
  readonly app: string;
  readonly name: string;
}

const LIMIT_BYTES = 2 ** 20;
/** Steam lists its own runtimes among the games. */
const TOOL = /^(Proton|Steam Linux Runtime|Steamworks Common|SteamVR)/;

function usualFolders(): string[] {
  const { env, platform } = process;
  if (platform === 'win32')
    return [env['ProgramFiles(x86)'], env.ProgramFiles].flatMap((top) => (top ? join(top, 'Steam') : []));
  const places = [
    '.steam/steam',
    '.local/share/Steam',
    '.var/app/com.valvesoftware.Steam/.local/share/Steam',
    'snap/steam/common/.local/share/Steam',
  ];
  return places.map((place) => join(homedir(), place));
}

/** Every value of one key, in Valve's KeyValues text. */
const valuesIn = (text: string, key: string): string[] =>
  [...text.matchAll(/^[ \t]*"(\w+)"[ \t]+"((?:[^"\\\n]|\\.)*)"/gm)].flatMap(([, name = '', value = '']) =>
    name.toLowerCase() === key ? value.replace(/\\(.)/g, '$1') : [],
  );

function orNothing<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch {
    return [];
  }
}

/** The games in every Steam library on this computer, by name. What cannot be read is left out. */
export function steamGames(folders: readonly string[] = usualFolders()): SteamGame[] {
  const libraries = folders.flatMap((folder) => [
    folder,
    ...orNothing(() => valuesIn(readUserText(join(folder, 'steamapps', 'libraryfolders.vdf'), LIMIT_BYTES), 'path')),
  ]);
  const manifests = libraries.flatMap((library) =>
    orNothing(() => readdirSync(join(library, 'steamapps')))
      .filter((name) => /^appmanifest_\d+\.acf$/.test(name))
      .map((name) => join(library, 'steamapps', name)),
  );
  const games = manifests.flatMap((file) =>
    orNothing(() => {
      const text = readUserText(file, LIMIT_BYTES);
      const [[app = ''], [name]] = [valuesIn(text, 'appid'), valuesIn(text, 'name')];
      return /^\d+$/.test(app) && name && !TOOL.test(name) ? [{ app, name }] : [];
    }),
  );
  return [...new Map(games.map((game) => [game.app, game])).values()].sort((a, b) => a.name.localeCompare(b.name));
}
