import { combineLatest, distinctUntilChanged, map, type Observable } from 'rxjs';
import type { Bound } from '../drivers/contract.js';
import { cancelsOf } from '../engine/actions/index.js';
import type { Layers } from '../engine/layers.js';
import { layersOf } from '../engine/reach.js';
import { originOf } from '../profile/controls.js';
import { type ActionSpec, flatten, type Profile } from '../profile/model.js';
import type { Loan } from './lending.js';

function isWayOut(action: ActionSpec): boolean {
  const parts = flatten(action);
  return layersOf(parts).length > 0 || parts.some((part) => cancelsOf(part) === 'everything');
}

const same = (a: Bound, b: Bound): boolean =>
  a.size === b.size &&
  [...a].every(([name, label]) => b.get(name) === label && a.waysOut?.has(name) === b.waysOut?.has(name));

/** What the active layers bind on one input, at once and on each change. */
export function boundOn(
  input: string,
  lookups: Observable<Layers | undefined>,
  layers: Observable<readonly string[]>,
  loans: Observable<Loan | undefined>,
): Observable<Bound> {
  return combineLatest([lookups, layers, loans]).pipe(
    map(([lookup, active, loan]) => {
      const bindings = (lookup?.activeBindings(active) ?? []).filter(
        ({ action, controls }) => action.kind !== 'none' || controls.some((each) => loan?.controls.includes(each)),
      );
      // Chords come first, so that a member's own binding has the last word.
      const uses = bindings
        .reverse()
        .flatMap(({ controls, action }) =>
          controls
            .filter((control) => control.input === input)
            .map((control) => ({ name: originOf(control).name, action })),
        );
      const waysOut = new Set(uses.filter(({ action }) => isWayOut(action)).map(({ name }) => name));
      const labels = new Map(uses.map(({ name, action }) => [name, action.label]));
      // Not enumerable, so that it still compares equal to a plain Map.
      return Object.defineProperty(labels, 'waysOut', { value: waysOut });
    }),
    distinctUntilChanged(same),
  );
}

/** The controls of one input that are reported only on demand, and that the profile has a use for. */
export function wantedOf(input: string, profiles: Observable<Profile | undefined>): Observable<ReadonlySet<string>> {
  return profiles.pipe(
    map((profile) => {
      const bindings = (profile?.layers ?? []).flatMap((layer) => layer.bindings);
      const used = bindings.flatMap(({ controls, action }) => (action.kind === 'none' ? [] : controls.map(originOf)));
      const parts = used.filter((control) => control.input === input).flatMap((control) => control.axes ?? control);
      return new Set(parts.flatMap(({ onDemand, name }) => (onDemand ? name : [])));
    }),
    distinctUntilChanged((a, b) => a.size === b.size && [...a].every((name) => b.has(name))),
  );
}
