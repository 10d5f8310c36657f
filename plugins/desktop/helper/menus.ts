import { UserError } from 'inroad';
import { fold, offer, quoted } from './names.js';
import { nameOf } from './programs.js';
import { type Element, NotYet, poll, type TopWindow } from './system.js';
import { perform } from './tree.js';

export interface MenuEntry {
  readonly title: string;
  readonly enabled: boolean;
  readonly shortcut?: string;
  readonly children?: readonly MenuEntry[];
}

interface Bar {
  readonly bar: Element;
  /** The window, where an opened menu may appear instead of under its item. */
  readonly root?: Element;
}

const DEEPEST_BAR = 8;
const DEEPEST_MENU = 8;
const WIDEST_SEARCH = 200;
const OPENING_MS = 500;

/** Level by level, as a bar is near the top of a tree that may be huge. A title bar's is only the system menu. */
async function searchForBar(root: Element): Promise<Element | undefined> {
  let level = [root];
  for (let depth = 0; depth < DEEPEST_BAR; depth++) {
    const parents = level.filter(({ role }) => role !== 'title_bar').slice(0, WIDEST_SEARCH);
    level = (await Promise.all(parents.map((element) => element.children()))).flat();
    const bar = level.find(({ role }) => role === 'menu_bar');
    if (bar) return bar;
  }
  return undefined;
}

async function findBar(windows: readonly TopWindow[]): Promise<Bar | undefined> {
  for (const window of windows) {
    const plain = window.menuBar?.();
    if (plain) return { bar: plain };
    const root = await window.root();
    const bar = await searchForBar(root);
    if (bar) return { bar, root };
  }
  return undefined;
}

/** GTK's "File" is itself a menu; elsewhere it is an item that holds one, which is looked through. */
async function itemsIn(parent: Element, depth = 0): Promise<Element[]> {
  const items: Element[] = [];
  for (const child of await parent.children()) {
    const isItem = child.role === 'menu_item' || (child.role === 'menu' && parent.role !== 'menu_item');
    if (isItem && child.name !== '') items.push(child);
    else if (depth < 3 && ['menu', 'group', 'window'].includes(child.role)) {
      items.push(...(await itemsIn(child, depth + 1)));
    }
  }
  return items;
}

/** Reads submenus, opening those that have no items until then, and closes them again. */
class Reader {
  readonly #opened: Element[] = [];

  constructor(readonly root: Element | undefined) {}

  async #popups(): Promise<Element[]> {
    return ((await this.root?.children()) ?? []).filter(({ role }) => role === 'menu');
  }

  async items(item: Element): Promise<Element[]> {
    const present = await itemsIn(item);
    if (present.length > 0 || !item.can.expand || !item.enabled) return present;
    const before = (await this.#popups()).length;
    await perform(item, 'expand');
    this.#opened.push(item);
    const appeared = await poll(OPENING_MS, async () => {
      const own = await itemsIn(item);
      if (own.length > 0) return own;
      const popups = await this.#popups();
      const popup = popups.find(({ name }) => name === item.name) ?? (popups.length > before ? popups[0] : undefined);
      return popup && itemsIn(popup);
    });
    return appeared ?? [];
  }

  /** Closes `item` if it was opened, or else all that were. */
  async close(item?: Element): Promise<void> {
    const from = item ? this.#opened.indexOf(item) : 0;
    if (from < 0) return;
    for (const open of this.#opened.splice(from).reverse()) await perform(open, 'collapse').catch(() => {});
  }

  async list(parent: Element, depth = 0): Promise<MenuEntry[]> {
    const entries: MenuEntry[] = [];
    for (const item of depth < DEEPEST_MENU ? await this.items(parent) : []) {
      const children = await this.list(item, depth + 1);
      await this.close(item);
      const { name: title, enabled, shortcut } = item;
      entries.push({ title, enabled, ...(shortcut && { shortcut }), ...(children.length > 0 && { children }) });
    }
    return entries;
  }
}

export async function listMenus(windows: readonly TopWindow[]): Promise<MenuEntry[]> {
  const found = await findBar(windows);
  if (!found) return [];
  const reader = new Reader(found.root);
  return reader.list(found.bar).finally(() => reader.close());
}

/** With `partly`, a title that matches no whole name may match a part of one. */
export async function chooseMenu(
  windows: readonly [TopWindow, ...TopWindow[]],
  path: readonly string[],
  partly: boolean,
): Promise<void> {
  const found = await findBar(windows);
  const program = quoted(nameOf(windows[0]));
  if (!found) throw new NotYet(`${program} has no menu bar. Press its controls by name, or use its shortcut keys.`);
  const reader = new Reader(found.root);
  try {
    let item = found.bar;
    if (!item.enabled) throw new NotYet(`The menus of ${program} are out of use. Close its dialog first.`);
    for (const title of path) {
      const items = await reader.items(item);
      const next =
        items.find(({ name }) => fold(name) === fold(title)) ??
        items.find(({ name }) => partly && fold(name).includes(fold(title)));
      if (!next) {
        const place = item === found.bar ? `The menu bar of ${program}` : `The menu ${quoted(item.name)}`;
        const names = items.map(({ name }) => name);
        throw new NotYet(
          `${place} has no ${quoted(title)}. ${offer(title, names, 'It has no items: end the path there.')}`,
        );
      }
      if (!next.enabled) return await perform(next, 'press');
      item = next;
    }
    const inside = (await reader.items(item)).slice(0, 5).map(({ name }) => quoted(name));
    if (inside.length > 0) {
      throw new UserError(`${quoted(item.name)} is a menu. Add one of its items to the path: ${inside.join(', ')}.`);
    }
    await perform(item, 'press');
  } catch (error) {
    await reader.close();
    throw error;
  }
}
