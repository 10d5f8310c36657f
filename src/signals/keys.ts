/** A key is a position on a US keyboard. This is the one table that every back end reads. */
export interface Key {
  readonly name: string;
  /** USB HID usage: on the consumer page if `consumer`, otherwise on the keyboard page. */
  readonly usage: number;
  readonly consumer: boolean;
  /** Linux KEY_ code. An X keycode is this plus 8. */
  readonly evdev: number;
  /** Set 1 scan code as Windows reports it, with 0xE000 added for extended keys. */
  readonly scan: number;
  /** Windows virtual key on a US layout. */
  readonly vk: number;
}

type Row = readonly [name: string, usage: number, evdev: number, scan: number, vk: number];

const letterRow = (letters: string, first: number): Row[] =>
  [...letters].map((name, i) => [name, name.charCodeAt(0) - 93, first + i, first + i, name.charCodeAt(0) - 32]);

const run = (count: number, row: (i: number) => Row): Row[] => Array.from({ length: count }, (_, i) => row(i));

const KEYBOARD: Row[] = [
  ...letterRow('qwertyuiop', 0x10),
  ...letterRow('asdfghjkl', 0x1e),
  ...letterRow('zxcvbnm', 0x2c),
  ...run(10, (i) => [`${(i + 1) % 10}`, 0x1e + i, 2 + i, 2 + i, 0x30 + ((i + 1) % 10)]),
  ...run(10, (i) => [`f${i + 1}`, 0x3a + i, 59 + i, 0x3b + i, 0x70 + i]),
  ...run(2, (i) => [`f${i + 11}`, 0x44 + i, 87 + i, 0x57 + i, 0x7a + i]),
  ...run(12, (i) => [`f${i + 13}`, 0x68 + i, 183 + i, i < 11 ? 0x64 + i : 0x76, 0x7c + i]),
  ...[79, 80, 81, 75, 76, 77, 71, 72, 73].map((code, i): Row => [`kp${i + 1}`, 0x59 + i, code, code, 0x61 + i]),
  ['kp0', 0x62, 82, 0x52, 0x60],
  ['kp_period', 0x63, 83, 0x53, 0x6e],
  ['kp_divide', 0x54, 98, 0xe035, 0x6f],
  ['kp_multiply', 0x55, 55, 0x37, 0x6a],
  ['kp_minus', 0x56, 74, 0x4a, 0x6d],
  ['kp_plus', 0x57, 78, 0x4e, 0x6b],
  ['kp_enter', 0x58, 96, 0xe01c, 0x0d],
  ['enter', 0x28, 28, 0x1c, 0x0d],
  ['esc', 0x29, 1, 0x01, 0x1b],
  ['backspace', 0x2a, 14, 0x0e, 0x08],
  ['tab', 0x2b, 15, 0x0f, 0x09],
  ['space', 0x2c, 57, 0x39, 0x20],
  ['minus', 0x2d, 12, 0x0c, 0xbd],
  ['equals', 0x2e, 13, 0x0d, 0xbb],
  ['leftbracket', 0x2f, 26, 0x1a, 0xdb],
  ['rightbracket', 0x30, 27, 0x1b, 0xdd],
  ['backslash', 0x31, 43, 0x2b, 0xdc],
  ['semicolon', 0x33, 39, 0x27, 0xba],
  ['quote', 0x34, 40, 0x28, 0xde],
  ['backquote', 0x35, 41, 0x29, 0xc0],
  ['comma', 0x36, 51, 0x33, 0xbc],
  ['period', 0x37, 52, 0x34, 0xbe],
  ['slash', 0x38, 53, 0x35, 0xbf],
  ['capslock', 0x39, 58, 0x3a, 0x14],
  ['printscreen', 0x46, 99, 0xe037, 0x2c],
  ['scrolllock', 0x47, 70, 0x46, 0x91],
  ['pause', 0x48, 119, 0x45, 0x13],
  ['insert', 0x49, 110, 0xe052, 0x2d],
  ['home', 0x4a, 102, 0xe047, 0x24],
  ['pageup', 0x4b, 104, 0xe049, 0x21],
  ['delete', 0x4c, 111, 0xe053, 0x2e],
  ['end', 0x4d, 107, 0xe04f, 0x23],
  ['pagedown', 0x4e, 109, 0xe051, 0x22],
  ['right', 0x4f, 106, 0xe04d, 0x27],
  ['left', 0x50, 105, 0xe04b, 0x25],
  ['down', 0x51, 108, 0xe050, 0x28],
  ['up', 0x52, 103, 0xe048, 0x26],
  ['numlock', 0x53, 69, 0xe045, 0x90],
  ['iso_backslash', 0x64, 86, 0x56, 0xe2],
  ['menu', 0x65, 127, 0xe05d, 0x5d],
  ['ctrl', 0xe0, 29, 0x1d, 0xa2],
  ['shift', 0xe1, 42, 0x2a, 0xa0],
  ['alt', 0xe2, 56, 0x38, 0xa4],
  ['win', 0xe3, 125, 0xe05b, 0x5b],
  ['rctrl', 0xe4, 97, 0xe01d, 0xa3],
  ['rshift', 0xe5, 54, 0x36, 0xa1],
  ['ralt', 0xe6, 100, 0xe038, 0xa5],
  ['rwin', 0xe7, 126, 0xe05c, 0x5c],
];

