import { titled } from '../../text/wording.js';

const table = (entries: Record<string, string>): Map<string, string> => new Map(Object.entries(entries));

const KEYS = table({
  ...{ esc: 'Esc', pageup: 'Page Up', pagedown: 'Page Down', capslock: 'Caps Lock', numlock: 'Num Lock' },
  ...{ scrolllock: 'Scroll Lock', printscreen: 'Print Screen', win: 'Windows', menu: 'Menu key', pause: 'Pause key' },
  ...{ rctrl: 'Right Ctrl', rshift: 'Right Shift', ralt: 'Right Alt', rwin: 'Right Windows' },
  ...{ up: 'Up arrow', down: 'Down arrow', left: 'Left arrow', right: 'Right arrow', iso_backslash: 'Key beside Z' },
  ...{ leftbracket: 'Left bracket', rightbracket: 'Right bracket', period: 'Full stop' },
});

const WORDS = table({
  none: 'Nothing',
  wasd: 'W, A, S and D',
  arrows: 'The arrow keys',
  'key.text': 'Type it',
  'mouse.left': 'Left click',
  'mouse.right': 'Right click',
  'mouse.middle': 'Middle click',
  'mouse.back': 'Mouse back',
  'mouse.forward': 'Mouse forward',
  'mouse.move': 'Move the pointer',
  'mouse.position': 'Lead the pointer',
  'router.pause': 'Pause Inroad',
  'router.paused': 'Inroad is paused',
  'router.release_all': 'Let go of everything',
  'router.stop_macros': 'Stop every sequence',
  'router.overlay': 'Show or hide the overlay',
  'router.card': 'Show how to play',
  'router.game_reads_pad': 'This game reads my pad itself',
});

const PAD = table({
  ...{ lb: 'left bumper', rb: 'right bumper', lt: 'left trigger', rt: 'right trigger', guide: 'Guide' },
  ...{ ls: 'left stick press', rs: 'right stick press', back: 'Back', start: 'Start' },
  ...{
    'left_x=-1': 'left stick left',
    'left_x=1': 'left stick right',
    'left_y=-1': 'left stick up',
    'left_y=1': 'left stick down',
  },
  ...{
    'right_x=-1': 'right stick left',
    'right_x=1': 'right stick right',
    'right_y=-1': 'right stick up',
    'right_y=1': 'right stick down',
  },
  ...{
    left_x: 'left stick, sideways',
    left_y: 'left stick, up and down',
    right_x: 'right stick, sideways',
    right_y: 'right stick, up and down',
  },
  ...{ rumble_large: 'heavy rumble', rumble_small: 'light rumble' },
});

const SCAN_VERBS = table({ select: 'Choose in', next: 'Next in', previous: 'Back one in', start: 'Open' });

/** A game's own names for its targets. */
export type Moves = readonly { readonly id: string; readonly label: string }[];

function oneTarget(word: string, moves: Moves): string {
  const [owner = '', ...parts] = word.split('.');
  const rest = parts.join('.');
  const known = WORDS.get(word) ?? moves.find(({ id }) => id === word)?.label;
  if (known) return known;
  if (word.endsWith('.slowly')) return `${oneTarget(word.slice(0, -'.slowly'.length), moves)}, slowly`;
  if (owner === 'key' || !rest) return KEYS.get(rest || word) ?? titled((rest || word).replace(/^kp_?/, 'keypad '));
  if (owner === 'mouse') return titled(rest.replace('wheel_', 'scroll '));
  if (owner === 'gamepad')
    return `Pad ${PAD.get(rest) ?? (rest.length === 1 ? rest.toUpperCase() : rest.replace('dpad_', 'D-pad ').replaceAll('_', ' '))}`;
  if (owner === 'layer') return `${titled(rest)} layer`;
  if (owner === 'scan')
    return `${SCAN_VERBS.get(parts[1] ?? '') ?? `Item ${parts.slice(1).join('.')} of`} the list “${titled(parts[0] ?? '')}”`;
  if (rest === 'connected') return `${titled(owner)} is connected`;
  return `${titled(owner)} ${rest.replace(/^key\./, '').replaceAll('_', ' ')}`;
}

