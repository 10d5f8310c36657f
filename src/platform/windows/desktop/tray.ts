import { type MenuItem, oneLine, type TrayView } from '../../desktop.js';
import { drawIcon, iconOf } from '../../tray-icon.js';
import { type Handle, win32 } from './api.js';
import { TIMERS, WM_ICON } from './messages.js';

/** Offsets in NOTIFYICONDATAW. */
export const ICON_DATA = {
  size: 976,
  hWnd: 8,
  uID: 16,
  uFlags: 20,
  uCallbackMessage: 24,
  hIcon: 32,
  szTip: 40,
  szInfo: 304,
  uVersion: 816,
  szInfoTitle: 820,
} as const;

const NIM = { add: 0, modify: 1, delete: 2, setVersion: 4 };
const NIF = { message: 1, icon: 2, tip: 4, info: 0x10, showTip: 0x80 };
const MF = { checked: 8, popup: 0x10, separator: 0x800 };
const TPM = { rightButton: 2, noNotify: 0x80, returnCommand: 0x100 };
const WM_CONTEXTMENU = 0x7b;
/** A click, Enter or Space on the icon, and a click on its notification. */
const SELECTIONS = [0x400, 0x401, 0x405];
const SM_CXSMICON = 49;
const RETRY_MS = 2000;
/** Enter is reported twice, and a double click or a tremor should not open two pages. */
const REPEAT_MS = 700;
const MOST_WAITING = 3;
const MB_ICONWARNING = 0x30;
/** QUNS_BUSY and QUNS_RUNNING_D3D_FULL_SCREEN. */
const FULL_SCREEN = [2, 3];

/** Windows shows no notification then. */
function gameFillsScreen(): boolean {
  const state = new Int32Array(1);
  win32.SHQueryUserNotificationState(state);
  return FULL_SCREEN.includes(state[0] ?? 0);
}

/** Fills a new menu, giving each item its place in `ids`, from 1, as its command. */
function buildMenu(items: readonly MenuItem[], ids: string[]): Handle {
  const menu = win32.CreatePopupMenu();
  for (const item of items) {
    if (item === 'separator') {
      win32.AppendMenuW(menu, MF.separator, 0, null);
      continue;
    }
    const label = oneLine(item.label, 100).replaceAll('&', '&&');
    if ('items' in item) win32.AppendMenuW(menu, MF.popup, buildMenu(item.items, ids), label);
    else win32.AppendMenuW(menu, item.checked ? MF.checked : 0, ids.push(item.id), label);
  }
  return menu;
}

/** The icon in the notification area. It must live on the thread that pumps `window`'s messages. */
export class Tray {
  readonly #icons = new Map<string, Handle>();
  #view: TrayView | undefined;
  #added = false;
  #menuOpen = false;
  #selectedAt = Number.NEGATIVE_INFINITY;
  #waiting: (readonly [title: string, text: string])[] = [];

  constructor(
    private readonly window: Handle,
    private readonly choose: (id: string) => void,
  ) {}