const CONSUMER: Row[] = [
  ['mute', 0xe2, 113, 0xe020, 0xad],
  ['volume_down', 0xea, 114, 0xe02e, 0xae],
  ['volume_up', 0xe9, 115, 0xe030, 0xaf],
  ['next_track', 0xb5, 163, 0xe019, 0xb0],
  ['previous_track', 0xb6, 165, 0xe010, 0xb1],
  ['stop_media', 0xb7, 166, 0xe024, 0xb2],
  ['play_pause', 0xcd, 164, 0xe022, 0xb3],
  ['browser_search', 0x221, 217, 0xe065, 0xaa],
  ['browser_home', 0x223, 172, 0xe032, 0xac],
  ['browser_back', 0x224, 158, 0xe06a, 0xa6],
  ['browser_forward', 0x225, 159, 0xe069, 0xa7],
  ['browser_refresh', 0x227, 173, 0xe067, 0xa8],
];

const ALIASES: Readonly<Record<string, string>> = {
  esc: 'escape',
  enter: 'return',
  space: 'spacebar',
  ctrl: 'control lctrl leftctrl',
  shift: 'lshift leftshift',
  alt: 'lalt leftalt option',
  win: 'lwin leftwin windows super meta cmd command gui',
  rctrl: 'rightctrl',
  rshift: 'rightshift',
  ralt: 'rightalt altgr',
  rwin: 'rightwin',
  delete: 'del',
  insert: 'ins',
  pageup: 'pgup',
  pagedown: 'pgdn',
  up: 'uparrow arrowup',
  down: 'downarrow arrowdown',
  left: 'leftarrow arrowleft',
  right: 'rightarrow arrowright',
  capslock: 'caps',
  printscreen: 'print prtsc',
  pause: 'break',
  menu: 'apps app',
  minus: '- dash hyphen',
  equals: '= equal',
  leftbracket: '[',
  rightbracket: ']',
  backslash: '\\',
  semicolon: ';',
  quote: "' apostrophe",
  backquote: '` grave backtick tilde',
  comma: ',',
  period: '. dot',
  slash: '/',
  volume_up: 'volup',
  volume_down: 'voldown',
  play_pause: 'play',
};

const toKey =
  (consumer: boolean) =>
  ([name, usage, evdev, scan, vk]: Row): Key => ({ name, usage, consumer, evdev, scan, vk });

export const KEYS: readonly Key[] = [...KEYBOARD.map(toKey(false)), ...CONSUMER.map(toKey(true))];

const fold = (name: string): string =>
  name
    .toLowerCase()
    .replaceAll('_', '')
    .replace(/^numpad/, 'kp');

const BY_NAME = new Map(
  KEYS.flatMap((key) => [key.name, ...(ALIASES[key.name]?.split(' ') ?? [])].map((name) => [fold(name), key] as const)),
);

/** Finds a key by its name or a usual alias, ignoring letter case and underscores. */
export function findKey(name: string): Key | undefined {
  return BY_NAME.get(fold(name));
}

export function isModifier(key: Key): boolean {
  return !key.consumer && key.usage >= 0xe0;
}
