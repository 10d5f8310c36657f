import { findKey, type KeyStep, namedCharacter, type Typist } from 'inroad';

/** Names of the Go keylogger library and of X11 that the key table lacks, folded to lower case. */
const KEYS = new Map(
  Object.entries({
    ...{ bs: 'backspace', prt_scr: 'printscreen', r_enter: 'kp_enter', '*': 'kp_multiply', '+': 'kp_plus' },
    ...{ end_1: 'kp1', pgdn_3: 'kp3', left_4: 'kp4', rt_arrow_6: 'kp6', up_8: 'kp8', pgup_9: 'kp9' },
    ...{ control_l: 'ctrl', control_r: 'rctrl', shift_l: 'shift', shift_r: 'rshift', alt_l: 'alt', alt_r: 'ralt' },
    ...{ super_l: 'win', super_r: 'rwin', meta_l: 'win', meta_r: 'rwin', iso_level3_shift: 'ralt' },
    ...{ prior: 'pageup', next: 'pagedown', kp_add: 'kp_plus', kp_subtract: 'kp_minus', kp_decimal: 'kp_period' },
    ...{ xf86audiomute: 'mute', xf86audiolowervolume: 'volume_down', xf86audioraisevolume: 'volume_up' },
    ...{ xf86audioplay: 'play_pause', xf86audiostop: 'stop_media', xf86audionext: 'next_track' },
    ...{ xf86audioprev: 'previous_track', xf86back: 'browser_back', xf86forward: 'browser_forward' },
  }),
);

const keyNamed = (name: string): string | undefined => findKey(KEYS.get(name.toLowerCase()) ?? name)?.name;

/** Auto-repeat only shows that the client is still there. It must not press again what the player has cancelled. */
function change(how: 'down' | 'repeat' | 'up'): Reader {
  return (name, _typist, pressed) => {
    const key = keyNamed(name.trim());
    if (key === undefined) return undefined;
    if (how === 'repeat' && pressed.has(key)) return [{ wait: 0 }];
    if (how === 'up') pressed.delete(key);
    else pressed.add(key);
    return [how === 'up' ? { up: key } : { down: key }];
  };
}

/** An xdotool key expression such as `ctrl+c`. Its names are characters, not positions. */
function combination(expression: string, typist: Typist): KeyStep[] | undefined {
  const alone = namedCharacter(expression);
  if (alone !== undefined) return typist.type(alone);
  const tap: string[] = [];
  for (const name of expression.split('+')) {
    const character = namedCharacter(name);
    const keys = character === undefined ? keyNamed(name) : typist.keys(character);
    if (!keys) return undefined;
    tap.push(...[keys].flat());
  }
  return [{ tap }];
}

function combinations(expressions: string, typist: Typist): KeyStep[] | undefined {
  const all = expressions
    .trim()
    .split(/\s+/)
    .map((expression) => combination(expression, typist));
  return all.every((steps) => steps !== undefined) ? all.flat() : undefined;
}

/** Text that no layout can garble. Its line ends, tabs and backspaces are still keys. */
function unicode(text: string, typist: Typist): KeyStep[] {
  return (text || '\n')
    .split(/(\p{Cc}+)/u)
    .flatMap((run, i) => (i % 2 === 1 ? typist.type(run) : run ? [{ text: run }] : []));
}

type Reader = (rest: string, typist: Typist, pressed: Set<string>) => KeyStep[] | undefined;

const PREFIXES: [prefix: string, read: Reader][] = [
  ['{KEYDWN}', change('down')],
  ['{KEYHLD}', change('repeat')],
  ['{KEYUP}', change('up')],
  ['{KEYDOXDOTOOL}:', unicode],
  ['{KEYDOXTOOLKEY}:', combinations],
  ['', (text, typist) => typist.type(text)],
];

/** A raw capture may write key changes with nothing between them, and a client then reads several from its pipe at once. */
const keyChanges = (part: string): string[] =>
  /^\{KEY(DWN|HLD|UP)\}/.test(part) ? part.split(/(?=\{KEY(?:DWN|HLD|UP)\})/) : [part];

/**
 * Reads one message. A part that names an unknown key is left out, and the others still count.
 * `pressed` keeps the keys that the client has down.
 */
export function readMessage(
  message: string,
  typist: Typist,
  pressed = new Set<string>(),
): { steps: KeyStep[]; unknownKey: boolean } {
  const parts = (message || '\n')
    .split('{KB_MSG}')
    .flatMap(keyChanges)
    .map((part) => {
      const [prefix = '', read] = PREFIXES.find(([start]) => part.startsWith(start)) ?? [];
      return read?.(part.slice(prefix.length), typist, pressed);
    });
  return { steps: parts.flatMap((steps) => steps ?? []), unknownKey: parts.includes(undefined) };
}

/** Messages that type exactly `text`. Markers cannot be escaped, so a message ends after each opening brace. */
export const literalMessages = (text: string): string[] => text.match(/[^{]{1,4096}\{?|\{/gu) ?? [];
