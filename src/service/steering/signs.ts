import type { Effect } from '../../engine/effects.js';
import { flatten, type Game, type Move, WAYS, wayOf } from '../../profile/model.js';

// A sign is what a game would get, coarsely: `key.space`, `gamepad.left_x-`, `mouse.move.left` or `mouse.position`.

const ofLevel = (name: string, value: number): string => (value < 0 ? `${name}-` : name);

export function signsOf(effect: Effect): string[] {
  if (effect.kind === 'paused') return effect.paused ? ['router.pause'] : [];
  if (effect.kind !== 'output' || !/^(key|mouse|gamepad)\./.test(effect.name)) return [];
  const { name, event } = effect;
  if (event.kind === 'button') return event.down ? [name] : [];
  if (event.kind === 'level') return Math.abs(event.value) > 0.2 ? [ofLevel(name, event.value)] : [];
  if (event.kind !== 'motion') return [name];
  return [`${name}.${wayOf(event.dx, event.dy)}`];
}

function signsOfMove({ action, needs, way }: Move): string[] {
  if (needs === 'point') return ['mouse.position', ...WAYS.map((each) => `mouse.move.${each}`)];
  const holds = flatten(action).flatMap((part) => part.holds.slice(-1));
  return holds.length > 0 ? holds.map(({ target, value }) => ofLevel(target.name, value)) : [`mouse.move.${way}`];
}

/** The signs that show each of a game's moves to have been made, by its label. Those of its menus are left out. */
export const signsByLabel = ({ actions }: Game): Record<string, readonly string[]> =>
  Object.fromEntries(
    actions.flatMap(({ moves, inMenus }) =>
      inMenus ? [] : moves.map((move) => [move.action.label, signsOfMove(move)]),
    ),
  );
