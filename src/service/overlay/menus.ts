import type { Highlight } from '../../engine/effects.js';
import { layersFor } from '../../engine/layers.js';
import { layersOf, scansWorked } from '../../engine/reach.js';
import { nameOf } from '../../fitting/naming.js';
import type { Cell, Countdown, Menu } from '../../overlay/view.js';
import { originOf } from '../../profile/controls.js';
import {
  type ActionSpec,
  allActions,
  type Binding,
  flatten,
  type Profile,
  type Scan,
  type ScanItem,
} from '../../profile/model.js';
import { memo } from '../../signals/memo.js';
import { titled } from '../../text/wording.js';
import { leadsOn, wordsFor, wordsOfLabel } from './wording.js';

/** More than anyone could read at a glance. */
const MOST_CELLS = 16;
const FEW_CONTROLS = 8;

/** Layers that last for one press. The player has to know at once what that press will do. */
export const pagesOf = memo(
  (profile: Profile) =>
    new Set(allActions(profile).flatMap((action) => (action.kind === 'sticky' ? layersOf(flatten(action)) : []))),
);

export const bindingsIn = (profile: Profile, layers: readonly string[]): Binding[] =>
  layersFor(profile)
    .activeBindings(layers)
    .filter(({ action }) => action.kind !== 'none');

/** The scans that the bindings in force can work. */
export const scansIn = (profile: Profile, bindings: readonly Binding[]): Scan[] =>
  [
    ...new Set(
      scansWorked(
        bindings.flatMap(({ action }) => flatten(action)),
        'select',
      ),
    ),
  ].flatMap((name) => profile.scans.get(name) ?? []);

export function scanMenu(
  profile: Profile,
  scan: Scan,
  highlight: Highlight | undefined,
  countdown: (ms: number) => Countdown,
): Menu {
  const shown = (label: string): string => wordsOfLabel(profile, label);
  const { path = [], labels = scan.items.map(({ label }) => label) } = highlight ?? {};
  const groups: ScanItem[] = [];
  for (const index of path.slice(0, -1)) groups.push((groups.at(-1)?.items ?? scan.items)[index] as ScanItem);
  const items = groups.at(-1)?.items ?? scan.items;
  const index = path.at(-1);
  return {
    title: groups.map(({ label }) => shown(label)).join(' › ') || undefined,
    cells: labels.map((label, i) => ({ label: shown(label), opens: items[i]?.items !== undefined })),
    highlight: index,
    countdown:
      index === undefined || scan.every === undefined
        ? undefined
        : countdown(scan.every + (index === 0 ? scan.first : 0)),
  };
}

/** Gaze keys say for themselves what they do. */
const cellsOf = (bindings: readonly Binding[], layers: readonly string[]): Cell[] =>
  bindings.flatMap(({ controls, action }): Cell[] =>
    action.kind === 'none' || (controls[0] && originOf(controls[0]).kind === 'point')
      ? []
      : [
          {
            by: controls.map(nameOf).join(' + '),
            label: wordsFor(action, layers) || 'Close',
            opens: leadsOn(action, layers),
          },
        ],
  );

/** What each control does in the top layer, if that is a page. */
export function pageMenu(profile: Profile, layers: readonly string[]): Menu | undefined {
  const top = profile.layers.find(({ name }) => name === layers.at(-1) && pagesOf(profile).has(name));
  const cells = cellsOf(top?.bindings ?? [], layers);
  return top && cells.length > 0 ? { title: titled(top.name), cells: cells.slice(0, MOST_CELLS) } : undefined;
}

/** What each control does now, for a player of a game who has so few that the rest is in pages. */
export function reminder(profile: Profile, layers: readonly string[]): Menu | undefined {
  const cells = profile.game && pagesOf(profile).size > 0 ? cellsOf(bindingsIn(profile, layers), layers) : [];
  return cells.length > 0 && cells.length <= FEW_CONTROLS ? { cells } : undefined;
}

const marks = (code: string): string => [...code].map((mark) => (mark === '.' ? '•' : '—')).join(' ');

export function morseMenu(code: string, codes: ReadonlyMap<string, ActionSpec>): Menu {
  const next = [...codes].filter(([each]) => each.startsWith(code)).sort(([a], [b]) => a.length - b.length);
  const cells = next.slice(0, MOST_CELLS).map(([each, action]) => ({ by: marks(each), label: wordsFor(action) }));
  return { title: marks(code), cells: cells.length > 0 ? cells : [{ label: 'No such code' }] };
}
