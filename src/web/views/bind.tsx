import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Frame } from '../../service/api/events.js';
import type { ControlLayout } from '../../service/describe.js';
import { KEYS } from '../../signals/keys.js';
import { GAMEPAD_BUTTONS } from '../../signals/names.js';
import { call, profilePath } from '../api.js';
import { frameListeners, type Live, type Ready } from '../live.js';
import { Choice, Field, type Option, Panel, useOutcome } from '../parts/controls.js';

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

/** An axis must travel this far from where it stood to count as the one that the player means. */
const DELIBERATE = 0.45;

/** The button that was pressed, or the way that an axis or stick was pushed. */
function worked(
  frame: Frame,
  start: Map<string, number>,
  before: Live,
  controls: readonly ControlLayout[],
): string | undefined {
  if (frame.pressed[0]) return frame.pressed[0];
  for (const [id, value] of Object.entries(frame.raw)) {
    const earlier = before.raw[id];
    if (!Array.isArray(value) || value.length !== 1) continue;
    if (!start.has(id)) start.set(id, Array.isArray(earlier) ? earlier[0] : 0);
    const travel = value[0] - (start.get(id) ?? 0);
    if (Math.abs(travel) < DELIBERATE) continue;
    const stick = controls.find(({ axes }) => axes?.includes(id));
    if (stick)
      return `${stick.id}.${(stick.axes?.[0] === id ? ['left', 'right'] : ['up', 'down'])[Number(travel > 0)]}`;
    return travel > 0 ? `${id} > 0.5` : `${id} < -0.5`;
  }
  return undefined;
}

export function Bind({ live }: { live: Ready }): JSX.Element {
  const { layout, status } = live;
  const controls = layout.inputs
    .flatMap((input) => input.controls)
    .filter(({ kind }) => kind !== 'text' && kind !== 'motion');
  const [listening, setListening] = useState(false);
  const [control, setControl] = useState('');
  const [target, setTarget] = useState('');
  const [how, setHow] = useState('hold');
  const [time, setTime] = useState('');
  const [layer, setLayer] = useState('');
  const [outcome, run] = useOutcome();

  function choose(id: string): void {
    setControl(id);
    setTarget('');
    setListening(false);
  }

  useEffect(() => {
    if (!listening) return undefined;
    const start = new Map<string, number>();
    const listener = (frame: Frame, before: Live): void => {
      const found = worked(frame, start, before, controls);
      if (found) frameListeners.delete(listener);
      if (found) choose(found);
    };
    frameListeners.add(listener);
    return () => void frameListeners.delete(listener);
  }, [listening]);

  const whole = WHOLE[controls.find(({ id }) => id === control)?.kind ?? ''];
  const parent = controls.find(({ id }) => control.startsWith(`${id}.`) || control.startsWith(`${id} `));
  const way = WAYS.find(({ value }) => value === how);
  const chosenTime = way?.time?.includes(time) ? time : (way?.time?.[0] ?? '');
  const layers = layout.layers.filter(({ name }) => name !== '').map(({ name }) => name);
  const present = layout.layers
    .find(({ name }) => name === layer)
    ?.bindings.find((binding) => binding.control === control);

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
        <div class="row">
          <button type="button" class="primary" onClick={() => setListening(!listening)}>
            {listening ? 'Stop listening' : 'Listen for a switch'}
          </button>
          <p role="status" class="heard">
            {listening
              ? 'Press the switch, push the stick or say the word now.'
              : control && `${control}${present ? `, which now does: ${present.does}` : ''}`}
          </p>
        </div>
        {parent && (
          <button type="button" onClick={() => choose(parent.id)}>
            Use the whole of {parent.id} instead
          </button>
        )}
        <details>
          <summary>Or choose it from a list</summary>
          <Choice legend="Controls" options={controls.map(({ id }) => id)} value={control} onChoose={choose} />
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
            <button
              type="button"
              onClick={() =>
                run(() => call(profilePath(status.profile ?? '', '/undo'), {}).then(() => 'The last save was undone.'))
              }
            >
              Undo the last save
            </button>
          </div>
          {outcome}
        </Panel>
      )}
    </div>
  );
}
