import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { writeAtomically } from '../platform/files.js';
import { packageFile } from '../platform/package.js';
import { gamesFolder } from '../router/language.js';
import { suggest } from '../text/nearest.js';
import { UserError } from '../text/text.js';
import type { LastGood } from './last-good.js';

export const DEFAULT_ID = 'default';
/** The name that takes a pin away. */
export const AUTOMATIC = 'auto';

export const YAML = /\.ya?ml$/i;
export const idOf = (path: string): string => basename(path).replace(YAML, '');

export const profilesFolder = (home: string): string => join(home, 'profiles');

/** A profile that an editor has given a second ending, or whose ending is misspelt. */
export const MISNAMED = /\.(ya?ml\.(txt|text|rtf|docx?)|yalm|yam|ymal)$/i;

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => !/^[.#~]/.test(name))
      .sort();
  } catch {
    return [];
  }
}

/** The profiles in a folder, by id. */
export function listProfiles(folder: string): Map<string, string> {
  const names = namesIn(folder).filter((name) => YAML.test(name));
  return new Map(names.map((name) => [idOf(name), join(folder, name)]));
}

/** The files that look like profiles but are not used, each with the id that it was meant to have. */
export function ignoredFiles(folder: string): { readonly id: string; readonly text: string }[] {
  const listed = listProfiles(folder);
  return namesIn(folder).flatMap((name) => {
    if (MISNAMED.test(name)) {
      const id = name.replace(MISNAMED, '');
      const text = `${name} is not used, because its name does not end in .yaml, though your file manager may hide that. Rename it ${id}.yaml.`;
      return { id, text };
    }
    const id = idOf(name);
    const used = basename(listed.get(id) ?? name);
    return YAML.test(name) && used !== name
      ? { id, text: `${name} is not used, because ${used} has the same name. Rename or remove one of them.` }
      : [];
  });
}

/** The id that a typed name means, in any letter case and with or without its ending. */
export function idMeant(name: string, ids: readonly string[]): string | undefined {
  const wanted = name.replace(YAML, '');
  return ids.find((each) => each === wanted) ?? ids.find((each) => each.toLowerCase() === wanted.toLowerCase());
}

/** Finds a profile by a name that someone typed. Only a listed file can result, so no name reaches outside the folder. */
export function findId(name: string, ids: readonly string[]): string {
  const id = idMeant(name, ids);
  if (id === undefined)
    throw new UserError(`There is no profile called ${name}: ${suggest(name.replace(YAML, ''), ids)}`);
  return id;
}

/**
 * Fills an empty profile folder: with the profiles that it had, or else with the starters, and says which it did.
 * Throws if the folder cannot be used.
 */
export function fillFolder(home: string, lastGood: LastGood): 'restored' | 'starters' | undefined {
  const folder = profilesFolder(home);
  for (const each of [folder, gamesFolder(home)]) mkdirSync(each, { recursive: true });
  // A folder that cannot be listed throws here, and is not taken for an empty one.
  if (readdirSync(folder).some((name) => YAML.test(name))) return undefined;
  const restored = lastGood.restore(folder);
  for (const [id, path] of restored > 0 ? [] : listProfiles(packageFile('profiles')))
    writeAtomically(join(folder, `${id}.yaml`), readFileSync(path));
  return restored > 0 ? 'restored' : 'starters';
}

/** Whether one profile extends another. */
export const isBuiltOn = ({ parent }: { readonly parent?: string }, { path }: { readonly path: string }): boolean =>
  parent !== undefined && resolve(parent) === resolve(path);
