import { latchingOf } from '../../engine/actions/toggle.js';
import type { Layers } from '../../engine/layers.js';
import { layersOf, scansWorked } from '../../engine/reach.js';
import { type ActionSpec, allActions, flatten, type Profile, type ScanItem, type Timing } from '../../profile/model.js';
import { memo } from '../../signals/memo.js';
import { seconds } from '../../text/wording.js';
import { type Act, type Hand, MARGIN_MS } from './hand.js';
import type { Handle } from './handles.js';

/** What a player would think of as one step. */
export interface Gesture {
  /** Such as "hold Big". */
  readonly words: string;
  /** The same wherever it is tried. */
  readonly id: string;
  readonly acts: readonly Act[];
  /** How long its outcome may take to begin, once it is over. */
  readonly settle: number;
  /** It only waits for a highlight. */
  readonly idle?: boolean;
}

/** The times that gestures are written with, whichever kind has them. */
interface Times {
  readonly hold?: unknown;
  readonly double?: unknown;
  readonly after?: number;
  readonly within?: number;
  readonly latch_after?: number;
  readonly durations?: readonly (readonly [number, unknown])[];
  readonly stages?: Times['durations'];
  readonly morse?: ReadonlyMap<string, unknown>;
  readonly dash?: number;
  readonly gap?: number;
}

export const pressOf = (handles: readonly Handle[], length = 0): Act[] => [
  { down: handles },
  { wait: length },
  ...handles.map((up) => ({ up })),
];

/** The holds after which an action does something else. */
function turningPoints({ fields, children }: ActionSpec, timing: Timing): number[] {
  const { hold, after = timing.hold_time, latch_after, durations = [], stages = [] } = fields as Times;
  const starts = new Map<unknown, number>([[hold, after], ...stages.map(([time, stage]) => [stage, time] as const)]);
  const inside = children.flatMap((child) =>
    turningPoints(child, timing).map((time) => time + (starts.get(child) ?? 0)),
  );
  return [hold ? after : 0, latch_after ?? 0, ...[...durations, ...stages].map(([time]) => time), ...inside];
}

/** What pressing would run here, with the item that a scan would choose, and that item's label. */
function actionsHere(bound: readonly ActionSpec[], { stage }: Hand): [ActionSpec[], string | undefined] {
  const actions = bound.flatMap(flatten);
  const [scan = ''] = scansWorked(actions, 'select');
  const { path = [], labels = [] } = stage.scans.get(scan) ?? {};
  const top: Partial<ScanItem> | undefined = stage.profile.scans.get(scan);
  const item = path.reduce((level, index) => level?.items?.[index], top);
  return [[...actions, ...(item?.action ? flatten(item.action) : [])], labels[path.at(-1) ?? -1]];
}

function gesturesOf(handles: readonly Handle[], bound: readonly ActionSpec[], hand: Hand): Gesture[] {
  const { player, profile } = hand.setting;
  const { timing } = profile;
  const [actions] = actionsHere(bound, hand);
  const name = handles.map((handle) => handle.name).join(' with ');
  const [lag, tail] = [Math.max(...handles.map((each) => each.lag)), Math.max(...handles.map((each) => each.tail))];
  const all = actions.map(({ fields }) => fields as Times);
  const waits = all.map(({ double, within = timing.double_time, morse, gap = timing.double_time }) =>
    double ? within : morse ? gap : 0,
  );
  const settle = tail + Math.max(0, ...waits) + timing.chord_time + 2 * timing.tap_time + 1;
  const gesture = (words: string, lengths: readonly number[]): Gesture => ({
    words,
    id: `${handles.map(({ source, on }) => `${source.id} ${on}`)} ${lengths}`,
    acts: lengths.flatMap((length) => pressOf(handles, length && Math.min(length + lag + MARGIN_MS, player.longest))),
    settle,
  });
  const dwells = handles.flatMap(({ works }) =>
    works.flatMap(({ derived }) =>
      derived?.kind === 'dwell' ? (derived.of.settings.dwell as { time: number }).time : [],
    ),
  );
  const canHold = handles.every(({ on, flips }) => on !== 'pulse' && !flips);
  const holds = [...new Set([...actions.flatMap((action) => turningPoints(action, timing)), ...dwells])]
    .filter((time) => canHold && time > 0 && time + lag <= player.longest)
    .sort((a, b) => a - b);
  const codes = all.flatMap(({ morse, dash = timing.hold_time }) =>
    [...(morse?.keys() ?? [])].map((code) =>
      gesture(
        `${name} ${code.replaceAll('.', '·').replaceAll('-', '–')}`,
        [...code].map((mark) => (mark === '-' ? dash : 0)),
      ),
    ),
  );
  const holding = (time: number): string =>
    (name.startsWith('a look') ? `${name}, kept up` : `hold ${name}`) +
    (time !== holds[0] ? ` for ${time / 1000} s` : '');
  const plain = codes.length > 0 ? [] : [gesture(name, [0]), ...holds.map((time) => gesture(holding(time), [time]))];
  const doubles = all.some(({ double }) => double) ? [gesture(`${name} twice`, [0, 0])] : [];
  const inRhythm = [...codes, ...doubles].filter(({ acts }) => player.timing || acts.length <= 2 + handles.length);
  const [only] = handles;
  const shifts = only && handles.length === 1 && canHold && player.together > 1 && layersOf(actions).length > 0;
  // A layer that is on only while its control is down, or that another press interrupts into.
  const kept = [0, ...holds].map(
    (time): Gesture => ({
      words: `keep ${name} down`,
      id: `keep ${only?.source.id} ${only?.on} ${time}`,
      acts: [{ down: handles }, { wait: time + lag + MARGIN_MS }],
      settle: 0,
    }),
  );
  const momentary = bound.some((action) => holdsLayer(action));
  return [...plain, ...inRhythm, ...(shifts && momentary ? kept : [])];
}

