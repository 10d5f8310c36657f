import { type ActionSpec, actionsOfItems, type Feedback, flatten, type Profile } from '../profile/model.js';
import type { ScanWord } from './actions/scan.js';

// What a player can get to from where they are.

export const layersOf = (actions: readonly Pick<ActionSpec, 'holds'>[]): string[] =>
  actions.flatMap(({ holds }) => holds.flatMap(({ target }) => (target.kind === 'layer' ? target.local : [])));

export const scansWorked = (actions: readonly ActionSpec[], ...verbs: string[]): string[] =>
  actions.flatMap(({ kind, fields }) =>
    kind === 'scan' && verbs.includes((fields as ScanWord).verb) ? (fields as ScanWord).scan : [],
  );

/** These actions, those inside them, and all that the scans they select lead to. */
export function reachedFrom(actions: readonly ActionSpec[], profile: Profile): ActionSpec[] {
  const found = actions.flatMap(flatten);
  const scans = new Set(scansWorked(found, 'select'));
  for (const name of scans) {
    const items = actionsOfItems(profile.scans.get(name)?.items ?? []);
    found.push(...items);
    for (const other of scansWorked(items, 'select')) scans.add(other);
  }
  return found;
}

type InputTest = (input: string) => boolean;

/**
 * The layers and actions that can be reached from `bindings` and from the layers that this feedback activates,
 * with the inputs that are `usable`.
 */
export function reachable(
  profile: Profile,
  feedback: readonly Feedback[] = profile.feedback,
  usable: InputTest = () => true,
): { layers: Set<string>; actions: ActionSpec[] } {
  const byName = new Map(
    profile.layers.map(({ name, bindings }) => [
      name,
      bindings.flatMap(({ controls, action }) => (controls.every(({ input }) => usable(input)) ? action : [])),
    ]),
  );
  const layers = new Set(['', ...layersOf(feedback)]);
  const actions: ActionSpec[] = [];
  for (const name of layers) {
    const found = reachedFrom(byName.get(name) ?? [], profile);
    actions.push(...found);
    for (const other of layersOf(found)) layers.add(other);
  }
  return { layers, actions };
}

export const isPause = ({ fields }: ActionSpec): boolean => fields === 'router.pause';

/** Whether the player can end a pause with their own controls. A layer that follows an output is off while paused. */
export function canResume(profile: Profile, usable?: InputTest): boolean {
  const working = profile.feedback.filter(({ state }) => state.kind !== 'target' || state.target.kind === 'layer');
  return reachable(profile, working, usable).actions.some(isPause);
}
