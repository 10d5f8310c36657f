import type { Profile } from '../profile/model.js';

/** Compares by meaning: where a thing is written, and which driver object serves it, make no difference. */
const meaningOf = (value: unknown): string =>
  JSON.stringify(value, (key, part: unknown) => (['place', 'driver', 'children'].includes(key) ? undefined : part));

/** What each control does and how it is conditioned, by where it is bound. */
function meanings({ layers }: Profile): Map<string, string> {
  const entries = layers.flatMap(({ name, bindings }) =>
    bindings.map(({ controls, action }) => {
      const where = `${controls.map(({ id }) => id).join(' + ')}${name && ` in the layer ${name}`}`;
      return [where, meaningOf([action, controls])] as const;
    }),
  );
  return new Map(entries);
}

/** Feedback to a light cannot get in the player's way, but feedback to a key or a layer can. */
const forcefulFeedback = ({ feedback }: Profile): unknown =>
  feedback.filter(({ holds }) => holds.some(({ target }) => target.builtIn || target.kind === 'layer'));

const forwarded = ({ inputs }: Profile, name: string): unknown =>
  [...(inputs.get(name)?.controls.values() ?? [])].filter(({ forward }) => forward);

/** Why going from one profile to another could leave the player without their controls, if it could. */
export function lockoutRisk(before: Profile, after: Profile, warnings: readonly string[]): string | undefined {
  const differs = (part: (profile: Profile) => unknown): boolean => meaningOf(part(before)) !== meaningOf(part(after));
  for (const [name, input] of before.inputs) {
    if (!after.inputs.has(name)) return `It removes the input ${name}.`;
    const changed =
      differs(({ inputs }) => inputs.get(name)?.options) || differs((profile) => forwarded(profile, name));
    if (changed || after.inputs.get(name)?.driver !== input.driver) return `It changes the input ${name}.`;
  }
  const swallowing = [...after.inputs.values()].find(
    ({ name, options }) => options.exclusive && !before.inputs.has(name),
  );
  if (swallowing) return `It takes ${swallowing.name} away from other programs.`;
  const able = after.player?.controls.map(({ id }) => id) ?? [];
  const dropped = before.player?.controls.find(({ id }) => !able.includes(id));
  if (dropped) return `It says that you cannot work ${dropped.id}.`;
  if (before.player && differs(({ player }) => [player?.pace, player?.timing])) return 'It changes your pace.';
  if (before.sendTo !== after.sendTo) return `It sends keys and the pointer to ${after.sendTo}.`;
  const [was, now] = [meanings(before), meanings(after)];
  const wasForwarded = (where: string): boolean => before.inputs.get(where.split('.')[0] ?? '')?.forward === true;
  const rebound = [...was.keys(), ...[...now.keys()].filter(wasForwarded)].find(
    (where) => now.get(where) !== was.get(where),
  );
  if (rebound) return `It changes ${rebound}.`;
  if (differs(({ outputs, sendTo }) => outputs.get(sendTo)?.options ?? {}))
    return `It changes the output ${after.sendTo}.`;
  if ([...before.scans.keys()].some((name) => differs(({ scans }) => scans.get(name)))) return 'It changes a scan.';
  if (differs(({ timing }) => timing)) return 'It changes the timing of gestures.';
  if (differs(forcefulFeedback)) return 'It changes feedback that holds a key or a layer.';
  return warnings.find((warning) => /no way out/.test(warning));
}
