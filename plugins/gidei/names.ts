import { findKey, MOUSE_BUTTONS, namedCharacter } from 'inroad';

/** What a name stands for: keys by position, or a character that the layout must find. */
export type Named = { readonly keys: readonly string[] } | { readonly character: string };

/** Reads a table written as `meaning: 'name name'`. */
const byName = (table: Readonly<Record<string, string>>): Map<string, string> =>
  new Map(Object.entries(table).flatMap(([meaning, names]) => names.split(' ').map((name) => [name, meaning])));

/** Names that the key table lacks. */
const KEYS = byName({
  ...{ enter: 'ret', esc: 'cancel', backspace: 'bspace bksp bs', delete: 'remove', down: 'dn', f1: 'help' },
  ...{ capslock: 'capslk', numlock: 'numlk', scrolllock: 'scroll', printscreen: 'prtscr sysreq', menu: 'appskey' },
  ...{ pageup: 'prev', pagedown: 'next', kp5: 'kpmidl' },
  ...{ ctrl: 'lcontrol leftcontrol', rctrl: 'rcontrol rightcontrol', shift: 'shiftleft', rshift: 'shiftright' },
  ...{ win: 'leftwinkey', rwin: 'rightwinkey', kp_plus: 'kp+', kp_minus: 'kp- kphyphen' },
  ...{ kp_multiply: 'kp* kpstar kptimes', kp_divide: 'kp/ kpslash', kp_period: 'kpdp kpdel kpdelete' },
  ...{ kp0: 'kpins kpinsert', kp1: 'kpend', kp2: 'kpdn kpdown', kp3: 'kppgdn kppagedown', kp4: 'kpleft' },
  ...{ kp6: 'kpright', kp7: 'kphome', kp8: 'kpup', kp9: 'kppgup kppageup' },
});

const CHARACTERS = byName({
  ...Object.fromEntries('zero one two three four five six seven eight nine'.split(' ').entries()),
  ...{ '&': 'amp', '*': 'ast', '\\': 'bslash', '"': 'dblquote', '!': 'exclaim', '-': 'hyphen', '#': 'pound' },
  ...{ '{': 'lbrace', '}': 'rbrace', '[': 'lbracket', ']': 'rbracket', '(': 'lparen', ')': 'rparen', '~': 'tilde' },
  ...{ '¦': 'bbar', '¨': 'dieresis', '÷': 'divide', µ: 'micro', º: 'mordinal', ø: 'ooblique', ß: 'sharps' },
  ...{ '¹': 'superone', '²': 'supertwo', '³': 'superthree', '¡': 'exclaimdown' },
  ...{ ˆ: 'circumflex', '˚': 'ring', '˛': 'ogonek' },
});

/** Keys that PC keyboards lack, and the letter that does the same with Ctrl. */
const SHORTCUTS = byName({ c: 'copy', x: 'cut', v: 'paste', z: 'undo' });

/** What is pressed together for a name, which is in lower case. */
export function findNames(name: string): Named[] | undefined {
  const letter = SHORTCUTS.get(name);
  if (letter) return [{ keys: ['ctrl'] }, { character: letter }];
  const character = CHARACTERS.get(name) ?? namedCharacter(name);
  if (character !== undefined) return [{ character }];
  const key = findKey(KEYS.get(name) ?? name);
  return key && [{ keys: [key.name] }];
}

export const isModifier = (name: string): boolean =>
  /^r?(ctrl|shift|alt|win)$/.test(findKey(KEYS.get(name) ?? name)?.name ?? '');

const BUTTONS = byName({ left: 'but1 butdefault', middle: 'but2', right: 'but3', back: 'but4', forward: 'but5' });

/** The control for a mouse button's name. */
export function findButton(name: string): string | undefined {
  const button = BUTTONS.get(name) ?? MOUSE_BUTTONS.find((known) => known === name);
  return button && `mouse_${button}`;
}

/** Right and down are positive. */
export function findDirection(name: string): readonly [x: number, y: number] | undefined {
  const [, vertical, horizontal] = /^(up|down|dn)?(left|right)?$/.exec(name) ?? [];
  if (!vertical && !horizontal) return undefined;
  return [horizontal ? (horizontal === 'left' ? -1 : 1) : 0, vertical ? (vertical === 'up' ? -1 : 1) : 0];
}