  #data(flags: number): Buffer {
    const data = Buffer.alloc(ICON_DATA.size);
    data.writeUInt32LE(data.length);
    data.writeBigInt64LE(BigInt(this.window), ICON_DATA.hWnd);
    data.writeUInt32LE(1, ICON_DATA.uID);
    data.writeUInt32LE(flags, ICON_DATA.uFlags);
    data.writeUInt32LE(WM_ICON, ICON_DATA.uCallbackMessage);
    data.writeUInt32LE(4, ICON_DATA.uVersion);
    return data;
  }

  #icon(view: TrayView): Handle {
    const size = win32.GetSystemMetrics(SM_CXSMICON) || 16;
    const icon =
      this.#icons.get(iconOf(view)) ??
      win32.CreateIcon(0, size, size, 1, 32, Buffer.alloc(size * size), drawIcon(view.state, size, view.sensing));
    this.#icons.set(iconOf(view), icon);
    return icon;
  }

  show(view: TrayView | undefined): void {
    this.#view = view;
    this.refresh();
  }

  /** Makes the shell agree with the view, whether or not it still has our icon. */
  refresh(): void {
    win32.KillTimer(this.window, TIMERS.icon);
    if (!this.#view) {
      if (this.#menuOpen) win32.EndMenu();
      if (this.#added) win32.Shell_NotifyIconW(NIM.delete, this.#data(0));
      this.#added = false;
      return;
    }
    const data = this.#data(NIF.message | NIF.icon | NIF.tip | NIF.showTip);
    data.writeBigInt64LE(BigInt(this.#icon(this.#view)), ICON_DATA.hIcon);
    // Taskbars disagree on how to escape & in a tooltip. Its full-width twin needs no escape.
    data.write(oneLine(this.#view.tooltip, 127).replaceAll('&', '\uff06'), ICON_DATA.szTip, 'utf16le');
    this.#added = Boolean(win32.Shell_NotifyIconW(NIM.modify, data) || win32.Shell_NotifyIconW(NIM.add, data));
    if (!this.#added) {
      // At logon the taskbar may be absent, or too busy to answer.
      win32.SetTimer(this.window, TIMERS.icon, RETRY_MS, null);
      return;
    }
    win32.Shell_NotifyIconW(NIM.setVersion, data);
    this.showWaiting();
  }

  /** During a game it is only heard, and is shown when the game is left. */
  notify(title: string, text: string): void {
    this.#waiting = [...this.#waiting, [title, text] as const].slice(-MOST_WAITING);
    if (gameFillsScreen()) win32.MessageBeep(MB_ICONWARNING);
    this.showWaiting();
  }

  /** A notification belongs to the icon, so it waits for one. */
  showWaiting(): void {
    win32.KillTimer(this.window, TIMERS.afterGame);
    if (!this.#added || this.#waiting.length === 0) return;
    if (gameFillsScreen()) win32.SetTimer(this.window, TIMERS.afterGame, RETRY_MS, null);
    else for (const [title, text] of this.#waiting.splice(0)) this.#balloon(title, text);
  }

  #balloon(title: string, text: string): void {
    const data = this.#data(NIF.info | NIF.showTip);
    data.write(oneLine(title, 63), ICON_DATA.szInfoTitle, 'utf16le');
    data.write(oneLine(text, 255) || ' ', ICON_DATA.szInfo, 'utf16le');
    win32.Shell_NotifyIconW(NIM.modify, data);
  }

  /** Handles WM_ICON: `place` packs two signed 16-bit coordinates. */
  used(event: number, place: number): void {
    if (!this.#view) return;
    if (event === WM_CONTEXTMENU) this.#openMenu(this.#view.menu, (place << 16) >> 16, place >> 16);
    else if (SELECTIONS.includes(event) && performance.now() - this.#selectedAt > REPEAT_MS) {
      this.#selectedAt = performance.now();
      this.choose(this.#view.primary);
    }
  }

  /** Returns when the menu closes. Windows goes on delivering this thread's other messages meanwhile. */
  #openMenu(items: readonly MenuItem[], x: number, y: number): void {
    if (this.#menuOpen) return;
    this.#menuOpen = true;
    const ids: string[] = [];
    const menu = buildMenu(items, ids);
    // Without these two calls around it, the menu takes no keys and a click elsewhere does not close it.
    win32.SetForegroundWindow(this.window);
    const flags = TPM.rightButton | TPM.noNotify | TPM.returnCommand;
    const id = ids[win32.TrackPopupMenuEx(menu, flags, x, y, this.window, null) - 1];
    win32.PostMessageW(this.window, 0, 0, 0);
    win32.DestroyMenu(menu);
    this.#menuOpen = false;
    if (id !== undefined) this.choose(id);
  }

  close(): void {
    this.show(undefined);
    for (const icon of this.#icons.values()) win32.DestroyIcon(icon);
  }
}
