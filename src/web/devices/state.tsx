import type { JSX } from 'preact';
import type { ControlLayout } from '../../service/describe.js';
import type { DeviceStatus } from '../../service/status-shape.js';
import type { Ready } from '../live.js';
import { AxisGauge, ButtonGauge, PointGauge, StickGauge } from '../parts/gauges.js';
import { Icon } from '../parts/icon.js';
import { Switches } from '../parts/switches.js';
import { forPage } from '../words/messages.js';

/** A keyboard or a joystick declares a hundred controls. Past this many, only those in use are drawn. */
const SHOW_ALL_UP_TO = 26;

const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium' });

export const HEALTH = {
  connected: 'Working',
  connecting: 'Connecting',
  missing: 'Not found',
  'no-permission': 'Not allowed',
  failed: 'Not working',
};

export function Health({ device }: { device: DeviceStatus | undefined }): JSX.Element {
  if (!device) return <p class="muted">It is not in use just now.</p>;
  const { state, message } = device;
  return (
    <p class="health">
      <span class={`badge ${state}`}>
        <Icon name={state === 'connected' ? 'tick' : state === 'connecting' ? 'plug' : 'warning'} /> {HEALTH[state]}
      </span>{' '}
      {forPage(message)}
    </p>
  );
}

/** An input's controls as they move. */
export function Gauges({ name, live }: { name: string; live: Ready }): JSX.Element | null {
  const input = live.layout.inputs.find((each) => each.name === name);
  if (!input || !live.status.devices.some((each) => each.name === name && each.state === 'connected')) return null;
  const inUse = ({ id, bound, axes }: ControlLayout): boolean =>
    bound || live.seen.has(id) || [id, ...(axes ?? [])].some((each) => Array.isArray(live.raw[each]));
  const controls = input.controls.filter((control) => input.controls.length <= SHOW_ALL_UP_TO || inUse(control));
  const inSticks = controls.flatMap(({ axes }) => axes ?? []);
  const of = (...kinds: string[]): ControlLayout[] =>
    controls.filter((control) => kinds.includes(control.kind) && !inSticks.includes(control.id));
  const gauges = [
    ...of('stick').map((control) => <StickGauge key={control.id} control={control} live={live} />),
    ...of('point').map((control) => <PointGauge key={control.id} control={control} live={live} />),
    ...of('axis').map((control) => <AxisGauge key={control.id} control={control} live={live} />),
  ];
  return (
    <>
      {input.type === 'virtual' && (
        <div class="row">
          {input.controls.map((control) => (
            <Switches key={control.id} control={control} />
          ))}
        </div>
      )}
      {gauges.length > 0 && <div class="gauges">{gauges}</div>}
      <ul class="lamps">
        {of('button', 'pulse').map((control) => (
          <ButtonGauge key={control.id} control={control} live={live} />
        ))}
      </ul>
    </>
  );
}

/** What became of each recent press, and why any was ignored. */
export function Presses({ live: { happenings, layout }, input }: { live: Ready; input?: string }): JSX.Element {
  const controls = layout.inputs.flatMap((each) => each.controls);
  const shown = happenings.filter(({ control }) => input === undefined || control.startsWith(`${input}.`)).slice(0, 6);
  const nameOf = (ids: string): string =>
    ids
      .split(' + ')
      .map(
        (id) =>
          controls.find((each) => each.id === id)?.label ?? id.replace(/^[^.]*\.|[<>].*/g, '').replace(/[._]/g, ' '),
      )
      .join(' + ');
  if (shown.length === 0) return <p class="muted">Press something to see what becomes of it.</p>;
  return (
    <ol class="timeline">
      {shown.map(({ key, time, control, outcome, ignored }) => (
        <li key={key} class={ignored ? 'ignored' : undefined}>
          <small>{CLOCK.format(time)}</small>
          <span>
            <strong>{nameOf(control)}</strong> {ignored ? 'was ignored.' : '→'} {outcome}
          </span>
        </li>
      ))}
    </ol>
  );
}
