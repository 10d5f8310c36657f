import { layersOf } from '../../engine/reach.js';
import { MENUS } from '../../fitting/naming.js';
import { type ActionSpec, allActions, flatten, type Profile } from '../../profile/model.js';
import { memo } from '../../signals/memo.js';
import { titled } from '../../text/wording.js';

// An action's label says all that it does. On the screen there is room only for what it is for.

const OF_ROUTER = new Map(
  Object.entries({
    release_all: 'Let go of everything',
    pause: 'Pause or resume',
    card: 'How to play',
    overlay: 'Hide or show',
  }),
);
const OF_TARGETS = new Map(
  Object.entries({
    'mouse.left': 'Click',
    'mouse.right': 'Right click',
    'mouse.middle': 'Middle click',
    'alt+tab': 'Other window',
  }),
);
/** These say only how long their one action lasts. */
const TIMING_ONLY = ['until', 'latch_after', 'press', 'latest', 'turbo', 'latch', 'sticky'];

const plain = (label: string): string =>
  OF_TARGETS.get(label) ?? titled(label.replace(/\b(layer|gamepad|mouse)\./g, ''));
const opensLayer = (action: ActionSpec): boolean => layersOf(flatten(action)).length > 0;

/** `active` are the layers that are on, so that a press which ends one is not named after it. */
export function wordsFor(action: ActionSpec, active: readonly string[] = []): string {
  const { kind, label, children, fields } = action;
  const [first] = children;
  const inner = (each: ActionSpec): string => wordsFor(each, active);
  // A game's own name for it is the best there is, and is never something that the player types.
  if (action.named) return label;
  // The text that an action types or hands on may be a password.
  if (kind === 'type') return 'Type text';
  if (kind === 'device') return titled(label.split(' ')[0]?.replace('.', ': ') ?? '');
  if (kind === 'router') return OF_ROUTER.get(String(fields).slice('router.'.length)) ?? titled(label);
  if (kind === 'unlatch' || kind === 'scan') return '';
  if (kind === 'sticky' && opensLayer(action) && layersOf(flatten(action)).every((name) => active.includes(name)))
    return '';
  if (kind === 'toggle' && first?.label === `layer.${MENUS.layer}`)
    return active.includes(MENUS.layer) ? MENUS.leave : MENUS.enter;
  if (first && kind === 'toggle') return `${inner(first)} on/off`;
  if (first && TIMING_ONLY.includes(kind)) return inner(first);
  if (kind === 'stages' || kind === 'zones') return inner(children.at(-1) ?? action);
  if (kind === 'macro' && children.length > 2) return 'Macro';
  if (kind === 'gesture')
    return Object.entries(fields as Record<string, ActionSpec>)
      .flatMap(([how, each]) =>
        children.includes(each) ? `${how === 'tap' ? '' : `${how}: `}${inner(each) || 'close'}` : [],
      )
      .join(', ');
  return first
    ? children
        .map(inner)
        .filter(Boolean)
        .join(kind === 'together' ? ' + ' : ', ')
    : plain(label);
}

export const leadsOn = (action: ActionSpec, active: readonly string[]): boolean =>
  flatten(action).some(
    (each) => each.kind === 'sticky' && layersOf(flatten(each)).some((name) => !active.includes(name)),
  );

const wordsByLabel = memo(
  (profile: Profile) =>
    new Map(allActions(profile).map((action) => [action.label, wordsFor(action) || titled(action.kind)])),
);

/**
 * The engine tells of latches and of scan items by their labels. A group with no label of its own is called after its
 * first item, and dots.
 */
export function wordsOfLabel(profile: Profile, label: string): string {
  const words = wordsByLabel(profile);
  return words.get(label) ?? words.get(label.replace(/…+$/, '')) ?? label.replace(/…$/, '');
}
