import type { JSX } from 'preact';
import type { ControlLayout } from '../../service/describe.js';
import type { Live } from '../live.js';

// Throughout, a ring is what the device reports and a solid mark is what is left after the settings have been applied.

interface Props {
  readonly control: ControlLayout;
  readonly live: Live;
}

const numbers = (value: unknown): readonly number[] => (Array.isArray(value) ? value : []);
const limit = (value = 0, least = -1): number => Math.max(least, Math.min(1, value));
const shown = (values: readonly number[]): string => values.map((value) => value.toFixed(2)).join(', ');

export function ButtonGauge({ control, live }: Props): JSX.Element {
  // A word is over in an instant, so the last one heard stays lit.
  const heard = control.kind === 'pulse' && live.happenings[0]?.control === control.id;
  const [raw, clean] = [heard || live.raw[control.id] === true, heard || live.values[control.id] === true];
  return (
    <li class={`lamp${raw ? ' raw' : ''}${clean ? ' clean' : ''}`}>
      <span class="bulb" role="img" aria-label={clean ? 'pressed' : raw ? 'pressed, but not counted' : 'at rest'} />
      {control.label}
    </li>
  );
}

function Gauge({
  control,
  raw,
  clean,
  box,
  children,
}: {
  control: ControlLayout;
  raw: string;
  clean: string;
  box: string;
  children: JSX.Element;
}): JSX.Element {
  return (
    <figure class={`gauge ${control.kind}`}>
      <svg viewBox={box} role="img" aria-label={`you are at ${raw}, which counts as ${clean}`}>
        {children}
      </svg>
      <figcaption>{control.label}</figcaption>
    </figure>
  );
}

function Marks({ raw, clean }: { raw?: readonly number[]; clean?: readonly number[] }): JSX.Element {
  return (
    <g>
      {clean && <circle class="clean" cx={clean[0]} cy={clean[1]} r="6" />}
      {raw && <circle class="raw" cx={raw[0]} cy={raw[1]} r="9" />}
    </g>
  );
}

export function StickGauge({ control, live }: Props): JSX.Element {
  const raw = (control.axes ?? []).map((axis) => numbers(live.raw[axis])[0] ?? 0);
  const [x = 0, y = 0] = numbers(live.values[control.id]);
  const place = (values: readonly number[]): number[] => values.map((value) => limit(value) * 50);
  return (
    <Gauge control={control} raw={shown(raw)} clean={shown([x, y])} box="-62 -62 124 124">
      <g>
        <circle class="track" r="52" />
        <path class="grid" d="M-52 0H52M0 -52V52" />
        <Marks raw={place(raw)} clean={place([x, y])} />
      </g>
    </Gauge>
  );
}

export function AxisGauge({ control, live }: Props): JSX.Element {
  const [raw = 0, clean = 0] = [live.raw, live.values].map((values) => numbers(values[control.id])[0]);
  return (
    <Gauge control={control} raw={shown([raw])} clean={shown([clean])} box="-82 -12 164 24">
      <g>
        <rect class="track" x="-76" y="-6" width="152" height="12" rx="6" />
        <path class="grid" d="M0 -10V10" />
        <Marks raw={[limit(raw) * 70, 0]} clean={[limit(clean) * 70, 0]} />
      </g>
    </Gauge>
  );
}

export function PointGauge({ control, live }: Props): JSX.Element {
  const [raw = [], clean = []] = [live.raw, live.values].map((values) => numbers(values[control.id]));
  const place = ([x, y]: readonly number[]): number[] | undefined =>
    x === undefined ? undefined : [limit(x, 0) * 320, limit(y, 0) * 180];
  return (
    <Gauge control={control} raw={shown(raw) || 'lost'} clean={shown(clean) || 'lost'} box="-10 -10 340 200">
      <g>
        <rect class="track" width="320" height="180" rx="6" />
        {Object.entries(control.regions ?? {}).map(([name, [x, y, width, height]]) => (
          <rect
            key={name}
            class={live.values[`${control.id}.${name}`] ? 'region on' : 'region'}
            x={x * 320}
            y={y * 180}
            width={width * 320}
            height={height * 180}
          />
        ))}
        <Marks raw={place(raw)} clean={place(clean)} />
      </g>
    </Gauge>
  );
}
