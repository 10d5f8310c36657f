import { findKey, type OptionProblem, suggest } from 'inroad';

export const PAD_KEYS = ['mic', 'custom', 'esc', 'next', 'backspace', 'switch', 'accept', 'rotate'];

export type Assignment = string | number | { readonly type: string };

const MODIFIERS = new Map(Object.entries({ ctrl: 'ctrl', alt: 'alt', shift: 'shift', win: 'meta' }));
const RENAMED = new Map(Object.entries({ equals: 'equal', leftbracket: 'bracketleft', rightbracket: 'bracketright' }));
/** The keys that the firmware can press. */
const PRESSABLE =
  /^([a-z0-9]|f([1-9]|1[0-2])|enter|esc|backspace|tab|space|up|down|left|right|minus|equals|semicolon|quote|backquote|backslash|comma|period|slash|(left|right)bracket|r?(ctrl|shift|alt|win))$/;

const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

/** One key's entry in the keypad's map, or undefined if the keypad cannot press it. */
function entryOf(assignment: Assignment): object | undefined {
  if (typeof assignment === 'object') return { type: 'text', value: assignment.type, raw: `"${assignment.type}"` };
  const names = `${assignment}`.split('+').map((name) => findKey(name.trim())?.name ?? '');
  const last = names.pop() ?? '';
  const modifiers = names.flatMap((name) => MODIFIERS.get(name) ?? []);
  if (!PRESSABLE.test(last) || modifiers.length < names.length) return undefined;
  const key = (RENAMED.get(last) ?? last).toUpperCase();
  return { type: 'combo', modifiers, key, raw: [...modifiers.map(capitalised), key].join('+') };
}

/** A message for each key, since the keypad merges them and takes only short ones. */
export const keymapMessages = (keys: Readonly<Record<string, Assignment>>): string[] =>
  Object.entries(keys).map(([key, assignment]) => JSON.stringify({ [key.toUpperCase()]: entryOf(assignment) }));

export function keymapProblems(keys: Readonly<Record<string, Assignment>>): OptionProblem[] {
  return Object.entries(keys).flatMap(([key, assignment]) => {
    const problem = (cause: string, fix: string): OptionProblem[] => [{ option: 'keys', cause, fix }];
    if (!PAD_KEYS.includes(key))
      return problem(`The keypad has no key called ${key}.`, capitalised(suggest(key, PAD_KEYS)));
    if (entryOf(assignment)) return [];
    return problem(
      `The keypad cannot press ${assignment}.`,
      'Use ctrl, alt, shift or win with a letter, digit, sign, arrow, f1 to f12, enter, esc, tab, space or backspace.',
    );
  });
}
