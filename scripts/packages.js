// Finds the installed packages that others need.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

export function dependenciesOf(folder) {
  const { dependencies, optionalDependencies } = manifestOf(folder);
  return Object.keys({ ...dependencies, ...optionalDependencies });
}

function find(name, from) {
  const folder = join(from, 'node_modules', name);
  if (existsSync(folder)) return folder;
  return dirname(from) === from ? undefined : find(name, dirname(from));
}

/** The folders of these packages, as seen from `root`, and of all that they depend on but for those `unwanted`. */
export function withDependencies(names, root, unwanted = []) {
  const installed = (some, from) => some.flatMap((name) => (unwanted.includes(name) ? [] : (find(name, from) ?? [])));
  const folders = new Set(installed(names, root));
  for (const folder of folders) for (const next of installed(dependenciesOf(folder), folder)) folders.add(next);
  return folders;
}
