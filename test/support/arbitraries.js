import fc from 'fast-check';
import { inline } from '../../src/profile/edit.ts';

// Random profiles and timelines in the whole language, over a few controls and targets, so that they collide often.

/** How a device's action ends, which is also its argument. */
const DEVICE_ANSWERS = ['done', 'steps', 'fails', 'never'];

const pick = fc.constantFrom;
const time = pick('5ms', '30ms', '100ms', '400ms');
const some = (fields) => fc.record(fields, { requiredKeys: [] });
const target = pick(
  'a',
  'b',
  'ctrl+a',
  'shift',
  'mouse.left',
  'mouse.wheel_up',
  'gamepad.left_x=0.7',
  'gamepad.left_x=-0.4',
  'layer.one',
  'layer.two',
  'layer.one+b',
  'gamepad.a',
  'lights.10=0.5',
  'far.key.a',
);
const word = fc.oneof(
  { weight: 8, arbitrary: target },
  pick(
    'none',
    'router.release_all',
    'router.pause',
    'router.stop_macros',
    { type: 'hi', pace: '20ms' },
    { move: [300, 0] },
    { position: [0.5, 0.5] },
    { crosshair: 'sweep', across: '500ms' },
    { crosshair: 'top_left' },
    { pointer_speed: 0 },
    { adjust: 'gamepad.left_x', by: 0.4 },
    { adjust: 'gamepad.left_x', by: -0.4 },
    { send_to: 'far' },
    { send_to: 'pc' },
  ),
  pick(
    ...['game.fire', 'game.fire+shift', 'game.weapon', 'game.move.up', 'game.turn.left', 'game.menus.choose'],
    ...['router.overlay', 'router.card', 'router.game_reads_pad', { profile: 'other' }],
    ...DEVICE_ANSWERS.map((answer) => ({ 'voice.say': answer })),
    { send_to: 'far', host: 'next' },
    { type: 'hi' },
    { crosshair: 'whole' },
    { pointer_speed: 3 },
    { adjust: 'lights.10', by: 0.4 },
  ),
);

function actions(leaf) {
  return fc.letrec((tie) => {
    const inner = tie('action');
    const step = fc.oneof(inner, fc.record({ wait: time }), fc.record({ down: target }), fc.record({ up: target }));
    const forms = [
      fc.record({ press: inner, for: time }),
      fc.record({ toggle: inner, group: pick('g', 'h'), timeout: time }, { requiredKeys: ['toggle'] }),
      fc.record({ latch: inner, group: pick('g', 'h'), timeout: time }, { requiredKeys: ['latch'] }),
      fc.record({ unlatch: inner }),
      fc.record({ press: inner, latch_after: time }),
      fc.record({ press: inner, until: pick('next_press') }),
      fc.record({ press: inner, group: pick('g', 'h') }),
      fc.record({ sticky: inner }),
      fc.record({ turbo: inner, every: pick('60ms', '200ms') }),
      fc.record(
        { tap: inner, hold: inner, double: inner, after: time, interrupt: pick('hold') },
        { requiredKeys: ['tap', 'hold'] },
      ),
      fc.oneof(
        fc.record({ tap: inner, double: inner, within: time }, { requiredKeys: ['double'] }),
        fc.record({ tap: inner, hold: inner, after: pick('never'), interrupt: pick('hold') }),
        fc.record({ hold: inner }),
      ),
      ...['durations', 'stages'].map((key) => fc.record({ [key]: fc.record({ '0ms': inner, '100ms': inner }) })),
      ...['cycle', 'together'].map((key) => fc.record({ [key]: fc.array(inner, { minLength: 1, maxLength: 2 }) })),
      fc.record({
        macro: fc.array(step, { maxLength: 3 }).map((steps) => [...steps, 'b']),
        repeat: pick(1, 2, 'held'),
        again: pick('ignore', 'stop'),
        pace: pick(0, '20ms'),
      }),
    ];
    return { action: fc.oneof({ maxDepth: 2 }, { weight: 8, arbitrary: leaf }, ...forms) };
  }).action;
}