const latchesOf = memo((profile: Profile) =>
  allActions(profile)
    .flatMap((action) => latchingOf(action) ?? [])
    .filter(({ timeout }) => timeout !== undefined),
);

const KEEPERS = ['toggle', 'latch', 'unlatch', 'sticky', 'until', 'press'];
const holdsLayer = (action: ActionSpec): boolean =>
  !KEEPERS.includes(action.kind) && (layersOf([action]).length > 0 || action.children.some(holdsLayer));

/** Whether how far it goes can make a difference here. */
function tellsDistances({ works }: Handle, bound: readonly ActionSpec[]): boolean {
  const sides = works.flatMap(({ derived }) =>
    derived?.kind === 'threshold' ? `${derived.of.id} ${derived.above}` : [],
  );
  const twoKinds = sides.length > 0 && works.some(({ derived }) => derived?.kind === 'direction');
  return (
    twoKinds ||
    new Set(sides).size < sides.length ||
    bound.flatMap(flatten).some(({ kind }) => kind === 'zones' || kind === 'peaks')
  );
}

/** The label under the highlight, if this gesture's control chooses from a scan here. */
export function chosenBy({ acts }: Gesture, hand: Hand, layers: Layers): string | undefined {
  const [first] = acts;
  const works = typeof first === 'object' && 'down' in first ? first.down.flatMap((handle) => handle.works) : [];
  return actionsHere(
    works.flatMap((control) => layers.actionOf(control, hand.stage.layers) ?? []),
    hand,
  )[1];
}

/** What is worth trying from where this hand has got to. The bindings only suggest; the engine decides. */
export function gesturesAt(hand: Hand, layers: Layers): Gesture[] {
  const { stage, held, setting } = hand;
  const free = setting.handles.filter(({ source }) => ![...held.keys()].some((each) => each.source === source));
  const singles = free.flatMap((handle) => {
    const bound = handle.works.flatMap((control) => layers.actionOf(control, stage.layers) ?? []);
    if (handle.gentle && !tellsDistances(handle, bound)) return [];
    return bound.some(({ kind }) => kind !== 'none') ? gesturesOf([handle], bound, hand) : [];
  });
  const chords = layers.activeBindings(stage.layers).flatMap(({ controls, action }) => {
    const members = controls.flatMap((control) => free.find(({ works }) => works.includes(control)) ?? []);
    return controls.length > 1 && members.length === controls.length ? gesturesOf(members, [action], hand) : [];
  });
  const releases = [...held.keys()].map(
    (up): Gesture => ({ words: `let go of ${up.name}`, id: `up ${up.source.id}`, acts: [{ up }], settle: up.tail }),
  );
  const waiting: Gesture[] = stage.scanning
    ? [{ words: '', id: 'highlight', acts: ['highlight'], settle: 0, idle: true }]
    : [];
  const lapses = latchesOf(setting.profile).flatMap(({ timeout, action: latched }) => {
    const on = layersOf(flatten(latched)).some((name) => stage.layers.includes(name));
    return on && timeout !== undefined && Number.isFinite(timeout) ? timeout : [];
  });
  const lapsing = [...new Set(lapses)].map(
    (wait): Gesture => ({ words: `wait ${seconds(wait)}`, id: `wait ${wait}`, acts: [{ wait }], settle: 0 }),
  );
  return [...singles, ...chords, ...releases, ...waiting, ...lapsing];
}
