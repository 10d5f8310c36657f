import { type MenuItem, oneLine } from '../../desktop.js';
import type { Bus, Variant } from './bus.js';

export const MENU_PATH = '/MenuBar';

interface Node {
  readonly number: number;
  /** The id that choosing it emits. */
  readonly id?: string;
  readonly properties: Readonly<Record<string, Variant>>;
  readonly children: readonly Node[];
}

const SUBMENU = { 'children-display': ['s', 'submenu'] } as const;

const flatten = (node: Node): Node[] => [node, ...node.children.flatMap(flatten)];

const propertiesOf = (node: Node, wanted: readonly string[]): [string, Variant][] =>
  Object.entries(node.properties).filter(([name]) => wanted.length === 0 || wanted.includes(name));

function layoutOf(node: Node, depth: number, wanted: readonly string[]): unknown[] {
  const children = depth === 0 ? [] : node.children.map((child) => ['(ia{sv}av)', layoutOf(child, depth - 1, wanted)]);
  return [node.number, propertiesOf(node, wanted), children];
}

/** Offers a menu as com.canonical.dbusmenu, and returns a function that replaces its items. */
export function serveMenu(bus: Bus, choose: (id: string) => void): (items: readonly MenuItem[]) => void {
  // An item keeps its number for good, so a click on a menu that has since changed cannot choose another item.
  const numbers = new Map<string, number>();
  let nodes: Node[] = [];
  let revision = 0;

  function build(item: MenuItem, place: string): Node {
    const key = item !== 'separator' && 'id' in item ? `id ${item.id}` : `${place} ${item === 'separator'}`;
    const number = numbers.get(key) ?? numbers.size + 1;
    numbers.set(key, number);
    if (item === 'separator') return { number, properties: { type: ['s', 'separator'] }, children: [] };
    const label: Variant = ['s', oneLine(item.label, 100).replaceAll('_', '__')];
    if ('items' in item) {
      const children = item.items.map((child, i) => build(child, `${place}.${i}`));
      return { number, properties: { label, ...SUBMENU }, children };
    }
    const mark = { 'toggle-type': ['s', 'checkmark'], 'toggle-state': ['i', Number(item.checked)] } as const;
    return { number, id: item.id, properties: { label, ...(item.checked !== undefined && mark) }, children: [] };
  }

  const find = (number: number): Node | undefined => nodes.find((node) => node.number === number);

  function need(number: number): Node {
    const node = find(number);
    if (!node) throw new Error('There is no such menu item.');
    return node;
  }

  function handle(number: number, event: string): [] {
    const id = find(number)?.id;
    if (event === 'clicked' && id !== undefined) choose(id);
    return [];
  }

  const signal = bus.serve({
    path: MENU_PATH,
    interface: 'com.canonical.dbusmenu',
    properties: () => ({
      Version: ['u', 3],
      TextDirection: ['s', 'ltr'],
      Status: ['s', 'normal'],
      IconThemePath: ['as', []],
    }),
    methods: {
      GetLayout: {
        takes: ['i', 'i', 'as'],
        gives: ['u', '(ia{sv}av)'],
        run: (parent: number, depth: number, wanted: string[]) => [revision, layoutOf(need(parent), depth, wanted)],
      },
      GetGroupProperties: {
        takes: ['ai', 'as'],
        gives: ['a(ia{sv})'],
        run: (asked: number[], wanted: string[]) => [
          nodes
            .filter(({ number }) => asked.length === 0 || asked.includes(number))
            .map((node) => [node.number, propertiesOf(node, wanted)]),
        ],
      },
      GetProperty: { takes: ['i', 's'], gives: ['v'], run: (n: number, name: string) => [need(n).properties[name]] },
      Event: { takes: ['i', 's', 'v', 'u'], gives: [], run: handle },
      EventGroup: {
        takes: ['a(isvu)'],
        gives: ['ai'],
        run(events: [number, string][]) {
          const unknown = events.map(([number]) => number).filter((number) => !find(number));
          for (const [number, event] of events) handle(number, event);
          return [unknown];
        },
      },
      AboutToShow: { takes: ['i'], gives: ['b'], run: () => [false] },
      AboutToShowGroup: { takes: ['ai'], gives: ['ai', 'ai'], run: () => [[], []] },
    },
    signals: { LayoutUpdated: ['u', 'i'], ItemsPropertiesUpdated: ['a(ia{sv})', 'a(ias)'] },
  });

  return (items) => {
    const before = nodes;
    nodes = flatten({ number: 0, properties: SUBMENU, children: items.map((item, i) => build(item, String(i))) });
    if (JSON.stringify(before[0]) === JSON.stringify(nodes[0])) return;
    // Some panels reread only the structure after LayoutUpdated, and keep the labels and ticks that they had.
    const kept = before.flatMap((old) => {
      const now = find(old.number);
      return now ? [{ now, dropped: Object.keys(old.properties).filter((name) => !(name in now.properties)) }] : [];
    });
    signal(
      'ItemsPropertiesUpdated',
      kept.map(({ now }) => [now.number, propertiesOf(now, [])]),
      kept.filter(({ dropped }) => dropped.length > 0).map(({ now, dropped }) => [now.number, dropped]),
    );
    signal('LayoutUpdated', ++revision, 0);
  };
}
