import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { homeFolder } from '../../service/home.js';

/** A profile as typed: a file, or else the name of one in the profile folder. */
export function profilePath(name: string): string {
  const own = /[\\/]/.test(name)
    ? []
    : [name, `${name}.yaml`, `${name}.yml`].map((file) => join(homeFolder(), 'profiles', file));
  return [name, ...own].find((path) => /\.ya?ml$/i.test(path) && existsSync(path)) ?? name;
}
