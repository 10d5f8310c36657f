import type { Edit } from '../profile/edit.js';
import type { Plain } from '../profile/tree.js';
import type { Outline } from '../service/setup/outline.js';
import { call, profilePath } from './api.js';
import { refresh } from './asking.js';
import type { News } from './news.js';

export type Fields = Readonly<Record<string, Plain>>;

export const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
export const fieldsOf = (value: Plain | undefined): Fields => (isFields(value) ? value : {});
export const listOf = (value: Plain | undefined): readonly Plain[] =>
  Array.isArray(value) ? value : value === undefined || value === null ? [] : [value];

export const valueAt = (value: Plain | undefined, ...path: string[]): Plain | undefined =>
  path.reduce<Plain | undefined>(
    (inner, key) => (Object.hasOwn(fieldsOf(inner), key) ? fieldsOf(inner)[key] : undefined),
    value,
  );

/** Sets one field, in its place, or takes it out. */
export const withField = (fields: Plain | undefined, key: string, value: Plain | undefined): Fields =>
  Object.fromEntries(
    Object.entries({ ...fieldsOf(fields), [key]: value }).filter(
      (each): each is [string, Plain] => each[1] !== undefined,
    ),
  );

export const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** The edits that touch only the fields which differ, so that the comments on the others stay where they are. */
export function changedFields(path: readonly string[], before: Plain | undefined, after: Plain | undefined): Edit[] {
  const keys = [...new Set([...Object.keys(fieldsOf(after)), ...Object.keys(fieldsOf(before))])];
  return keys.flatMap((key) =>
    same(valueAt(before, key), valueAt(after, key)) ? [] : { path: [...path, key], value: valueAt(after, key) ?? null },
  );
}

/** As `changedFields`, for a device or a scan. One that is handed down can only be replaced whole. */
export const changedEntry = ({ own, whole }: Outline, path: readonly string[], after: Plain): Edit[] =>
  valueAt(own, ...path) === undefined ? [{ path, value: after }] : changedFields(path, valueAt(whole, ...path), after);

export async function save(profile: string, edits: readonly Edit[], text = 'Saved.'): Promise<News> {
  await call(profilePath(profile, '/edit'), { edits });
  refresh();
  return {
    text,
    undo: () => call(profilePath(profile, '/undo'), {}).then(refresh),
  };
}

/** Gives what to tell the player. */
export async function fitGame(game: string, force = false): Promise<readonly string[]> {
  const { advice } = await call<{ advice: string[] }>('/api/fit', { game, force });
  refresh();
  return advice;
}

/** Fits every game again, after the player's controls have changed. Gives a sentence on those that were left. */
export async function refitGames(): Promise<string> {
  const { left } = await call<{ left: string[] }>('/api/refit', {});
  refresh();
  return left.length > 0 ? ` These were left as they are, so check them under My games: ${left.join(', ')}.` : '';
}
