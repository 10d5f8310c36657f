import type { Listed } from '../../library/games.js';
import { bestMatch } from '../../library/matching.js';
import type { Program } from '../../platform/desktop.js';
import type { Launcher } from '../../platform/launchers.js';
import type { SteamGame } from '../../platform/steam.js';

/** A game that is on this computer: running, installed through Steam, or in the system's menu. */
export interface Here {
  readonly name: string;
  /** Its id, if Inroad knows its keys. */
  readonly game?: string;
  readonly process?: string;
  readonly app?: string;
  /** The path of its entry in the menu. */
  readonly launcher?: string;
}

const ROMAN = ['i', 'ii', 'iii', 'iv', 'v', 'vi', 'vii'];

/** Shops add marks, makers and numerals of their own: “Sid Meier's Civilization® VI”. */
const plain = (name: string): string =>
  name
    .toLowerCase()
    .replace(/^(the|sid meier['’]s) /, '')
    .replace(/\b[iv]+$/, (numeral) => String(ROMAN.indexOf(numeral) + 1 || numeral))
    .replace(/[^\p{L}\p{N}]/gu, '');

/** Those that Inroad knows come first. */
export function gamesHere(
  known: readonly Listed[],
  running: readonly Program[],
  installed: readonly SteamGame[],
  inMenu: readonly Launcher[] = [],
): Here[] {
  const matchable = known.map((game) => ({ game, profile: game }));
  const called = (name: string): Listed | undefined => known.find((each) => plain(each.name) === plain(name));
  const fromSteam = installed.map(({ app, name }): Here => {
    const game = called(name);
    return { name: game?.name ?? name, game: game?.id, app };
  });
  const fromMenu = inMenu.flatMap(({ name, path, command: [process] = [] }): Here[] => {
    const game = called(name) ?? (process ? bestMatch(matchable, [{ process, title: name }])?.game : undefined);
    const isListed = installed.some((each) => each.name === name);
    return (game || process) && !isListed ? [{ name: game?.name ?? name, game: game?.id, launcher: path }] : [];
  });
  const now = running
    .filter(({ title }) => !/^Inroad overlay$|· Inroad\b/.test(title))
    .map((program): Here => {
      const { game } = bestMatch(matchable, [program]) ?? {};
      return { name: game?.name ?? (program.title || program.process), game: game?.id, process: program.process };
    });
  const all = [...now, ...fromSteam, ...fromMenu].filter(
    (each, i, list) => !each.game || list.findIndex(({ game }) => game === each.game) === i,
  );
  return all.sort((a, b) => Number(!a.game) - Number(!b.game));
}
