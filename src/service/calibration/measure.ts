import type { Edit } from '../../profile/edit.js';
import type { ControlSpec, InputSpec, Profile } from '../../profile/model.js';
import type { InputEvent } from '../../signals/events.js';

export interface Observation {
  /** Milliseconds from the start. */
  readonly time: number;
  readonly input: string;
  /** An input is connected until it is said not to be. */
  readonly event: InputEvent | { readonly kind: 'connection'; readonly connected: boolean };
}

export interface Proposal {
  readonly control: string;
  /** What was measured, for people. */
  readonly measured: string;
  readonly settings: Readonly<Record<string, unknown>>;
}

export interface Calibration {
  readonly proposals: readonly Proposal[];
  readonly edits: readonly Edit[];
}

interface Reading {
  readonly time: number;
  readonly value: number;
}

interface Reach {
  readonly range: [number, number, number];
  /** How far it wanders at rest, and from one report to the next, as fractions of its shorter side. */
  readonly tremor: number;
  readonly noise: number;
  readonly oneWay: boolean;
}

/** No one presses and releases on purpose this quickly. */
const BOUNCE_MS = 35;
/** Less than this is a knock, not a movement. */
const LEAST_TRAVEL = 0.05;
/** The ends are set a little inside the furthest reach, which is a strain to repeat. */
const COMFORT = 0.95;
/** An axis that goes further is in its own units, and needs a range whatever it is. */
const SWITCH_REACH = 1.5;

const round = (value: number, places = 3): number => Number(value.toFixed(places)) || 0;
const roundUp = (value: number): number => Math.ceil(value * 100 - 1e-9) / 100;
const percentile = (values: readonly number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.round((values.length - 1) * share)] ?? 0;

/** The value every 10 ms, since a device that reports only changes says nothing while it is still. */
function resample(readings: readonly Reading[], from: number, to: number): number[] {
  const values: number[] = [];
  let next = 0;
  let value = readings[0] && readings[0].time < to ? readings[0].value : 0;
  for (let time = from; time < to; time += 10) {
    for (; (readings[next]?.time ?? Number.POSITIVE_INFINITY) <= time; next++) value = readings[next]?.value ?? 0;
    values.push(value);
  }
  return values;
}

function reachOf(readings: readonly Reading[], restMs: number): Reach | undefined {
  const resting = resample(readings, 0, restMs);
  const rest = percentile(resting, 0.5);
  const wander = percentile(
    resting.map((value) => Math.abs(value - rest)),
    0.99,
  );
  const moving = readings.filter(({ time }) => time >= restMs).map(({ value }) => value);
  // With plenty of readings, the furthest one in a hundred is left out as a spasm.
  const [low, high] = [percentile(moving, 0.01), percentile(moving, 0.99)];
  const [below = 0, above = 0] = [rest - low, high - rest].map((travel) =>
    travel > Math.max(LEAST_TRAVEL, wander * 3) ? travel * COMFORT : 0,
  );
  const side = Math.min(...[below, above].filter(Boolean));
  if (moving.length === 0 || !Number.isFinite(side)) return undefined;
  const still = readings.filter(({ time }) => time < restMs).map(({ value }) => value);
  const steps = still.slice(1).map((value, i) => Math.abs(value - (still[i] ?? 0)));
  return {
    // A side that was not tried is given the other's reach. With none, the player could never go that way.
    range: [round(rest - (below || above)), round(rest), round(rest + (above || below))],
    oneWay: !below || !above,
    tremor: wander / side,
    noise: percentile(steps, 0.9) / side,
  };
}

/** Whether an axis only jumped between two or three places, as a transmitter's switches do. */
function isSwitch(readings: readonly Reading[]): boolean {
  const places: number[] = [];
  for (const { value } of readings) {
    if (places.some((place) => Math.abs(value - place) < LEAST_TRAVEL)) continue;
    if (Math.abs(value) > SWITCH_REACH || places.push(value) > 3) return false;
  }
  return places.length > 1;
}

const deadzoneFor = (tremor: number): number => Math.min(0.6, roundUp(tremor * 1.25 + 0.02));
const percent = (share: number): string => `${Math.round(share * 100)}%`;

function proposeAxis(control: ControlSpec, { range, tremor, noise, oneWay }: Reach, inStick: boolean): Proposal {
  const settings = {
    range,
    ...(noise >= 0.005 && { jitter: Math.min(0.2, roundUp(noise)) }),
    ...(!inStick && { deadzone: deadzoneFor(tremor), gain: 1 }),
  };
  return {
    control: control.id,
    measured: `rests at ${range[1]} and ${oneWay ? 'moved only one way, so both are set alike,' : 'reaches'} from ${range[0]} to ${range[2]}; tremor ${percent(tremor)}`,
    settings,
  };
}

