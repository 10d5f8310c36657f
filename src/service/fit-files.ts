import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { type Fit, fit, isAsFitted } from '../fitting/fit/index.js';
import { fittedTo } from '../library/fitted-to.js';
import { profilesFolder, YAML } from '../library/profile-folder.js';
import { saveProfile } from '../library/saving.js';
import { writeAtomically } from '../platform/files.js';
import { gameId, listGames } from '../profile/game-files.js';
import type { Language } from '../profile/language.js';
import { formatProblems } from '../profile/problems.js';
import { readGameFile, readProfile, readProfileText } from '../profile/read.js';
import { suggest } from '../text/nearest.js';
import { UserError } from '../text/text.js';

export interface Request {
  /** An id, or a file. */
  readonly game: string;
  /** The path of the player's profile. */
  readonly player: string;
  /** Default: the game's id, in the profile folder. */
  readonly out?: string;
  /** Replaces a profile that someone has written or changed. It goes to the backups. */
  readonly force?: boolean;
  /** A profile that has only been renamed counts as unchanged, and keeps its name. */
  readonly keepsName?: boolean;
  /** How else the asker could get past that. */
  readonly hint?: string;
}

function gamePath(name: string, language: Language): string {
  if (/[\\/]/.test(name) || (YAML.test(name) && existsSync(name))) {
    if (YAML.test(name)) return name;
    throw new UserError(`${name} is not used, because a game file's name must end in .yaml. Rename it.`);
  }
  const games = listGames(language.games);
  const found = games.get(gameId(name));
  if (found) return found;
  throw new UserError(
    `There is no game called ${name}: ${suggest(gameId(name), games.keys())} "inroad games" lists them, with templates for the rest.`,
  );
}

/** Fits a game and saves the profile, which is at `path`. Throws a UserError, having changed nothing. */
export function fitToFile(home: string, language: Language, request: Request): Fit & { readonly path: string } {
  const gameFile = gamePath(request.game, language);
  const { game, problems: inGame } = readGameFile(gameFile, language);
  if (!game) throw new UserError(formatProblems(inGame));
  const player = fittedTo(readProfile(request.player, language)) ?? request.player;
  const { profile, problems, files } = readProfile(player, language);
  if (!profile) throw new UserError(formatProblems(problems));

  const id = gameId(gameFile.replace(/^.*[\\/]/, ''));
  const path = request.out ?? join(profilesFolder(home), `${id}.yaml`);
  if (!YAML.test(path)) throw new UserError(`A profile's name must end in .yaml, and ${path} does not.`);
  if ([gameFile, ...files].some((file) => resolve(file) === resolve(path)))
    throw new UserError(
      `The new profile is made from ${path}, so it cannot take its place. Choose another name with --out.`,
    );
  const old = existsSync(path) ? readProfileText(path) : undefined;
  const [ownName = ''] = (request.keepsName && /\nname: .*\n?$/.exec(old ?? '')) || [];
  if (old?.trim() && !isAsFitted(old.slice(0, old.length - ownName.length)) && !request.force)
    throw new UserError(
      `${path} has changes of its own, so it was left as it is. Rename or remove it first${request.hint ?? ''}.`,
    );

  const from = (file: string): string => relative(dirname(path), file).replaceAll(sep, '/');
  const names = {
    game: gameFile === listGames(language.games).get(id) ? id : from(gameFile),
    profile: from(player),
  };
  const read = (text: string): ReturnType<typeof readProfile> =>
    readProfile(path, language, (file, onDoubt) => (file === path ? text : readProfileText(file, onDoubt)));
  const fitted = fit({ game, profile, names, read });
  const text = fitted.text + ownName;
  if (old === undefined) writeAtomically(path, text);
  else if (old !== text) saveProfile(home, path, text);
  return { ...fitted, path };
}
