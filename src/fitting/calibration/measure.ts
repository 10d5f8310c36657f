import { sideUses } from '../../engine/axis-traps.js';
import type { Edit } from '../../profile/edit.js';
import type { ControlSpec, InputSpec, Profile } from '../../profile/model.js';
import type { InputEvent } from '../../signals/events.js';
import { measurePlayer } from './abilities.js';
import { partsWorked } from './parts.js';
import { measureSwitch, type Reading, type Span } from './switches.js';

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
  /** What to list under `player:` in place of a stick or an axis that went only some of its ways. */
  readonly parts: Readonly<Record<string, readonly string[]>>;
}

/** With a switch's meant presses, or the ways that an axis went. */
type Seen = Proposal & { readonly presses?: readonly Span[]; readonly sides?: readonly number[] };

interface Reach {
  readonly range: [number, number, number];
  /** How far it wanders at rest, and from one report to the next, as fractions of its shorter side. */
  readonly tremor: number;
  readonly noise: number;
  /** 1 or -1 if it moved only up or only down. */
  readonly oneWay: number;
}

/** Less than this is a knock, not a movement. */
const LEAST_TRAVEL = 0.05;
/** The ends are set a little inside the furthest reach, which is a strain to repeat. */
const COMFORT = 0.95;
/** An axis that goes further is in its own units, and needs a range whatever it is. */
const SWITCH_REACH = 1.5;
/** An axis that rests above this is a pedal or lever at its top. */
const TOP = 0.75;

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
    oneWay: Math.sign(above) - Math.sign(below),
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

/** Whether an axis that moves only one way, such as a pedal, must be inverted to reach what is bound to it. */
function inversionFor(axis: ControlSpec, { range: [, rest], oneWay }: Reach, profile: Profile): boolean | undefined {
  const sides = new Set(sideUses(profile, axis).map(({ side }) => side));
  const inStick = [...(profile.inputs.get(axis.input)?.controls.values() ?? [])].some(({ axes }) =>
    axes?.includes(axis),
  );
  const [wanted] = sides.size === 0 && !inStick && rest >= TOP && oneWay < 0 ? [1] : sides;
  if (oneWay === 0 || wanted === undefined || sides.size > 1) return undefined;
  const invert = wanted !== oneWay;
  return invert === Boolean(axis.settings.invert) ? undefined : invert;
}

function proposeAxis(control: ControlSpec, reach: Reach, inStick: boolean, profile: Profile): Seen {
  const { range, tremor, noise, oneWay } = reach;
  const invert = inversionFor(control, reach, profile);
  const settings = {
    range,
    ...(invert !== undefined && { invert }),
    ...(noise >= 0.005 && { jitter: Math.min(0.2, roundUp(noise)) }),
    ...(!inStick && { deadzone: deadzoneFor(tremor), gain: 1 }),
  };
  return {
    control: control.id,
    measured: `rests at ${range[1]} and ${oneWay ? 'moved only one way, so both are set alike,' : 'reaches'} from ${range[0]} to ${range[2]}; tremor ${percent(tremor)}${invert === undefined ? '' : '; it runs backwards, and is turned round'}`,
    settings,
    sides: oneWay === 0 ? [-1, 1] : [(invert ?? control.settings.invert) ? -oneWay : oneWay],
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

function calibrateInput(
  input: InputSpec,
  observations: readonly Observation[],
  restMs: number,
  profile: Profile,
): Seen[] {
  const readings = new Map<string, Reading[]>();
  const note = (name: string, time: number, value: number): unknown =>
    readings.get(name)?.push({ time, value }) ?? readings.set(name, [{ time, value }]);
  for (const { time, event } of observations) {
    if (event.kind === 'button') {
      const down = event.down !== Boolean(input.controls.get(event.control)?.settings.invert);
      if (!event.initial || down) note(event.control, time, Number(down));
    } else if (event.kind === 'axes') for (const [name, value] of Object.entries(event.values)) note(name, time, value);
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
    const thresholds = controls.flatMap(({ derived }) =>
      derived?.kind === 'threshold' && derived.of === axis ? derived : [],
    );
    if (thresholds.length > 0 && isSwitch(of(axis))) return 'is a switch, and is left alone';
    const rest = axis.settings.range ? 0 : percentile(resample(of(axis), 0, restMs), 0.5);
    const held = thresholds.find(({ above, at }) => (above ? rest <= at && at < 0 : rest >= at && at > 0));
    return (
      held &&
      `left alone, because "${axis.id} ${held.above ? '>' : '<'} ${held.at}" would then be held at rest. Bind "${axis.id} > 0.5" instead, and measure it again`
    );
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
      const proposal = proposeAxis(control, reach, inStick, profile);
      return { ...proposal, measured: proposal.measured + caution };
    }
    const [x, y] = control.axes?.map((axis) => reaches.get(axis)) ?? [];
    if (x && y) return proposeStick(control, [x, y], control.axes?.map(of) ?? [], restMs);
    const found = control.kind === 'button' && measureSwitch(of(control), restMs);
    return found ? { control: control.id, ...found } : [];
  });
}

/** Stands for a control in the proposal that is about the player as a whole. */
export const PLAYER = 'player';

/** The controls that moved: sticks, and then the rest, the most pressed first. */
function workedOf(seen: readonly Seen[], { inputs }: Profile): string[] {
  const moved = seen.filter(({ presses, settings }) => presses?.length ?? Object.keys(settings).length);
  const all = [...inputs.values()].flatMap(({ controls }) => [...controls.values()]);
  const sticks = all.filter(({ id, axes }) => axes && moved.some(({ control }) => control === id));
  const inSticks = sticks.flatMap(({ id, axes = [] }) => [id, ...axes.map((axis) => axis.id)]);
  const rest = moved.filter(({ control }) => !inSticks.includes(control));
  return [
    ...sticks.map(({ id }) => id),
    ...rest.sort((a, b) => (b.presses?.length ?? 0) - (a.presses?.length ?? 0)).map(({ control }) => control),
  ];
}

/** Proposes settings from a player resting for `restMs` and then moving. A control that did not move is left alone. */
export function calibrate(profile: Profile, observations: readonly Observation[], restMs: number): Calibration {
  const seen = [...profile.inputs.values()].flatMap((input) =>
    calibrateInput(
      input,
      observations.filter((each) => each.input === input.name),
      restMs,
      profile,
    ),
  );
  const proposals: Proposal[] = seen.map(({ presses: _, sides: __, ...proposal }) => proposal);
  const edits = proposals.flatMap(({ control, settings }) =>
    Object.entries(settings).map(([name, value]) => ({ path: ['controls', control, name], value })),
  );
  const parts = partsWorked(profile, ({ id }) => seen.find(({ control }) => control === id)?.sides ?? []);
  const player = measurePlayer(
    seen.flatMap(({ presses = [] }) => presses),
    workedOf(seen, profile).flatMap((id) => parts[id] ?? id),
    profile.player,
  );
  if (!player) return { proposals, edits, parts };
  const told = Object.entries(player.settings).map(([name, value]) => ({ path: [PLAYER, name], value }));
  return { proposals: [...proposals, { control: PLAYER, ...player }], edits: [...edits, ...told], parts };
}
