import { KEYS } from '../../../signals/keys.js';

/** An X keycode is the kernel's plus this. */
export const KEYCODE_OFFSET = 8;

const CONTROL_KEYSYMS: Readonly<Record<string, number>> = { '\n': 0xff0d, '\t': 0xff09, '\b': 0xff08 };
const UNICODE_KEYSYMS = 0x1000000;
const TARGET_KEYCODES = new Set(KEYS.map(({ evdev }) => evdev + KEYCODE_OFFSET));

export function keysymOf(character: string): number {
  const point = character.codePointAt(0) ?? 0;
  return CONTROL_KEYSYMS[character] ?? (point < 0x100 ? point : UNICODE_KEYSYMS + point);
}

const isCharacter = (keysym: number): boolean =>
  keysym < 0x100 || keysym >> 24 === 1 || Object.values(CONTROL_KEYSYMS).includes(keysym);

/** Each keycode's symbols, by group (a layout) and then by level (plain, shifted and so on). */
export type Keymap = ReadonlyMap<number, readonly (readonly number[])[]>;

/** Reads the reply to XkbGetMap for symbols alone. A key that is cut short is left out. */
export function parseKeymap(reply: Buffer): Keymap {
  const keymap = new Map<number, number[][]>();
  for (let at = 40, keycode = reply[17] ?? 0; at + 8 <= reply.length; keycode++) {
    const groups = reply.readUInt8(at + 4) & 0x0f;
    const width = reply.readUInt8(at + 5);
    const count = reply.readUInt16LE(at + 6);
    const start = at + 8;
    at = start + 4 * count;
    if (at > reply.length || groups * width > count) break;
    const levels = (_: unknown, group: number): number[] =>
      Array.from({ length: width }, (_, level) => reply.readUInt32LE(start + 4 * (group * width + level)));
    keymap.set(keycode, Array.from({ length: groups }, levels));
  }
  return keymap;
}

/**
 * Keycodes that can be lent to any character: those with no symbol, and those lent before, perhaps by a router that
 * was killed. A lent one has the same character at two levels, which no real key has.
 */
export function spareKeycodes(keymap: Keymap): number[] {
  return [...keymap].flatMap(([keycode, groups]) => {
    const symbols = groups.flat().filter((keysym) => keysym !== 0);
    const [first = 0] = symbols;
    const lent = symbols.length > 1 && isCharacter(first) && symbols.every((keysym) => keysym === first);
    return keycode > KEYCODE_OFFSET && !TARGET_KEYCODES.has(keycode) && (lent || first === 0) ? keycode : [];
  });
}

export interface XStroke {
  readonly keycode: number;
  readonly shift: boolean;
}

/** The keysyms that a usable key gives in `group`, alone or else with Shift. */
export function strokesIn(keymap: Keymap, group: number, usable: (keycode: number) => boolean): Map<number, XStroke> {
  const strokes = new Map<number, XStroke>();
  for (const level of [0, 1]) {
    for (const [keycode, groups] of keymap) {
      const [plain = 0, shifted = 0] = groups[group % groups.length] ?? [];
      const keysym = level === 0 ? plain : shifted;
      // The second level of a keypad or function key is reached some other way.
      const reachable = level === 0 || plain < 0xff00 || plain > 0xffff;
      if (keysym && reachable && usable(keycode) && !strokes.has(keysym)) {
        strokes.set(keysym, { keycode, shift: level === 1 });
      }
    }
  }
  return strokes;
}
