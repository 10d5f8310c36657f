import { identity, type MonoTypeOperatorFunction, map, type Observable } from 'rxjs';
import type { ControlSpec, Profile } from '../../profile/model.js';
import type { Clock } from '../clock.js';
import type { Sample } from '../feed.js';
import { acceptAfter, cooldown, debounce, invert, latching, releaseAfter } from './buttons.js';
import { notch } from './notch.js';
import { DEFAULT_GRACE_MS, dwell, grace, regions } from './points.js';
import type { Edge, Gaze, Kept, Setting, StageContext } from './setting.js';
import { antiDeadzone, clamp, curve, deadzone, diagonals, gain, range, threshold } from './shaping.js';
import { jitter, recentre, smooth } from './steadying.js';
import { asStick } from './trackball.js';

/** In the order that their stages run. */
export const SETTINGS: readonly Setting[] = [
  ...[range, invert, debounce, acceptAfter, releaseAfter, cooldown, latching],
  ...[grace, recentre, jitter, smooth, deadzone, curve, gain, antiDeadzone],
  ...[diagonals, threshold, notch, asStick, regions, dwell],
];

/** Whether any press is let through or dropped by its length, or by the gap before it. */
export function filtersByTime({ inputs }: Profile): boolean {
  const controls = [...inputs.values()].flatMap((input) => [...input.controls.values()]);
  return controls.some(({ settings }) =>
    [debounce, acceptAfter, releaseAfter, cooldown].some(({ name }) => settings[name]),
  );
}

export function stageContext(control: ControlSpec, clock: Clock, kept: Kept): StageContext {
  return {
    kept,
    clock,
    control,
    ignored: (outcome) => clock.detail({ kind: 'press', control: control.id, outcome, ignored: true }),
  };
}

/** The settings whose stages run. A setting of 0 or false turns its stage off, except a gain. */
const inForce = (settings: ControlSpec['settings']): Setting[] =>
  SETTINGS.filter((setting) => settings[setting.name] || (settings[setting.name] === 0 && setting === gain));

function chain<T>(
  settings: ControlSpec['settings'],
  stageOf: (setting: Setting, value: unknown) => MonoTypeOperatorFunction<T> | undefined,
): MonoTypeOperatorFunction<T> {
  const stages = inForce(settings).map((setting) => stageOf(setting, settings[setting.name]) ?? identity);
  return (source) => stages.reduce((stream: Observable<T>, next) => next(stream), source);
}

export function conditionEdges(context: StageContext): MonoTypeOperatorFunction<Edge> {
  const { control } = context;
  return chain(control.settings, (setting, value) => setting.edges?.(value, context));
}

export function conditionSamples(context: StageContext): MonoTypeOperatorFunction<Sample> {
  const { control } = context;
  const stages = chain<Sample>(control.settings, (setting, value) => setting.samples?.(value, context));
  const clamped =
    control.kind === 'axis' && !control.settings.range ? map(({ x }: Sample) => ({ x: clamp(x), y: 0 })) : identity;
  return (source) => stages(clamped(source));
}

export function conditionGaze(context: StageContext): MonoTypeOperatorFunction<Gaze> {
  const { control } = context;
  return chain({ grace: DEFAULT_GRACE_MS, ...control.settings }, (setting, value) => setting.gaze?.(value, context));
}
