import { UserError } from 'inroad';
import type { Element } from '../helper/system.js';
import { ELEVATED_ADVICE, enumerate, kernel32, readText, send, user32, WM_COMMAND, withoutMnemonic } from './user32.js';

// A classic menu is read from its handle and chosen with a message, so it never has to open.

const WM_INITMENU = 0x116;
const WM_INITMENUPOPUP = 0x117;
const WM_UNINITMENUPOPUP = 0x125;
const WM_MENUCOMMAND = 0x126;
const MF_BYPOSITION = 0x400;
const MF_GRAYED_OR_DISABLED = 3;
const MIM_STYLE = 0x10;
const MNS_NOTIFYBYPOS = 0x08000000;
const RT_MENU = 4;
const LOAD_LIBRARY_AS_DATAFILE = 2;

interface Owner {
  readonly window: number;
  /** The handles are the window's own, rather than those of a copy. */
  readonly live: boolean;
  readonly byPosition: boolean;
}

export function post(window: number, message: number, word = 0, detail = 0): void {
  if (user32.PostMessageW(window, message, word, detail)) return;
  throw new UserError(`The program did not accept that. ${ELEVATED_ADVICE}`);
}

const positions = (menu: number): number[] =>
  Array.from({ length: Math.max(0, user32.GetMenuItemCount(menu)) }, (_, position) => position);

function itemAt(owner: Owner, menu: number, position: number): Element {
  const { window } = owner;
  const text = readText((buffer, size) => user32.GetMenuStringW(menu, position, buffer, size, MF_BYPOSITION));
  const [title = '', shortcut] = text.split(/[\t\b]/);
  const submenu = user32.GetSubMenu(menu, position);
  const press = (): void =>
    owner.byPosition
      ? post(window, WM_MENUCOMMAND, position, menu)
      : post(window, WM_COMMAND, user32.GetMenuItemID(menu, position) & 0xffff);
  return {
    role: title === '' ? 'separator' : 'menu_item',
    name: withoutMnemonic(title).trim(),
    shortcut,
    enabled:
      user32.IsWindowEnabled(window) !== 0 &&
      !(user32.GetMenuState(menu, position, MF_BYPOSITION) & MF_GRAYED_OR_DISABLED),
    can: submenu || title === '' ? {} : { press },
    async children() {
      if (!submenu) return [];
      // Programs fill a menu, and grey its items, only when told that it is about to open.
      if (owner.live) send(window, WM_INITMENUPOPUP, submenu, position);
      const items = positions(submenu).map((inner) => itemAt(owner, submenu, inner));
      if (owner.live) send(window, WM_UNINITMENUPOPUP, submenu);
      return items;
    },
  };
}

const copies = new Map<string, number | undefined>();

/**
 * Wine keeps a menu private to its process, so there it is read from the program's file, without the changes made
 * since. With several to choose from none is used, as the wrong one would send the wrong command.
 */
function storedMenu(path: string): number | undefined {
  if (copies.has(path)) return copies.get(path);
  const file = kernel32.LoadLibraryExW(path, 0, LOAD_LIBRARY_AS_DATAFILE);
  if (!file) return undefined;
  const menus = enumerate(
    (callback) => kernel32.EnumResourceNamesW(file, RT_MENU, callback, 0),
    (_file, _type, name) => user32.LoadMenuW(file, name),
  );
  kernel32.FreeLibrary(file);
  // A context menu is stored as a bar with one item.
  const bars = menus.filter((menu) => user32.GetMenuItemCount(menu) > 1);
  copies.set(path, bars.length === 1 ? bars[0] : undefined);
  return copies.get(path);
}

export function plainMenuBar(window: number, programPath: string): Element | undefined {
  const own = user32.GetMenu(window);
  const live = user32.GetMenuItemCount(own) >= 0;
  const menu = own && (live ? own : storedMenu(programPath));
  if (!menu) return undefined;
  // A bar that its program draws may keep no titles, and then only UI Automation knows them.
  if (!positions(menu).some((position) => user32.GetMenuStringW(menu, position, null, 0, MF_BYPOSITION)))
    return undefined;
  const info = Uint32Array.of(40, MIM_STYLE, 0, 0, 0, 0, 0, 0, 0, 0);
  user32.GetMenuInfo(menu, info);
  const owner = { window, live, byPosition: live && ((info[2] ?? 0) & MNS_NOTIFYBYPOS) !== 0 };
  return {
    role: 'menu_bar',
    name: '',
    enabled: user32.IsWindowEnabled(window) !== 0,
    can: {},
    async children() {
      // A frozen program stops us here, before a command is posted that it would obey whenever it woke.
      send(window, WM_INITMENU, own);
      return positions(menu).map((position) => itemAt(owner, menu, position));
    },
  };
}
