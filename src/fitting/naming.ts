import type { ControlSpec } from '../profile/model.js';
import { titled } from '../text/wording.js';

const PAD_NAMES = new Map(
  Object.entries({
    ...{ lb: 'Left bumper', rb: 'Right bumper', lt: 'Left trigger', rt: 'Right trigger' },
    ...{ ls: 'Left stick pressed in', rs: 'Right stick pressed in' },
    ...Object.fromEntries(['left', 'right', 'middle', 'back', 'start'].map((name) => [name, `${titled(name)} button`])),
  }),
);

/** What the player calls a control: "Big", "Left stick up", “jump”. */
export function nameOf({ name, kind, input, derived, label }: ControlSpec): string {
  if (label) return label;
  if (derived?.kind === 'direction') return `${nameOf(derived.of)} ${derived.direction.replace('_', ' and ')}`;
  if (derived?.kind === 'threshold') return nameOf(derived.of) + (derived.above ? '' : ' the other way');
  if (derived?.kind === 'region') return `a look at ${name.slice(derived.of.name.length + 1).replaceAll('_', ' ')}`;
  if (derived?.kind === 'dwell') return 'a still look';
  if (derived?.kind === 'steering') return nameOf(derived.of);
  if (kind === 'motion' || kind === 'point') return titled(input);
  if (kind === 'pulse' && !derived && !name.includes('wheel')) return `“${name.replaceAll('_', ' ')}”`;
  return (
    (kind === 'stick' ? undefined : PAD_NAMES.get(name)) ??
    titled(
      name
        .replace(/^dpad_/, 'D-pad ')
        .replace(/(?<=^switch_)[a-z]$/, titled)
        .replace('.', ' '),
    )
  );
}

/** The layer in which a fitted profile works a game's menus, and what is chosen to go in and out of it. */
export const MENUS = { layer: 'menus', enter: 'Work the menus', leave: 'Back to play' };
/** The group of Inroad's own choices, which every fitted profile has. */
export const OWN_GROUP = 'Stop, pause, menus';
export const MENUS_TIP = `For the game’s menus, find “${OWN_GROUP}” in the list and choose “${MENUS.enter}”.`;
