import { basename, dirname, resolve } from 'node:path';
import { idOf, ignoredFiles, listProfiles, MISNAMED, profilesFolder } from '../library/profile-folder.js';
import { brokenLinks } from '../library/profile-links.js';
import { homeFolder } from '../platform/home.js';
import { formatProblems } from '../profile/problems.js';
import { readGameFile, readProfile, readProfileText } from '../profile/read.js';
import { Consent } from '../router/consent.js';
import { say, sayJson } from './support/console.js';
import { findProfile, unknownProfile } from './support/paths.js';
import { loadLanguage } from './support/profiles.js';

const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;

/** By its words or its folder, since a file with a slip in it cannot be told by its structure. */
function isGameFile(path: string): boolean {
  try {
    const text = readProfileText(path);
    const has = (keys: string): boolean => new RegExp(`(^\\{? *|, *)["']?(${keys})["']? *:`, 'im').test(text);
    return !has('inputs|extends|bindings') && (has('actions|game') || basename(dirname(resolve(path))) === 'games');
  } catch {
    return false;
  }
}

export default async function check(names: string[], { json }: { json?: boolean }): Promise<number> {
  const language = await loadLanguage();
  const reading = names.map(findProfile).map(async (file) => {
    if (isGameFile(file)) {
      const { game, problems } = readGameFile(file, language);
      return { file, profile: undefined, sound: game !== undefined, problems };
    }
    const { profile, problems } = readProfile(file, language);
    const unreached = profile?.game ? (await import('../fitting/reach/card.js')).outOfReach(profile) : [];
    const others = new Map([profilesFolder(homeFolder()), dirname(file)].flatMap((each) => [...listProfiles(each)]));
    return {
      file,
      profile,
      sound: profile !== undefined,
      problems: [...problems, ...brokenLinks(profile, others), ...unreached],
    };
  });
  const readings = await Promise.all(reading);
  if (json) sayJson(readings.flatMap(({ problems }) => problems));
  for (const { file, profile, problems } of json ? [] : readings) {
    const unknown = unknownProfile(file);
    if (unknown) {
      say(unknown);
      continue;
    }
    const errors = problems.filter(({ severity }) => severity === 'error').length;
    const warnings = problems.length - errors;
    const tally = [errors > 0 && count(errors, 'error'), warnings > 0 && count(warnings, 'warning')]
      .filter(Boolean)
      .join(' and ');
    if (problems.length > 0) say(formatProblems(problems));
    say(`${file}: ${tally || 'OK'}`);
    const meant = idOf(file).replace(MISNAMED, '');
    for (const { id, text } of ignoredFiles(dirname(file))) if (id === meant) say(`  ${text}`);
    const wishes = profile ? new Consent(homeFolder()).pending(profile) : [];
    for (const wish of wishes) say(`  It wants to ${wish}. If you trust it, run: inroad allow "${file}"`);
  }
  return readings.every(({ sound }) => sound) ? 0 : 1;
}
