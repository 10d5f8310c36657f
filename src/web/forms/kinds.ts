import type { Slot } from '../../profile/language.js';
import type { Plain } from '../../profile/tree.js';
import { titled } from '../../text/wording.js';
import { type Fields, fieldsOf, isFields, listOf } from '../changes.js';
import { type Moves, targetName } from '../words/names.js';
import type { Schema } from './schema.js';

/** One kind of action, in the player's words. Its fields come from the schema. */
export interface Kind {
  readonly title: string;
  readonly hint: string;
  /** The keys that tell it from the others. With `any`, one of them is enough. */
  readonly keys: readonly string[];
  readonly any?: boolean;
  readonly slots: readonly Slot[];
  /** It is offered without asking for more. */
  readonly common?: boolean;
  /** A new one, around what the control did before. */
  start(inner: Plain): Fields;
  words(fields: Fields, say: (value: Plain | undefined) => string): string;
}

const BUTTON: readonly Slot[] = ['button', 'step'];

const pairs = (value: Plain | undefined, say: (value: Plain) => string): string =>
  Object.entries(fieldsOf(value))
    .map(([key, each]) => `${key}: ${say(each)}`)
    .join('; ');

function kind(
  keys: string,
  title: string,
  hint: string,
  start: Kind['start'],
  words: Kind['words'],
  more: Partial<Kind> = {},
): Kind {
  return { keys: keys.split(' '), title, hint, start, words, slots: BUTTON, ...more };
}

/** A fitted game opens a list by starting it under a layer of its own, which is no concern of the player's. */
const withoutOpening = (parts: readonly Plain[]): readonly Plain[] =>
  parts.some((part) => /^scan\..*\.start$/.test(String(part)))
    ? parts.filter((part) => !/^layer\./.test(String(fieldsOf(part).sticky)))
    : parts;

const inStages = ([first, ...rest]: readonly string[]): string =>
  rest.length === 1 && first === `${rest[0]}, slowly` ? `${first} at first` : [first, ...rest].join(', and then ');

const common = { common: true };

