import { type ActionSpec, actionsOfItems, allActions, flatten, type Profile } from '../profile/model.js';
import { builtInsUsed } from '../profile/needs.js';
import type { Problems } from '../profile/problems.js';
import { PC, splitName } from '../profile/targets.js';
import { ACTIONS } from './actions/index.js';
import type { ScanWord } from './actions/scan.js';
import type { Toggle } from './actions/toggle.js';
import { Layers } from './layers.js';

// Things that a profile may say, but that its author cannot have meant.

const layersOf = (actions: readonly { holds: ActionSpec['holds'] }[]): string[] =>
  actions.flatMap(({ holds }) => holds.flatMap(({ target }) => (target.kind === 'layer' ? target.local : [])));

const selectedScans = (actions: readonly ActionSpec[]): string[] =>
  actions.flatMap(({ kind, fields }) =>
    kind === 'scan' && (fields as ScanWord).verb === 'select' ? (fields as ScanWord).scan : [],
  );

/** These actions, and all that the scans they select lead to. */
function throughScans(actions: readonly ActionSpec[], profile: Profile): ActionSpec[] {
  const scans = new Set(selectedScans(actions));
  const found = [...actions];
  for (const name of scans) {
    const items = actionsOfItems(profile.scans.get(name)?.items ?? []);
    found.push(...items);
    for (const other of selectedScans(items)) scans.add(other);
  }
  return found;
}

function unreachableGestures(profile: Profile, problems: Problems): void {
  for (const { controls, action } of profile.layers.flatMap(({ bindings }) => bindings)) {
    const kind = ACTIONS.find(({ name }) => name === action.kind);
    for (const control of controls) {
      const trap = kind?.trap?.(action.fields, control, profile.timing);
      if (trap) problems.warn(action.place, ...trap);
    }
  }
}

function unusedLayers(profile: Profile, problems: Problems): void {
  const reached = new Set(['', ...layersOf(profile.feedback)]);
  for (const name of reached) {
    const bindings = profile.layers.find((layer) => layer.name === name)?.bindings ?? [];
    for (const other of layersOf(
      throughScans(
        bindings.flatMap(({ action }) => flatten(action)),
        profile,
      ),
    ))
      reached.add(other);
  }
  for (const { name, place } of profile.layers.filter((layer) => !reached.has(layer.name))) {
    problems.warn(
      place,
      `Nothing activates the layer ${name}`,
      `bind a control to layer.${name}, or to { toggle: layer.${name} }.`,
    );
  }
}

function latchedForGood(profile: Profile, problems: Problems): void {
  const layers = new Layers(profile);
  const toggles = allActions(profile).filter(({ kind }) => kind === 'toggle');
  const reachable = (active: readonly string[]): ActionSpec[] =>
    throughScans(
      layers.activeBindings(active).flatMap(({ action }) => flatten(action)),
      profile,
    );
  for (const { fields, place } of toggles) {
    const { toggle, timeout = Number.POSITIVE_INFINITY } = fields as Toggle;
    const latched = layersOf(flatten(toggle));
    if (latched.length === 0 || Number.isFinite(timeout)) continue;
    const own = toggles.map((other) => other.fields as Toggle).filter((other) => other.toggle.label === toggle.label);
    const isWayOut = ({ kind, fields: other }: ActionSpec): boolean =>
      kind === 'toggle'
        ? own.some(
            (mine) =>
              mine.toggle.label === (other as Toggle).toggle.label ||
              (mine.group && mine.group === (other as Toggle).group),
          )
        : kind === 'profile' || kind === 'send_to' || (kind === 'router' && other !== 'router.stop_macros');
    // The layer that this toggle is in may stay active too, if it is latched itself.
    const home = profile.layers.find(({ bindings }) =>
      bindings.some(({ action }) => flatten(action).some((inner) => inner.fields === fields)),
    );
    const stays = toggles.some(
      (other) => !(other.fields as Toggle).group && layersOf(flatten(other)).includes(home?.name ?? ''),
    );
    const stacks = [home && stays ? [home.name, ...latched] : latched];
    const tried = new Set(latched);
    let free = false;
    for (const stack of stacks) {
      const actions = reachable(stack);
      free ||= actions.some(isWayOut);
      if (free) break;
      for (const name of layersOf(actions)) if (!tried.has(name) && tried.add(name)) stacks.push([...stack, name]);
    }
    if (!free) {
      const fix = `in that layer, bind a control to { toggle: ${toggle.label} }, or add a timeout.`;
      problems.warn(place, `Once ${toggle.label} is latched there is no way out of it`, fix);
    }
  }
}

function endlessScans(profile: Profile, problems: Problems): void {
  for (const [name, { items }] of profile.scans) {
    const again = throughScans(actionsOfItems(items), profile).find((action) => selectedScans([action])[0] === name);
    if (again)
      problems.error(
        again.place,
        `Choosing this would choose from ${name} again, without end`,
        'use a group: { label:, items: }.',
      );
  }
}

function lostOnTheWay(profile: Profile, problems: Problems): void {
  const named = allActions(profile).flatMap(({ kind, fields }) =>
    kind === 'send_to' ? (fields as { send_to: string }).send_to : [],
  );
  for (const name of new Set([profile.sendTo, ...named])) {
    const device = name === PC ? undefined : profile.outputs.get(name);
    if (!device) continue;
    const families = new Set([...device.targets.keys()].map((local) => splitName(local)[0]));
    const lacked = [...new Set(builtInsUsed(profile).map((target) => target.name))].filter(
      (target) => !device.targets.has(target),
    );
    const lost = lacked.filter((target) => families.has(splitName(target)[0]));
    if (lost.length > 0) {
      problems.warn(
        device.place,
        `${name} cannot send ${lost.slice(0, 5).join(', ')}`,
        `they will do nothing while input goes to ${name}; use other targets.`,
      );
    }
  }
}

export function review(profile: Profile, problems: Problems): void {
  for (const look of [endlessScans, unreachableGestures, unusedLayers, latchedForGood, lostOnTheWay])
    look(profile, problems);
}