export const targetsIn = (word: string): string[] =>
  word
    .toLowerCase()
    .split(/(?<![=])\+/)
    .map((part) => part.replaceAll(' ', '').replace(/^key\.(?!text$)/, ''))
    .filter(Boolean);

/** "ctrl+mouse.left" as "Ctrl + Left click". */
export const targetName = (word: string, moves: Moves = []): string =>
  targetsIn(word)
    .map((part) => oneTarget(part, moves))
    .join(' + ');

const SETTINGS = table({
  debounce: 'Ignore bounces within',
  accept_after: 'Count a press only after',
  release_after: 'Count letting go only after',
  cooldown: 'Ignore a second press within',
  latching: 'My switch stays put: press for',
  invert: 'Turn it round',
  range: 'Least, rest and most',
  recentre: 'Find the centre again by itself',
  jitter: 'Ignore shakes smaller than',
  smooth: 'Smooth it',
  min_cutoff: 'Steadiness (lower is steadier)',
  beta: 'Quickness (higher lags less)',
  deadzone: 'Ignore movement near rest, up to',
  curve: 'Finer near rest',
  gain: 'Make my movement go further by',
  anti_deadzone: 'Always send at least',
  diagonals: 'On a diagonal, press',
  threshold: 'Press a direction at',
  notch: 'One step for each',
  stick: 'Use it as a stick',
  grace: 'Ignore blinks shorter than',
  dwell: 'Choose by keeping still',
  shortest: 'My quickest press lasts',
  longest: 'My longest hold lasts',
  together: 'At once',
  pace: 'Time between presses',
  timing: 'I can press at the right moment',
  morse: 'I would rather tap codes than wait',
  speak: 'Say each choice aloud',
  tap_time: 'A tap lasts',
  hold_time: 'A press is a hold after',
  double_time: 'A second press is a double within',
  chord_time: 'Presses are together within',
  every: 'Every',
  first: 'Extra time on the first',
  loops: 'Rounds before it rests',
  after: 'A hold starts after',
  within: 'Within',
  for: 'For',
  latch_after: 'Stays on after',
  timeout: 'Time limit',
  again: 'A second press while it runs',
  baud: 'Speed',
  exclusive: 'Keep it from other programs',
  forward: 'Pass on what has no job',
  sticks: 'Make a stick from two axes',
  process: 'Program',
  title: 'Window title',
  size: 'Size',
  opacity: 'How solid',
  place: 'Where',
  monitor: 'Which screen',
  ports: 'Each light or motor',
  network: 'Let phones on my network connect',
  library: 'Where Tobii’s library is',
  usually: 'A hold usually lasts',
  needs: 'The game wants it',
  optional: 'I can play without it',
});

export const settingName = (key: string): string => SETTINGS.get(key) ?? titled(key);

/** For the settings whose descriptions are written for someone who is reading a profile's text. */
export const HINTS = table({
  debounce: 'For a switch that chatters as it closes. Presses are not delayed.',
  accept_after: 'For knocks and brushes. Every press comes this much later.',
  release_after: 'For a hand that slips off for a moment.',
  cooldown: 'For a tremor that presses twice.',
  latching: 'Each flick, either way, becomes one press of this length.',
  invert: 'For a switch that is on at rest, or a lever that runs backwards.',
  deadzone: '0.2 is the first fifth of the way.',
  gain: 'With 2, half of the way counts as all of it.',
  curve: '1 is even. Higher is gentler near rest.',
  smooth: 'Steadies a tremor, and adds a little lag.',
  anti_deadzone: 'For a game that ignores small movements.',
  threshold: '0.5 is half of the way.',
  diagonals: 'Both directions, only the nearer, or a diagonal of its own.',
  notch: 'For a knob or a lever that should click through a list.',
  stick: 'Rolling pushes it, and it springs back when you stop.',
  dwell: 'A still look becomes a press, which you can give a job.',
  grace: 'Looking away for longer lets go.',
  radius: 'How far your eyes may wander, as a share of the screen.',
  longest: 'Leave it empty if you can hold for as long as you like.',
  timing: 'With No, nothing ever moves on by itself.',
  exclusive: 'Other programs get only what Inroad sends for it.',
  forward: 'Its other keys and buttons work as they always do.',
  words: 'In any language. Teach each one after adding it.',
  buttons: 'A name for each, in the order that the device has them.',
});
