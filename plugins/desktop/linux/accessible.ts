import { UserError } from 'inroad';
import { type Element, numberFrom } from '../helper/system.js';
import { walk } from '../helper/tree.js';
import { roleReader } from '../roles.js';
import type { Address, Bus } from './bus.js';

// AT-SPI 2. The numbers are those of AtspiRole, AtspiStateType and AtspiRelationType in atspi-constants.h.

export const ATSPI = 'org.a11y.atspi';
export const ACCESSIBLE = `${ATSPI}.Accessible`;

const roleOf = roleReader({
  button: [43, 62, 129],
  checkbox: [7, 130],
  combobox: [11],
  document: [60, 82, 92, 93, 94, 95, 96],
  field: [40, 61, 79],
  image: [26, 27],
  label: [1, 10, 29, 47, 54, 57, 58, 81, 83, 116],
  link: [88],
  list: [31, 98],
  list_item: [32],
  menu: [33, 41],
  menu_bar: [34],
  menu_item: [8, 35, 45],
  progress: [42, 103],
  radio: [44],
  row: [56, 90, 91],
  scrollbar: [48],
  separator: [50],
  slider: [51],
  spinner: [52],
  tab: [37],
  tab_list: [38],
  table: [55],
  title_bar: [104],
  toolbar: [63],
  tooltip: [64],
  tree: [65, 66],
  window: [2, 16, 19, 23, 69],
});
const PASSWORD_TEXT = 40;
const TICKABLE = [7, 8, 44, 45, 62, 130];
const SCROLL_BAR = 48;
const SCROLL_PANE = 49;
const LABELLED_BY = 2;

export const STATE = {
  active: 1,
  checked: 4,
  editable: 7,
  expandable: 9,
  expanded: 10,
  focusable: 11,
  focused: 12,
  multiLine: 17,
  selectable: 22,
  sensitive: 24,
  showing: 25,
  vertical: 29,
  visible: 30,
} as const;

/** Actions that mean a press, best first. */
const PRESSES = ['click', 'press', 'toggle', 'jump', 'activate', 'dodefault', 'default.activate'];
const MOST_CHILDREN = 1000;
const LONGEST_VALUE = 10_000;
const ROW_DEPTH = 3;
const CAPTIONED: readonly string[] = ['field', 'slider', 'spinner'];

export async function statesOf(bus: Bus, at: Address): Promise<(state: number) => boolean> {
  const [bits = 0] = await bus.call<number[]>(at, `${ACCESSIBLE}.GetState`);
  return (state) => ((bits >>> state) & 1) === 1;
}

/** A spreadsheet claims billions of children, so a long list is never asked for whole. */
export async function childrenOf(bus: Bus, at: Address): Promise<Address[]> {
  const count = await bus.get<number>(at, ACCESSIBLE, 'ChildCount');
  if (count <= MOST_CHILDREN) return count > 0 ? bus.call(at, `${ACCESSIBLE}.GetChildren`) : [];
  const child = (i: number) => bus.call<Address>(at, `${ACCESSIBLE}.GetChildAtIndex`, 'i', i);
  return Promise.all(Array.from({ length: MOST_CHILDREN }, (_, i) => child(i)));
}

async function labelOf(bus: Bus, at: Address): Promise<string> {
  const relations = await bus.call<[number, Address[]][]>(at, `${ACCESSIBLE}.GetRelationSet`);
  const label = relations.find(([kind]) => kind === LABELLED_BY)?.[1][0];
  return label ? bus.get(label, ACCESSIBLE, 'Name') : '';
}

/** The list of actions holds translated names, so each true name is asked for. */
async function actionsOf(bus: Bus, at: Address): Promise<{ names: string[]; shortcut?: string }> {
  const actions = await bus.call<[string, string, string][]>(at, `${ATSPI}.Action.GetActions`);
  const names = await Promise.all(actions.map((_, i) => bus.call<string>(at, `${ATSPI}.Action.GetName`, 'i', i)));
  // GTK gives "mnemonic;path;accelerator", such as "o;<Alt>f:o;<Primary>o".
  const accelerator = actions[0]?.[2].split(';')[2];
  const shortcut = accelerator
    ?.replace(/<(Primary|Control)>/, 'Ctrl+')
    .replace(/<(\w+)>/g, '$1+')
    .replace(/(?<=^|\+).$/, (key) => key.toUpperCase());
  return { names: names.map((name) => name.toLowerCase()), shortcut };
}

/** Moves a pane's upright scroll bar on by one step. */
async function scrollDown(bus: Bus, pane: Address): Promise<void> {
  for (const bar of await childrenOf(bus, pane)) {
    const isBar = (await bus.call(bar, `${ACCESSIBLE}.GetRole`)) === SCROLL_BAR;
    if (!isBar || !(await statesOf(bus, bar))(STATE.vertical)) continue;
    const read = (property: string) => bus.get<number>(bar, `${ATSPI}.Value`, property);
    const next = (await read('CurrentValue')) + ((await read('MinimumIncrement')) || 1);
    return bus.set(bar, `${ATSPI}.Value`, 'CurrentValue', ['d', next]);
  }
  throw new UserError('That pane has no upright scroll bar. Turn the mouse wheel over it instead.');
}

/** Many programs tie no label to a control. Then a row goes by the first text in it, and a field by the one before it. */
async function named(element: Element, before: Element | undefined): Promise<Element> {
  if (element.name !== '') return element;
  if (element.role === 'list_item') {
    for await (const { element: inner } of walk(element, ROW_DEPTH))
      if (inner.role === 'label' && inner.name !== '') return { ...element, name: inner.name };
  }
  return before?.role === 'label' && CAPTIONED.includes(element.role) && isBeside(before, element)
    ? { ...element, name: before.name }
    : element;
}