/** A stick whose diagonals fall short of its straight reach gets the gain that makes them up. */
function proposeStick(
  stick: ControlSpec,
  parts: readonly [Reach, Reach],
  readings: readonly (readonly Reading[])[],
  restMs: number,
): Proposal {
  const end = Math.max(...readings.map((each) => each.at(-1)?.time ?? 0)) + 10;
  const [xs = [], ys = []] = parts.map(({ range: [min, rest, max] }, i) =>
    resample(readings[i] ?? [], restMs, end).map(
      (value) => (value - rest) / (value >= rest ? max - rest : rest - min) || 0,
    ),
  );
  const furthest = new Map<number, number>();
  xs.forEach((x, i) => {
    const y = ys[i] ?? 0;
    const sector = (Math.round(Math.atan2(y, x) / (Math.PI / 4)) + 8) % 8;
    furthest.set(sector, Math.max(furthest.get(sector) ?? 0, Math.min(1, Math.hypot(x, y))));
  });
  const tremor = Math.hypot(parts[0].tremor, parts[1].tremor);
  const deadzone = deadzoneFor(tremor);
  const weakest = Math.min(1, ...[...furthest.values()].filter((length) => length > Math.max(0.5, deadzone * 1.5)));
  const gain = Math.min(2, round((1 - deadzone) / (weakest - deadzone), 2));
  return {
    control: stick.id,
    measured: `tremor ${percent(tremor)}; its weakest direction reaches ${percent(weakest)}`,
    settings: { deadzone, gain },
  };
}

function proposeButton(control: ControlSpec, readings: readonly Reading[]): Proposal | undefined {
  let [longest, start, bounces] = [0, Number.NEGATIVE_INFINITY, 0];
  const changes = readings.filter(({ value }, i) => value !== (readings[i - 1]?.value ?? 0));
  changes.forEach(({ time }, i) => {
    if (time - (changes[i - 1]?.time ?? Number.NEGATIVE_INFINITY) > BOUNCE_MS) start = time;
    else bounces++;
    longest = Math.max(longest, time - start);
  });
  if (changes.length === 0) return undefined;
  if (bounces === 0) return { control: control.id, measured: 'does not bounce', settings: {} };
  const debounce = Math.min(150, Math.ceil((longest * 1.25 + 5) / 5) * 5);
  return {
    control: control.id,
    measured: `bounces for up to ${Math.ceil(longest)} ms`,
    settings: { debounce: `${debounce}ms` },
  };
}

function calibrateInput(input: InputSpec, observations: readonly Observation[], restMs: number): Proposal[] {
  const readings = new Map<string, Reading[]>();
  const note = (name: string, time: number, value: number): unknown =>
    readings.get(name)?.push({ time, value }) ?? readings.set(name, [{ time, value }]);
  for (const { time, event } of observations) {
    if (event.kind === 'button' && (!event.initial || event.down)) note(event.control, time, Number(event.down));
    else if (event.kind === 'axes') for (const [name, value] of Object.entries(event.values)) note(name, time, value);
  }
  const controls = [...input.controls.values()];
  const of = ({ name }: ControlSpec): Reading[] => readings.get(name) ?? [];
  const link = observations.findLast(({ time, event }) => event.kind === 'connection' && time < restMs)?.event;
  const missedRest = link?.kind === 'connection' && !link.connected;
  const broke = observations.some(
    ({ time, event }) => event.kind === 'connection' && !event.connected && time >= restMs,
  );
  const caution = broke ? `. ${input.name} was disconnected during the movement, so the reach may be too short` : '';
  /** A wrong resting place would hold the axis over for good, or put one end of a switch out of reach. */
  const whyNot = (axis: ControlSpec): string | undefined => {
    if (missedRest) return `left alone, because ${input.name} was not connected during the rest. Measure it again`;
    const hasThreshold = controls.some(({ derived }) => derived?.of === axis);
    return hasThreshold && isSwitch(of(axis)) ? 'is a switch, and is left alone' : undefined;
  };
  const axes = controls.filter((control) => control.kind === 'axis' && of(control).length > 0);
  const reaches = new Map(axes.map((axis) => [axis, whyNot(axis) ? undefined : reachOf(of(axis), restMs)]));
  const sticks = controls.filter(({ axes }) => axes?.every((axis) => reaches.get(axis)));
  return controls.flatMap((control) => {
    const reason = reaches.has(control) && whyNot(control);
    if (reason) return { control: control.id, measured: reason, settings: {} };
    const reach = reaches.get(control);
    if (reach) {
      const inStick = sticks.some(({ axes }) => axes?.includes(control));
      const proposal = proposeAxis(control, reach, inStick);
      return { ...proposal, measured: proposal.measured + caution };
    }
    const [x, y] = control.axes?.map((axis) => reaches.get(axis)) ?? [];
    if (x && y) return proposeStick(control, [x, y], control.axes?.map(of) ?? [], restMs);
    return (control.kind === 'button' && proposeButton(control, of(control))) || [];
  });
}

/** Proposes settings from a player resting for `restMs` and then moving. A control that did not move is left alone. */
export function calibrate(profile: Profile, observations: readonly Observation[], restMs: number): Calibration {
  const proposals = [...profile.inputs.values()].flatMap((input) =>
    calibrateInput(
      input,
      observations.filter((each) => each.input === input.name),
      restMs,
    ),
  );
  const edits = proposals.flatMap(({ control, settings }) =>
    Object.entries(settings).map(([name, value]) => ({ path: ['controls', control, name], value })),
  );
  return { proposals, edits };
}
