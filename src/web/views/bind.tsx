import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { KEYS } from '../../signals/keys.js';
import { GAMEPAD_BUTTONS } from '../../signals/names.js';
import { call, profilePath } from '../api.js';
import type { Ready } from '../live.js';
import { Choice, Field, type Option, Panel, useOutcome } from '../parts/controls.js';
import { Listen } from '../parts/listen.js';
import { Undo } from '../parts/undo.js';

const COMMON = [
  'space',
  'enter',
  'esc',
  'tab',
  'shift',
  'ctrl',
  'w',
  'a',
  's',
  'd',
  'e',
  'up',
  'down',
  'left',
  'right',
  'mouse.left',
  'mouse.right',
];
const OTHERS = [
  ...[
    'mouse.middle',
    'mouse.wheel_up',
    'mouse.wheel_down',
    ...GAMEPAD_BUTTONS.map((name) => `gamepad.${name}`),
    'gamepad.lt',
    'gamepad.rt',
  ],
  ...[
    'router.pause',
    'router.release_all',
    'none',
    ...KEYS.map(({ name }) => name)
      .filter((name) => !COMMON.includes(name))
      .sort(),
  ],
];

const WHOLE: Readonly<Record<string, readonly Option[]>> = {
  stick: [
    { value: 'wasd', label: 'Walk with W A S D' },
    { value: 'arrows', label: 'Arrow keys' },
    { value: 'pointer', label: 'Move the pointer' },
    { value: 'gamepad.left_stick', label: "A gamepad's left stick" },
    { value: 'gamepad.right_stick', label: "A gamepad's right stick" },
  ],
  axis: ['left_x', 'left_y', 'right_x', 'right_y', 'lt', 'rt'].map((name) => ({ value: `gamepad.${name}` })),
  point: [{ value: 'mouse.position', label: 'Move the pointer there' }],
};

const WAYS: readonly (Option & { action(target: string, time: string): unknown; time?: readonly string[] })[] = [
  { value: 'hold', label: 'Hold', hint: 'down while you press', action: (target) => target },
  { value: 'latch', label: 'Latch', hint: 'one press on, one off', action: (toggle) => ({ toggle }) },
  {
    value: 'repeat',
    label: 'Repeat',
    hint: 'taps while you press',
    time: ['100ms', '200ms', '500ms', '1s'],
    action: (turbo, every) => ({ turbo, every }),
  },
  {
    value: 'timed',
    label: 'Timed',
    hint: 'down for a set time',
    time: ['500ms', '250ms', '1s', '3s'],
    action: (press, time) => ({ press, for: time }),
  },
  { value: 'sticky', label: 'Sticky', hint: 'down for your next press', action: (sticky) => ({ sticky }) },
];

export function Bind({ live }: { live: Ready }): JSX.Element {
  const { layout, status } = live;
  const declared = layout.inputs.flatMap((input) => input.controls);
  const controls = declared.filter(({ kind }) => kind !== 'text' && kind !== 'motion');
  // Regions, and whatever else is bound though no device declares it: a dwell, a threshold, a direction or a chord.
  const choices = [
    ...new Set([
      ...controls.flatMap(({ id, regions = {} }) => [id, ...Object.keys(regions).map((name) => `${id}.${name}`)]),
      ...layout.layers
        .flatMap(({ bindings }) => bindings.map((binding) => binding.control))
        .filter((name) => !declared.some(({ id }) => id === name)),
    ]),
  ];
  const [control, setControl] = useState('');
  const [target, setTarget] = useState('');
  const [how, setHow] = useState('hold');
  const [time, setTime] = useState('');
  const [layer, setLayer] = useState('');
  const [outcome, run] = useOutcome();

  function choose(id: string): void {
    setControl(id);
    setTarget('');
  }

  const whole = WHOLE[controls.find(({ id }) => id === control)?.kind ?? ''];
  const parent = control.includes(' + ')
    ? undefined
    : controls.find(({ id }) => control.startsWith(`${id}.`) || control.startsWith(`${id} `));
  const way = WAYS.find(({ value }) => value === how);
  const chosenTime = way?.time?.includes(time) ? time : (way?.time?.[0] ?? '');
  const layers = layout.layers.filter(({ name }) => name !== '').map(({ name }) => name);
  const bindings = layout.layers.find(({ name }) => name === layer)?.bindings;
  const present = bindings?.find((binding) => binding.control === control);
  const parentDoes = bindings?.find((binding) => binding.control === parent?.id)?.does;

  async function save(): Promise<string> {
    if (target.trim() === '') throw new Error('Choose what it should do first.');
    const value = whole ? (target === 'pointer' ? { pointer: 1000 } : target) : way?.action(target.trim(), chosenTime);
    await call(profilePath(status.profile ?? '', '/edit'), {
      edits: [{ path: layer ? ['layers', layer, control] : ['bindings', control], value }],
    });
    return `Saved. Try ${control} now.`;
  }

  return (
    <div class="narrow">
      <Panel title="1. Which switch?">
        <Listen controls={controls} choices={choices} chosen={control} onHear={choose}>
          {control && `${control}${present ? `, which now does: ${present.does}` : ''}`}
          {!present && parentDoes && `. The whole of ${parent?.id} also does: ${parentDoes}`}
        </Listen>
        {parent && (
          <button type="button" onClick={() => choose(parent.id)}>
            Use the whole of {parent.id} instead
          </button>
        )}
        <details>
          <summary>Or choose it from a list</summary>
          <Choice legend="Controls" options={choices} value={control} onChoose={choose} />
        </details>
      </Panel>
      {control && (
        <Panel title="2. What should it do?">
          <Choice
            legend={whole ? 'Choose one' : 'Common keys'}
            options={whole ?? [...COMMON, ...layers.map((name) => `layer.${name}`)]}
            value={target}
            onChoose={setTarget}
          />
          {!whole && (
            <>
              <details>
                <summary>More keys, gamepad buttons and actions</summary>
                <Choice legend="All others" options={OTHERS} value={target} onChoose={setTarget} />
              </details>
              <Field label="Or type it" hint="Join keys with +, as in ctrl+s." value={target} onChange={setTarget} />
            </>
          )}
        </Panel>
      )}
      {control && (
        <Panel title="3. How?">
          {!whole && <Choice legend="When you press" options={WAYS} value={how} onChoose={setHow} />}
          {!whole && way?.time && (
            <Choice
              legend={how === 'repeat' ? 'Every' : 'For'}
              options={way.time}
              value={chosenTime}
              onChoose={setTime}
            />
          )}
          {layers.length > 0 && (
            <Choice
              legend="In which layer"
              options={[{ value: '', label: 'Always' }, ...layers]}
              value={layer}
              onChoose={setLayer}
            />
          )}
          <div class="row">
            <button type="button" class="primary" onClick={() => run(save)}>
              Save
            </button>
            <Undo profile={status.profile} run={run} />
          </div>
          {outcome}
        </Panel>
      )}
    </div>
  );
}