const action = actions(
  fc.oneof(
    { weight: 6, arbitrary: word },
    pick(
      ...['select', 'start'].map((verb) => `scan.timed.${verb}`),
      ...['select', 'next', 'previous', 'start'].map((verb) => `scan.stepped.${verb}`),
    ),
  ),
);
const BUTTONS = [
  'p.a',
  'p.b',
  'p.word',
  'p.wheel_up',
  'q.a',
  'q.b',
  'p.x > 0.5',
  'p.y < -0.5',
  'p.stick > 0.8',
  'p.y.more',
  'p.y.less',
  'm.move.stick.left',
  'p.eye.west',
  'p.eye.dwell',
  'p.a + p.b',
  'p.a + q.a',
  'p.a + p.b + q.b',
  'p.word + q.b',
];

const morse = fc.record({ morse: fc.record({ '.': action, '.-': action, '-': action }), dash: time, gap: time });

const bindings = some({
  ...Object.fromEntries(BUTTONS.map((control) => [control, fc.oneof({ weight: 5, arbitrary: action }, morse)])),
  'p.stick.up': fc.oneof(
    action,
    ...['zones', 'peaks'].map((key) => fc.record({ [key]: fc.record({ 0: action, 0.8: action }) })),
  ),
  'p.x': fc.oneof(
    pick('gamepad.left_x', 'gamepad.rt + lights.10', 'game.turn.left', 'none', { pointer_speed: 2 }, { move: [0, 90] }),
    fc.record({ turbo: action, every: pick('200ms') }),
  ),
  'm.move': pick('mouse.move', 'game.turn', 'none'),
  'm.move.stick': pick('wasd', 'gamepad.right_stick', { follow: 300 }),
  'p.stick': pick(
    'wasd',
    'gamepad.left_stick',
    'game.move',
    'game.turn',
    { pointer: [200, 90], curve: 2 },
    { follow: 300 },
  ),
  'p.eye': pick('mouse.position', 'none'),
  'p.eye.stick': pick('arrows', 'gamepad.right_stick'),
  'r.text': pick('key.text', 'none'),
});

const button = some({
  invert: fc.boolean(),
  debounce: time,
  accept_after: time,
  release_after: time,
  cooldown: time,
  latching: time,
});
const items = fc.array(
  fc.oneof(
    actions(word),
    fc.record({ label: pick('Item'), do: word }),
    fc.record({ label: pick('Group'), items: fc.array(word, { minLength: 1, maxLength: 2 }) }),
  ),
  { minLength: 1, maxLength: 2 },
);

const feedback = some({
  'lights.1': pick('layer.one'),
  'lights.2': pick('key.a', 'mouse.left'),
  'lights.3': pick('gamepad.left_x'),
  'lights.4': pick('p.connected'),
  'lights.5': pick('router.paused'),
  'lights.6': pick('send_to.far', 'send_to.pc'),
  'lights.7': pick('gamepad.rumble_large'),
  'lights.8': pick('scan.stepped.1', 'scan.timed.1'),
  // Actions hold these too.
  'lights.10': pick('key.b'),
  'key.b': pick('layer.two'),
  'layer.two': pick('key.shift'),
});

export const INPUTS = ['p', 'q', 'm', 'r'];

export const profiles = fc
  .record({
    inputs: fc.record({
      p: pick({
        type: 'virtual',
        buttons: ['a', 'b'],
        pulses: ['word', 'wheel_up'],
        axes: ['x', 'y'],
        points: ['eye'],
        sticks: { stick: ['x', 'y'] },
      }),
      m: fc.record({ type: pick('mouse'), forward: fc.boolean() }),
      r: pick({ type: 'remote' }),
      q: fc.record({ type: pick('gamepad'), forward: fc.boolean() }),
    }),
    outputs: pick({ far: { type: 'relaykeys' }, lights: { type: 'ledwiz' }, voice: { type: 'speech' } }),
    game: pick('freedoom'),
    send_to: pick('pc', 'pc', 'pc', 'far'),
    timing: some({ tap_time: time, hold_time: time, double_time: time, chord_time: time }),
    controls: fc.record(
      {
        'p.eye': fc.record({
          regions: pick({ west: [0, 0, 0.4, 1] }),
          dwell: fc.record({ time }),
          smooth: fc.boolean(),
          grace: pick(0, '30ms', '150ms'),
        }),
        'p.*': some({
          debounce: time,
          accept_after: time,
          release_after: time,
          cooldown: time,
          deadzone: pick(0.1),
          curve: pick(0.5, 2),
          gain: pick(0, 0.5, 3),
          anti_deadzone: pick(0.2),
          jitter: pick(0.2),
          smooth: fc.boolean(),
          recentre: pick({ after: '100ms' }),
        }),
        'p.x': some({ range: pick([-0.8, 0, 0.6]), invert: fc.boolean() }),
        'p.y': pick({ notch: 0.3 }),
        'p.stick': some({ threshold: pick(0.2, 0.8), diagonals: pick('both', 'none', 'separate') }),
        'm.move': fc.record({
          stick: fc.record({ reach: pick(20, 100), spring: fc.oneof(time, pick('never')) }),
          jitter: pick(0, 8),
          smooth: fc.oneof(fc.boolean(), pick({ min_cutoff: 4, beta: 1 })),
          gain: pick(1, 2),
        }),
        'p.a': button,
        'q.a': button,
      },
      { requiredKeys: ['p.eye', 'p.y', 'm.move'] },
    ),
    scans: fc.record({
      timed: fc.record({ items, every: time, first: time, loops: pick(1, 2) }, { requiredKeys: ['items', 'every'] }),
      stepped: fc.record({ items, speak: fc.boolean() }),
    }),
    bindings,
    layers: fc.record({ one: bindings, two: bindings }),
    feedback,
  })
  .map(inline);

