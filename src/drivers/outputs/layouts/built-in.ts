import { findKey } from '../../../signals/keys.js';
import type { Layout, Stroke } from './layout.js';
import { DEAD_KEYS, type LayoutName, POSITIONS, TABLES, type Table } from './tables.js';

/** The same layout differs a little between systems, in its AltGr characters and in which keys are dead. */
export type LayoutSystem = 'windows' | 'linux';

function strokeOf(...names: string[]): Stroke {
  const [key, ...modifiers] = names.flatMap((name) => findKey(name) ?? []);
  if (!key) throw new Error(`The key table has no ${names[0]}.`);
  return { key, modifiers };
}

/** Every character that one stroke gives, those with fewer modifiers first. */
function singleStrokes(table: Table, system: LayoutSystem): [string, Stroke][] {
  const rows = (lines: readonly string[], ...modifiers: string[]): [string, Stroke][] => {
    const signs = [...lines.join('')];
    return POSITIONS.map((name, i) => [signs[i] ?? ' ', strokeOf(name, ...modifiers)]);
  };
  const level = (signs: Table['altGr'], ...modifiers: string[]): [string, Stroke][] =>
    Object.entries(signs ?? {}).map(([name, sign]) => [sign, strokeOf(name, ...modifiers)]);
  return [
    ...level({ space: ' ', enter: '\n', tab: '\t', backspace: '\b' }),
    ...rows(table.plain),
    ...rows(table.shift, 'shift'),
    ...level({ ...table.altGr, ...table[system] }, 'ralt'),
    ...level(table.shiftAltGr, 'shift', 'ralt'),
  ];
}

export function builtInLayout(name: LayoutName, system: LayoutSystem = 'windows'): Layout {
  const characters = new Map<string, readonly Stroke[]>();
  const offer = (character: string, ...strokes: readonly Stroke[]): void => {
    if (!characters.has(character)) characters.set(character, strokes);
  };
  const singles = singleStrokes(TABLES[name], system);
  for (const [character, stroke] of singles) if (!DEAD_KEYS[character]) offer(character, stroke);
  for (const [accent, stroke] of singles) {
    const dead = DEAD_KEYS[accent];
    if (!dead) continue;
    // On Linux a space after ´ or ¨ gives a quotation mark, and the accent itself takes the key twice.
    offer(dead.sign, stroke, system === 'linux' && dead.sign > '~' ? stroke : strokeOf('space'));
    for (const letter of dead.letters) offer((letter + accent).normalize(), stroke, ...(characters.get(letter) ?? []));
  }
  return { name, characters };
}
