import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { saveProfile } from '../../library/saving.js';
import { writeAtomically } from '../../platform/files.js';
import { applyEdits, type Edit } from '../../profile/edit.js';
import { explain } from '../../profile/explain.js';
import { gameId, listGames } from '../../profile/game-files.js';
import type { Language } from '../../profile/language.js';
import { parse } from '../../profile/parse.js';
import { Problems } from '../../profile/problems.js';
import { readGameFile, readProfileText } from '../../profile/read.js';
import { type Plain, plainOf } from '../../profile/tree.js';
import { gamesFolder } from '../../router/language.js';
import { UserError } from '../../text/text.js';

/** A new game's whole `text`, or `edits` to one that Inroad knows. */
export interface GameChange {
  readonly text?: string;
  readonly edits?: readonly Edit[];
}

export function openGameFile(id: string, language: Language): { text: string; value: Plain } {
  const path = listGames(language.games).get(gameId(id));
  if (!path) throw new UserError('Inroad does not know that game. Choose one from the list.');
  const text = readProfileText(path);
  return { text, value: plainOf(parse({ path, text }, new Problems())) };
}

/** Saves among the user's own games, where it wins over a shipped one. Gives its id. */
export function saveGameFile(home: string, name: string, { text, edits = [] }: GameChange, language: Language): string {
  const id = gameId(name.replace(/[^\p{L}\p{N}\s_-]/gu, '').slice(0, 60)).replace(
    /^(con|prn|aux|nul|com\d|lpt\d|auto|default)$/,
    '$1-game',
  );
  if (!/^[\p{L}\p{N}]/u.test(id)) throw new UserError('Give the game a name that starts with a letter or a digit.');
  if (text !== undefined && listGames(language.games).has(id))
    throw new UserError(`Inroad already knows a game called ${name}. Choose it from the list, or use another name.`);
  const path = listGames([gamesFolder(home)]).get(id) ?? join(gamesFolder(home), `${id}.yaml`);
  const fresh = applyEdits(text ?? openGameFile(id, language).text, edits);
  const error = readGameFile(path, language, () => fresh).problems.find(({ severity }) => severity === 'error');
  if (error) throw new UserError(`Nothing was saved. ${explain(error)}`);
  if (existsSync(path)) saveProfile(home, path, fresh);
  else writeAtomically(path, fresh);
  return id;
}