export const KINDS: readonly Kind[] = [
  kind(
    'toggle',
    'On, then off',
    'One press turns it on, and the next turns it off',
    (toggle) => ({ toggle }),
    (f, say) => `${say(f.toggle)}, on or off`,
    common,
  ),
  kind(
    'turbo',
    'Rapid presses',
    'Presses it again and again while I hold',
    (turbo) => ({ turbo }),
    (f, say) => `${say(f.turbo)}, rapidly`,
    { ...common, slots: [...BUTTON, 'axis'] },
  ),
  kind(
    'press for',
    'For a set time',
    'One press holds it for a while',
    (press) => ({ press, for: '500ms' }),
    (f, say) => `${say(f.press)} for ${f.for}`,
    common,
  ),
  kind(
    'tap hold double',
    'Short, long or double',
    'A different thing for each kind of press',
    (tap) => ({ tap, hold: 'none' }),
    (f, say) =>
      (['tap', 'hold', 'double'] as const)
        .flatMap((key) => (f[key] === undefined ? [] : `${titled(key)}: ${say(f[key])}`))
        .join(' · '),
    { ...common, any: true },
  ),
  kind(
    'macro',
    'A sequence',
    'Several things, one after another',
    (step) => ({ macro: [step] }),
    (f, say) => listOf(f.macro).map(say).join(', then '),
    common,
  ),
  kind(
    'press latch_after',
    'Stays on if held',
    'After a long press it stays on until the next',
    (press) => ({ press, latch_after: '1s' }),
    (f, say) => `${say(f.press)}, staying on after ${f.latch_after}`,
  ),
  kind(
    'press until',
    'Until my next press',
    'It goes on until I press anything',
    (press) => ({ press, until: 'next_press' }),
    (f, say) => `${say(f.press)}, until the next press`,
  ),
  kind(
    'sticky',
    'For my next press',
    'As Shift does with Sticky Keys',
    (sticky) => ({ sticky }),
    (f, say) => `${say(f.sticky)}, for the next press`,
  ),
  kind(
    'latch',
    'Turn on',
    'It stays on until something turns it off',
    (latch) => ({ latch }),
    (f, say) => `Turn on ${say(f.latch)}`,
  ),
  kind(
    'unlatch',
    'Turn off',
    'Ends something that was left on',
    (unlatch) => ({ unlatch }),
    (f, say) => `Turn off ${say(f.unlatch)}`,
  ),
  kind(
    'press group',
    'Latest wins',
    'Of left and right, say, only the last pressed counts',
    (press) => ({ press, group: 'sideways' }),
    (f, say) => `${say(f.press)}, if it is the latest`,
  ),
  kind(
    'cycle',
    'Take turns',
    'Each press does the next in a list',
    (first) => ({ cycle: [first] }),
    (f, say) => `In turn: ${listOf(f.cycle).map(say).join(', ')}`,
  ),
  kind(
    'together',
    'Several at once',
    'Does everything in a list',
    (first) => ({ together: [first] }),
    (f, say) => withoutOpening(listOf(f.together)).map(say).join(' and '),
  ),
  kind(
    'durations',
    'By how long I held',
    'Chooses when I let go',
    (first) => ({ durations: { '0ms': first, '1s': 'none' } }),
    (f, say) => `On letting go after ${pairs(f.durations, say)}`,
  ),
  kind(
    'stages',
    'Changes as I hold',
    'Moves on to the next thing with time',
    (first) => ({ stages: { '0ms': first, '1s': 'none' } }),
    (f, say) => inStages(Object.values(fieldsOf(f.stages)).map(say)),
  ),
  kind(
    'zones',
    'By how far I push',
    'For a stick’s direction or a trigger',
    (first) => ({ zones: { 0: first, 0.8: 'none' } }),
    (f, say) => Object.values(fieldsOf(f.zones)).map(say).join(', and further for '),
  ),
  kind(
    'peaks',
    'By how far I pushed',
    'Chooses when I let go',
    (first) => ({ peaks: { 0: first, 0.7: 'none' } }),
    (f, say) => `On letting go from ${pairs(f.peaks, say)}`,
  ),
  kind(
    'morse',
    'Morse code',
    'Short and long presses spell a choice',
    (first) => ({ morse: { '.': first, '-': 'none' } }),
    (f, say) => `Morse ${pairs(f.morse, say)}`,
  ),
  kind(
    'type',
    'Type some text',
    'A greeting, or a command',
    () => ({ type: 'Hello' }),
    (f) => `Type “${f.type}”`,
  ),
  kind(
    'adjust',
    'Step up or down',
    'Sets a throttle or a light a little at a time',
    () => ({ adjust: 'gamepad.rt', by: 0.25 }),
    (f, say) => `${say(f.adjust)} by ${f.by}`,
  ),
  kind(
    'move',
    'Move the pointer',
    'Glides it while I hold',
    () => ({ move: [400, 0] }),
    (f) => `Move the pointer by ${listOf(f.move).join(', ')}`,
    { slots: [...BUTTON, 'axis'] },
  ),
  kind(
    'position',
    'Jump to a spot',
    'Puts the pointer in one place',
    () => ({ position: [0.5, 0.5] }),
    () => 'Put the pointer on a spot',
  ),
  kind(
    'crosshair',
    'Aim with a crosshair',
    'Points with a switch',
    () => ({ crosshair: 'sweep' }),
    (f) => `Crosshair: ${titled(String(f.crosshair)).toLowerCase()}`,
  ),
  kind(
    'pointer_speed',
    'Slow the pointer',
    'Or speed it up, while I hold',
    () => ({ pointer_speed: 0.3 }),
    (f) => `Pointer at ${Math.round(Number(f.pointer_speed) * 100)}% speed`,
    { slots: [...BUTTON, 'axis'] },
  ),
  kind(
    'profile',
    'Change game',
    'Switches to another game’s controls',
    () => ({ profile: 'auto' }),
    (f) => (f.profile === 'auto' ? 'Follow the game in front' : `Switch to ${f.profile}`),
  ),
  kind(
    'send_to',
    'Change computer',
    'Sends my presses to a tablet, or back',
    () => ({ send_to: 'pc' }),
    (f) => `Send to ${f.send_to === 'pc' ? 'this computer' : f.send_to}`,
  ),
  kind(
    'pointer',
    'Steer the pointer',
    'The further I push, the faster it goes',
    () => ({ pointer: 800 }),
    () => 'Steer the pointer',
    { ...common, slots: ['stick'] },
  ),
  kind(
    'follow',
    'The pointer follows',
    'It moves as I move, as with a head mouse',
    () => ({ follow: 1000 }),
    () => 'The pointer follows it',
    { ...common, slots: ['stick'] },
  ),
  kind(
    'wait',
    'Wait',
    'Nothing, for a while',
    () => ({ wait: '200ms' }),
    (f) => `wait ${f.wait}`,
    { ...common, slots: ['step'] },
  ),
  kind(
    'down',
    'Hold down',
    'Until a later step lets go',
    (down) => ({ down: typeof down === 'string' ? down : 'shift' }),
    (f, say) => `hold ${say(f.down)}`,
    { ...common, slots: ['step'] },
  ),
  kind(
    'up',
    'Let go',
    'Of what an earlier step holds',
    (up) => ({ up: typeof up === 'string' ? up : 'shift' }),
    (f, say) => `let go of ${say(f.up)}`,
    { ...common, slots: ['step'] },
  ),
];

const fits = ({ keys, any }: Kind, has: (key: string) => boolean): boolean => (any ? keys.some(has) : keys.every(has));

export const kindOf = (value: Plain | undefined): Kind | undefined =>
  isFields(value) ? KINDS.find((each) => fits(each, (key) => key in value)) : undefined;

export const schemaOf = (root: Schema, wanted: Kind): Schema | undefined =>
  root.definitions?.action?.anyOf?.find(({ properties, required = Object.keys(properties ?? {}) }) =>
    fits(wanted, (key) => required.includes(key)),
  );

/** The first target that an action names, to carry over into another kind. */
export function innerOf(value: Plain | undefined): Plain {
  const found = kindOf(value);
  if (!found) return isFields(value) ? 'none' : (value ?? 'none');
  const first = found.keys.map((key) => fieldsOf(value)[key]).find((each) => each !== undefined);
  if (found.start.length === 0 || first === undefined) return 'none';
  return innerOf(Array.isArray(first) ? first[0] : isFields(first) && !kindOf(first) ? Object.values(first)[0] : first);
}

/** What an action does, in words. */
export function wordsFor(value: Plain | undefined, moves: Moves = []): string {
  if (!isFields(value)) return targetName(String(value ?? 'none'), moves);
  const said = kindOf(value)?.words(value, (inner) => wordsFor(inner, moves));
  const [call = '', argument] = Object.entries(value)[0] ?? [];
  return said ?? `${titled(call.replace('.', ': '))}${typeof argument === 'string' ? ` “${argument}”` : ''}`;
}
