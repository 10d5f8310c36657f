import { languageWith } from '../../engine/language.js';
import type { Language } from '../../profile/language.js';
import type { Profile } from '../../profile/model.js';
import { formatProblems } from '../../profile/problems.js';
import { readProfile } from '../../profile/read.js';
import { homeFolder } from '../../service/home.js';
import { loadCatalogue } from '../../service/plugins.js';
import { UserError } from '../../signals/text.js';
import { profilePath } from './paths.js';

export async function loadLanguage(): Promise<Language> {
  return languageWith((await loadCatalogue(homeFolder())).drivers);
}

/** Reads a profile or throws its problems. Warnings go to standard error. */
export function requireProfile(name: string, language: Language, text?: string): Profile {
  const { profile, problems } =
    text === undefined ? readProfile(profilePath(name), language) : readProfile(name, language, () => text);
  if (!profile) throw new UserError(formatProblems(problems));
  if (problems.length > 0) console.error(formatProblems(problems));
  return profile;
}