/** An inverted switch is pressed at rest, a centre that has moved is not at 0, and a stick with no spring stays put. */
export const ableToRest = (profile) =>
  profile
    .replaceAll('invert: true', 'invert: false')
    .replaceAll('{ after: 100ms }', 'false')
    .replaceAll('spring: never', 'spring: 100ms');

/** What `reload other` changes to. It lacks some inputs, and reads the rest differently. */
export const OTHER_PROFILE = `
inputs: { p: { type: virtual, buttons: [a, b], axes: [x] }, q: { type: gamepad, forward: true } }
outputs: { lights: { type: ledwiz } }
controls: { p.b: { debounce: 30ms } }
bindings: { p.a: { toggle: a }, p.b: { tap: b, hold: layer.one }, p.x: gamepad.left_x }
layers: { one: { p.a: router.pause } }
feedback: { lights.1: key.a, lights.4: q.connected }
`;

/** What the router tells the engine, and no timeline can say. */
export const UNWRITTEN = {
  pause: { kind: 'pause', paused: true },
  resume: { kind: 'pause', paused: false },
  release_all: { kind: 'release_all' },
  ...Object.fromEntries(INPUTS.map((input) => [`${input} away`, { kind: 'away', input }])),
};

const LEVELS = [0, 0, 0.1, 0.52, 0.9, -0.7, 1];
/** Every line that takes one word from each list. */
const lines = (first, ...rest) =>
  rest.length === 0 ? first : first.flatMap((start) => lines(...rest).map((end) => `${start} ${end}`));
const often = (weight, choices) => ({ weight, arbitrary: pick(...choices) });

const happening = fc.oneof(
  often(18, lines(['p.a', 'p.b', 'q.a', 'q.b'], ['down', 'down', 'up', 'up', 'down initial'])),
  often(6, lines(['p.stick', 'p.eye'], LEVELS, LEVELS)),
  often(4, ['p.word pulse', 'p.wheel_up pulse', 'p.eye lost', 'q.left_x 0.6', 'q.left_x 0']),
  often(2, lines(['m.move'], [-150, -5, 40], [0, 90])),
  often(1, [
    'r.text "hi"',
    'p.stick 0.9 -1 initial',
    'm.left down',
    'm.left up',
    ...lines(['gamepad.rumble_large'], [0, 0.5]),
  ]),
  often(2, [...lines(['m', 'p', 'q'], ['disconnect', 'connect', 'connect']), 'reload']),
  often(1, [...Object.keys(UNWRITTEN), 'resume', 'resume', 'reload', 'reload other']),
);

/** The lines that put every control at rest. */
export const RESTING = [
  ...lines(['p.a', 'p.b', 'q.a', 'q.b', 'm.left'], ['up']),
  ...['p.stick 0 0', 'p.eye lost', 'q.left_x 0'],
];

/** Each step is the milliseconds since the last, and a line without its time. */
export const timelinesOf = (maxLength) =>
  fc.array(fc.tuple(pick(0, 1, 10, 40, 50, 120, 300), happening), { minLength: 1, maxLength, size: 'max' });

export const timelines = timelinesOf(50);

export function textOf(steps) {
  let time = 0;
  return steps
    .map(([gap, line]) => {
      time += gap;
      return `${time} ${line}`;
    })
    .join('\n');
}
