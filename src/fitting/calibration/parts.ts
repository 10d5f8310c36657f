import type { ControlSpec, Profile } from '../../profile/model.js';
import { pushOf, sidesOf } from '../sides.js';

/** Which ways from rest an axis went, once conditioned: 1, -1, both or neither. */
export type Went = (axis: ControlSpec) => readonly number[];

function partsOf(control: ControlSpec, went: Went, profile: Profile): string[] {
  const { id, kind, axes } = control;
  if (kind === 'axis') {
    const [side, ...more] = went(control);
    // A trigger is known to go one way only.
    const isTrigger = !control.settings.range && sidesOf(control, profile).length === 1;
    return side === undefined || more.length > 0 || isTrigger ? [] : [pushOf(id, side)];
  }
  if (!axes) return [];
  const [x, y] = axes;
  const ways = [
    ...went(y).map((side) => (side > 0 ? 'down' : 'up')),
    ...went(x).map((side) => (side > 0 ? 'right' : 'left')),
  ];
  return ways.length === 4 ? [] : ways.map((way) => `${id}.${way}`);
}

/**
 * For each stick or axis that went only some of its ways, those ways as `player:` lists them. Listed whole, it would be
 * given things to do that the player cannot.
 */
export function partsWorked(profile: Profile, went: Went): Record<string, string[]> {
  const all = [...profile.inputs.values()].flatMap(({ controls }) => [...controls.values()]);
  const parts = all.map((control) => [control.id, partsOf(control, went, profile)] as const);
  return Object.fromEntries(parts.filter(([, ways]) => ways.length > 0));
}
