import { scaleSides } from '../engine/conditioning/shaping.js';
import { originOf } from '../profile/controls.js';
import type { ControlSpec, Profile } from '../profile/model.js';
import { GAMEPAD_TRIGGERS } from '../signals/names.js';

/** An axis pushed to one side, as a profile writes that button. */
export const pushOf = (axis: string, side: number): string => `${axis} ${side > 0 ? '> 0.5' : '< -0.5'}`;

/** Which ways from rest the player can take an axis that they have listed, whole or by a threshold: 1, -1 or both. */
export function sidesOf(listed: ControlSpec, profile: Profile): number[] {
  if (listed.derived?.kind === 'threshold') return [listed.derived.above ? 1 : -1];
  const axis = originOf(listed);
  const { range, invert } = axis.settings as { range?: [number, number, number]; invert?: boolean };
  const isTrigger =
    profile.inputs.get(axis.input)?.driver.type === 'gamepad' && GAMEPAD_TRIGGERS.some((name) => name === axis.name);
  const [least = 0, most = 1] = isTrigger ? [] : [range?.[0] ?? -1, range?.[2] ?? 1];
  const ends = [least, most].map((end) => (range ? scaleSides(end, range) : end) * (invert ? -1 : 1));
  return [1, -1].filter((side) => ends.some((end) => end * side > 0));
}
