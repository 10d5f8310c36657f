export const LAYOUT_NAMES = ['us', 'uk', 'de', 'fr', 'es', 'it'] as const;
export type LayoutName = (typeof LAYOUT_NAMES)[number];

/** The keys that carry characters, row by row from the top left. */
export const POSITIONS = [
  'backquote 1 2 3 4 5 6 7 8 9 0 minus equals',
  'q w e r t y u i o p leftbracket rightbracket',
  'a s d f g h j k l semicolon quote backslash',
  'iso_backslash z x c v b n m comma period slash',
].flatMap((row) => row.split(' '));

/** Characters by key name. A combining accent stands for its dead key. */
type Level = Readonly<Record<string, string>>;

export interface Table {
  /** A character for each of POSITIONS, or a blank where the key has none. */
  readonly plain: readonly string[];
  readonly shift: readonly string[];
  readonly altGr?: Level;
  readonly shiftAltGr?: Level;
  /** AltGr characters that only one of the systems has, or that are dead keys on only one. */
  readonly windows?: Level;
  readonly linux?: Level;
}

const GRAVE = '\u0300';
const ACUTE = '\u0301';
const CIRCUMFLEX = '\u0302';
const TILDE = '\u0303';
const DIAERESIS = '\u0308';

/** Each dead key's own sign, and the letters that every system puts it on. */
export const DEAD_KEYS: Readonly<Record<string, { readonly sign: string; readonly letters: string }>> = {
  [GRAVE]: { sign: '`', letters: 'aeiouAEIOU' },
  [ACUTE]: { sign: '´', letters: 'aeiouyAEIOUY' },
  [CIRCUMFLEX]: { sign: '^', letters: 'aeiouAEIOU' },
  [TILDE]: { sign: '~', letters: 'anoANO' },
  [DIAERESIS]: { sign: '¨', letters: 'aeiouyAEIOU' },
};

export const TABLES: Readonly<Record<LayoutName, Table>> = {
  us: {
    plain: ['`1234567890-=', 'qwertyuiop[]', "asdfghjkl;'\\", ' zxcvbnm,./'],
    shift: ['~!@#$%^&*()_+', 'QWERTYUIOP{}', 'ASDFGHJKL:"|', ' ZXCVBNM<>?'],
  },
  uk: {
    plain: ['`1234567890-=', 'qwertyuiop[]', "asdfghjkl;'#", '\\zxcvbnm,./'],
    shift: ['¬!"£$%^&*()_+', 'QWERTYUIOP{}', 'ASDFGHJKL:@~', '|ZXCVBNM<>?'],
    altGr: { 4: '€' },
    windows: { backquote: '¦', a: 'á', e: 'é', i: 'í', o: 'ó', u: 'ú' },
    linux: { semicolon: ACUTE, quote: CIRCUMFLEX, backslash: GRAVE, leftbracket: DIAERESIS, rightbracket: TILDE },
  },
  de: {
    plain: [`${CIRCUMFLEX}1234567890ß${ACUTE}`, 'qwertzuiopü+', 'asdfghjklöä#', '<yxcvbnm,.-'],
    shift: [`°!"§$%&/()=?${GRAVE}`, 'QWERTZUIOPÜ*', "ASDFGHJKLÖÄ'", '>YXCVBNM;:_'],
    altGr: {
      ...{ 2: '²', 3: '³', 7: '{', 8: '[', 9: ']', 0: '}', minus: '\\' },
      ...{ q: '@', e: '€', rightbracket: '~', iso_backslash: '|', m: 'µ' },
    },
  },
  fr: {
    plain: ['²&é"\'(-è_çà)=', `azertyuiop${CIRCUMFLEX}$`, 'qsdfghjklmù*', '<wxcvbn,;:!'],
    shift: [' 1234567890°+', `AZERTYUIOP${DIAERESIS}£`, 'QSDFGHJKLM%µ', '>WXCVBN?./§'],
    altGr: {
      3: '#',
      4: '{',
      5: '[',
      6: '|',
      8: '\\',
      9: '^',
      0: '@',
      minus: ']',
      equals: '}',
      e: '€',
      rightbracket: '¤',
    },
    windows: { 2: TILDE, 7: GRAVE },
    linux: { 2: '~', 7: '`', backslash: GRAVE },
  },
  es: {
    plain: ["º1234567890'¡", `qwertyuiop${GRAVE}+`, `asdfghjklñ${ACUTE}ç`, '<zxcvbnm,.-'],
    shift: ['ª!"·$%&/()=?¿', `QWERTYUIOP${CIRCUMFLEX}*`, `ASDFGHJKLÑ${DIAERESIS}Ç`, '>ZXCVBNM;:_'],
    altGr: {
      ...{ backquote: '\\', 1: '|', 2: '@', 3: '#', 6: '¬', e: '€' },
      ...{ leftbracket: '[', rightbracket: ']', quote: '{', backslash: '}' },
    },
    windows: { 4: TILDE },
    linux: { 4: '~' },
  },
  it: {
    plain: ["\\1234567890'ì", 'qwertyuiopè+', 'asdfghjklòàù', '<zxcvbnm,.-'],
    shift: ['|!"£$%&/()=?^', 'QWERTYUIOPé*', 'ASDFGHJKLç°§', '>ZXCVBNM;:_'],
    altGr: { e: '€', leftbracket: '[', rightbracket: ']', semicolon: '@', quote: '#' },
    shiftAltGr: { leftbracket: '{', rightbracket: '}' },
    linux: { minus: '`', equals: '~', backslash: GRAVE },
  },
};
