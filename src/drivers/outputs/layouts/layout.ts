import type { Key } from '../../../signals/keys.js';

/** One key, pressed and released while the modifiers are held. */
export interface Stroke {
  readonly key: Key;
  readonly modifiers: readonly Key[];
}

/** Says which keys make a character on a computer that is set to this layout. */
export interface Layout {
  readonly name: string;
  /** Two strokes where the first is a dead key, none for a character to skip, and no entry for one that it lacks. */
  readonly characters: ReadonlyMap<string, readonly Stroke[]>;
}

export interface Typing {
  /** The strokes of each character that can be typed. Never stop within one: a dead key would be left waiting. */
  readonly characters: readonly (readonly Stroke[])[];
  /** How many characters the layout lacks. */
  readonly missing: number;
}

/** Turns text into strokes. Any line end is one Enter, and an accent may be written apart from its letter. */
export function planTyping(layout: Layout, text: string): Typing {
  const characters: (readonly Stroke[])[] = [];
  let missing = 0;
  for (const character of text.normalize('NFC').replace(/\r\n?/g, '\n')) {
    const strokes = layout.characters.get(character);
    if (!strokes) missing++;
    else if (strokes.length > 0) characters.push(strokes);
  }
  return { characters, missing };
}

/** The warning for characters that were left out. It only counts them, since the text may be a password. */
export function missingWarning(layout: Layout, missing: number): string {
  const what = missing === 1 ? '1 character was' : `${missing} characters were`;
  return `${what} not typed, because the keyboard layout ${layout.name} has no key for ${missing === 1 ? 'it' : 'them'}. Set "layout:" to the one that the receiving computer uses, or change the text.`;
}
