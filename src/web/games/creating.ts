import type { Status } from '../../service/status-shape.js';
import { call, profilePath } from '../api.js';
import { refresh } from '../asking.js';

/** Saves a new profile under a file name that is free, and gives its id. With `renamed`, its name is written in too. */
export async function createProfile(
  name: string,
  text: string,
  { profiles }: Status,
  renamed = false,
): Promise<string> {
  const stem =
    name
      .replace(/[^\p{L}\p{M}\p{N}]+/gu, ' ')
      .slice(0, 56)
      .trim() || 'Game';
  const isFree = (id: string): boolean => !profiles.some((each) => each.id.toLowerCase() === id.toLowerCase());
  const id = [stem, ...profiles.map((_, i) => `${stem} ${i + 2}`)].find(isFree) ?? stem;
  await call(profilePath(id), { text, edits: renamed ? [{ path: ['name'], value: name }] : [] }, 'PUT');
  refresh();
  return id;
}
