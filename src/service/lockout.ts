import { allActions, type Profile } from '../profile/model.js';

/** What each control does and how it is conditioned, by where it is bound. */
function meanings({ layers }: Profile): Map<string, string> {
  const entries = layers.flatMap(({ name, bindings }) =>
    bindings.map(({ controls, action }) => {
      const conditioning = controls.map(({ settings, derived, axes }) => [
        settings,
        derived?.of.settings,
        axes?.map((axis) => axis.settings),
      ]);
      return [
        `${controls.map(({ id }) => id).join(' + ')}${name && ` in the layer ${name}`}`,
        JSON.stringify([action.label, conditioning]),
      ] as const;
    }),
  );
  return new Map(entries);
}

/** Why going from one profile to another could leave the player without their controls, if it could. */
export function lockoutRisk(before: Profile, after: Profile, warnings: readonly string[]): string | undefined {
  for (const [name, input] of before.inputs) {
    const next = after.inputs.get(name);
    if (!next) return `It removes the input ${name}.`;
    if (
      next.driver !== input.driver ||
      JSON.stringify(next.options) !== JSON.stringify(input.options) ||
      next.forward !== input.forward
    ) {
      return `It changes the input ${name}.`;
    }
  }
  const swallowing = [...after.inputs.values()].find(
    ({ name, options }) => options.exclusive && !before.inputs.has(name),
  );
  if (swallowing) return `It takes ${swallowing.name} away from other programs.`;
  if (before.sendTo !== after.sendTo) return `It sends keys and the pointer to ${after.sendTo}.`;
  const now = meanings(after);
  const changed = [...meanings(before)].find(([where, meaning]) => now.get(where) !== meaning);
  if (changed) return `It changes ${changed[0]}.`;
  const forwarded = [...now.keys()].find(
    (where) => !meanings(before).has(where) && before.inputs.get(where.split('.')[0] ?? '')?.forward,
  );
  if (forwarded) return `It changes ${forwarded}.`;
  const scans = (profile: Profile): string =>
    JSON.stringify([...profile.scans.values()].map(({ every, items }) => [every, items.length]));
  const lostAction = allActions(before).find(
    ({ label }) => !allActions(after).some((action) => action.label === label),
  );
  if (lostAction || (before.scans.size > 0 && scans(before) !== scans(after))) return 'It changes a scan.';
  return warnings.find((warning) => /no way out/.test(warning));
}