/** A grid lists its children in any order, so a caption must also be just left of its control, or just above it. */
function isBeside({ box: caption }: Element, { box }: Element): boolean {
  if (!caption || !box) return false;
  const [across, down] = [box.x - caption.x - caption.width, box.y - caption.y - caption.height];
  const sameRow = down < 0 && caption.y < box.y + box.height;
  const sameColumn = across < 0 && caption.x < box.x + box.width;
  return (sameRow && across >= 0) || (sameColumn && down >= 0 && down < caption.height);
}

/** Reads one object. `select` chooses it within its parent, which is how a tab or a row is pressed. */
export async function readAccessible(
  bus: Bus,
  at: Address,
  select?: () => Promise<void>,
): Promise<Element | undefined> {
  const [roleId, is, interfaces, ownName, description] = await Promise.all([
    bus.call<number>(at, `${ACCESSIBLE}.GetRole`),
    statesOf(bus, at),
    bus.call<string[]>(at, `${ACCESSIBLE}.GetInterfaces`),
    bus.get<string>(at, ACCESSIBLE, 'Name'),
    bus.get<string>(at, ACCESSIBLE, 'Description'),
  ]);
  const plainRole = roleOf(roleId);
  // A list's closed menu is hidden, yet holds its choices.
  if (!is(STATE.visible) && !is(STATE.showing) && plainRole !== 'menu') return undefined;
  const role = plainRole === 'field' && is(STATE.multiLine) ? 'document' : plainRole;
  const has = (name: string): boolean => interfaces.includes(`${ATSPI}.${name}`);
  const optional = <T>(wanted: boolean, read: () => Promise<T>) => (wanted ? read().catch(() => undefined) : undefined);
  const holdsText = has('Text') && (plainRole === 'field' || is(STATE.editable)) && roleId !== PASSWORD_TEXT;
  const [label, actions, extents, text, number] = await Promise.all([
    optional(role === 'combobox' || (ownName === '' && role !== 'group'), () => labelOf(bus, at)),
    optional(has('Action'), () => actionsOf(bus, at)),
    optional(has('Component') && is(STATE.showing), () =>
      bus.call<number[]>(at, `${ATSPI}.Component.GetExtents`, 'u', 0),
    ),
    optional(holdsText, async () => {
      const length = await bus.get<number>(at, `${ATSPI}.Text`, 'CharacterCount');
      return bus.call<string>(at, `${ATSPI}.Text.GetText`, 'ii', 0, Math.min(length, LONGEST_VALUE));
    }),
    optional(has('Value'), () => bus.get<number>(at, `${ATSPI}.Value`, 'CurrentValue')),
  ]);
  // GTK names a list after its present choice.
  const choice = role === 'combobox' ? ownName : undefined;

  async function demand(method: string, signature?: string, ...body: unknown[]): Promise<void> {
    if (await bus.call<boolean>(at, `${ATSPI}.${method}`, signature, ...body)) return;
    throw new UserError('The program refused that. Bring its window to the front, or click on the control instead.');
  }
  function action(...wanted: string[]): (() => Promise<void>) | undefined {
    const index = wanted.map((name) => actions?.names.indexOf(name) ?? -1).find((found) => found >= 0);
    return index === undefined ? undefined : () => demand('Action.DoAction', 'i', index);
  }
  const selecting = is(STATE.selectable) ? select : undefined;
  const flip = is(STATE.expandable) ? action('expand or contract', 'activate', 'click', 'toggle') : undefined;
  const setText = (value: string) => demand('EditableText.SetTextContents', 's', value);
  const setNumber = (value: string) => bus.set(at, `${ATSPI}.Value`, 'CurrentValue', ['d', numberFrom(value)]);
  const [x = 0, y = 0, width = 0, height = 0] = extents ?? [];

  return {
    role,
    name: label || ownName,
    value: text ?? number?.toString() ?? choice,
    description,
    shortcut: actions?.shortcut,
    box: width > 0 && height > 0 ? { x, y, width, height } : undefined,
    enabled: is(STATE.sensitive),
    focused: is(STATE.focused),
    checked: TICKABLE.includes(roleId) ? is(STATE.checked) : undefined,
    offscreen: !is(STATE.showing),
    can: {
      // A field's "activate" is its Enter key, and a row's opens it: neither is what a click does.
      press: is(STATE.editable) ? undefined : (role === 'row' && selecting) || action(...PRESSES) || selecting,
      set:
        has('Value') && role !== 'progress'
          ? setNumber
          : has('EditableText') && is(STATE.editable)
            ? setText
            : undefined,
      focus: has('Component') && is(STATE.focusable) ? () => demand('Component.GrabFocus') : undefined,
      expand: flip && (() => is(STATE.expanded) || flip()),
      collapse: flip && (() => is(STATE.expanded) && flip()),
      scroll: roleId === SCROLL_PANE ? () => scrollDown(bus, at) : undefined,
    },
    async children() {
      const read = (child: Address, i: number) =>
        readAccessible(bus, child, has('Selection') ? () => demand('Selection.SelectChild', 'i', i) : undefined);
      // A control may go at any moment, which is no reason to give up on the rest.
      const found = await Promise.allSettled((await childrenOf(bus, at).catch(() => [])).map(read));
      const children = found.flatMap((child) => (child.status === 'fulfilled' && child.value) || []);
      return Promise.all(children.map((child, i) => named(child, children[i - 1])));
    },
  };
}
