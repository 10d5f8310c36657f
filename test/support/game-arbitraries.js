import fc from 'fast-check';
import { stringify } from 'yaml';

const KEYS = [
  ...'bcefghijklmnopqrtuvxyz',
  'space',
  'enter',
  'tab',
  'esc',
  'shift',
  'ctrl',
  'mouse.left',
  'mouse.right',
  'gamepad.a',
  'gamepad.rt',
];
const rarely = (value) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 3 }, value);

const action = fc.record({
  form: fc.constantFrom(
    ...Array(8).fill('key'),
    'two',
    'wheel',
    'cycle',
    'macro',
    'directions',
    'directions',
    'look',
    'point',
  ),
  needs: fc.constantFrom('tap', 'tap', 'hold', 'mash'),
  variant: fc.nat(11),
  optional: rarely(fc.constant(true)),
  partner: rarely(fc.nat(20)),
});

/** No two actions of a set share a target, and only one works the mouse, so that every pair is possible. */
function setOf(entries, keys, names) {
  const [free, once] = [[...keys], new Set()];
  const take = () => free.shift();
  const first = (what) => !once.has(what) && once.add(what);
  const written = entries.map(({ form, needs, variant }) => {
    const sets = ['wasd', 'arrows', 'gamepad.left_stick', ['none', 'kp4', 'none', 'kp6']];
    if (form === 'directions' && first(variant % 4)) return { directions: sets[variant % 4] };
    const look = variant % 2 ? 'mouse' : 'gamepad.right_stick';
    if (form === 'look' && first(look)) return { look, axes: ['x', 'y', 'both'][variant % 3] };
    if (form === 'point' && first('mouse')) return { point: 'mouse' };
    if (form === 'wheel' && first('wheel')) return { do: 'mouse.wheel_up' };
    if (form === 'cycle' && first('cycle')) return { do: { cycle: [1, 2, 3] } };
    if (form === 'macro' && first('macro')) return { do: { macro: ['f1', 'f2'] } };
    return { do: form === 'two' && first('alt') ? `ralt+${take()}` : take(), needs };
  });
  const instant = (each) => each.needs === 'mash' || each.do?.macro || each.do === 'mouse.wheel_up';
  return Object.fromEntries(
    written.map((each, i) => {
      const at = entries[i].partner % written.length;
      const other = written[at];
      // Nothing that is over in an instant can be kept up while the pointer is put somewhere, or Esc beside a latched Ctrl.
      const impossible =
        !other ||
        at === i ||
        [each, other].some(({ do: key }) => /esc/.test(key)) ||
        ([each, other].some(instant) && [each, other].some(({ point }) => point));
      return [
        names[i] ?? `thing_${i}`,
        { ...each, optional: entries[i].optional, with: impossible ? undefined : [names[at] ?? `thing_${at}`] },
      ];
    }),
  );
}

export const games = fc
  .record({
    speed: fc.constantFrom(undefined, 'fast', 'steady', 'turns'),
    actions: fc.array(action, { minLength: 1, maxLength: 12, size: 'max' }),
    menus: rarely(fc.array(action, { minLength: 1, maxLength: 4 })),
    keys: fc.shuffledSubarray(KEYS, { minLength: KEYS.length }),
    names: fc.shuffledSubarray(['jump', 'fire', 'menu', 'move', 'list', 'left', 'use', 'stop', 'play']),
  })
  .map(({ speed, actions, menus, keys, names }) =>
    stringify({
      game: 'Random',
      speed,
      actions: setOf(actions, keys, names),
      menus: menus && setOf(menus, keys.toReversed(), names),
    }),
  );

const CONTROLS = [
  'me.a',
  'me.b',
  'me.c',
  'me.d',
  'me.e',
  'me.go',
  'me.left',
  'me.more',
  'me.stop',
  'me.lever',
  'me.pedal > 0.5',
  'me.stick',
  'me.other',
  'me.head.left',
  'me.head.up',
  'me.head.right',
  'me.gaze',
  'ball.move',
];

export const players = fc
  .record({
    controls: fc
      .integer({ min: 1, max: 3 })
      .chain((size) => fc.shuffledSubarray(CONTROLS, { minLength: 1, maxLength: [1, 3, 10][size - 1] })),
    shortest: fc.constantFrom(undefined, '50ms', '250ms', '600ms'),
    longest: fc.constantFrom(undefined, undefined, '600ms', '1s', '2s', '3s', '8s'),
    together: fc.constantFrom(undefined, 1, 1, 2),
    pace: fc.constantFrom(undefined, '150ms', '700ms', '2s'),
    timing: rarely(fc.constant(false)),
    morse: rarely(fc.constant(true)),
    conditioning: rarely(
      fc.constantFrom(
        { debounce: '30ms' },
        { accept_after: '150ms' },
        { cooldown: '400ms' },
        { release_after: '100ms' },
        { smooth: true, deadzone: 0.3 },
      ),
    ),
  })
  .map(({ conditioning, ...player }) =>
    stringify({
      inputs: {
        me: {
          type: 'virtual',
          buttons: [...'abcde'],
          pulses: ['go', 'left', 'more', 'stop'],
          axes: ['lever', 'pedal', 'x', 'y', 'u', 'v', 'yaw', 'pitch'],
          points: ['gaze'],
          sticks: { stick: ['x', 'y'], other: ['u', 'v'], head: ['yaw', 'pitch'] },
        },
        ball: { type: 'mouse', exclusive: true, forward: true },
      },
      controls: conditioning && { 'me.*': conditioning },
      bindings: { 'me.a': 'layer.desk', 'me.b + me.c': 'f5', 'me.stick': 'wasd', 'me.gaze': 'mouse.position' },
      layers: { desk: { 'me.b': 'f6' } },
      player,
    }),
  );
