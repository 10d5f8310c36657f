import { once } from 'inroad';
import { koffi, library } from '../helper/native.js';
import type { Box } from '../helper/system.js';

export const user32 = library('user32.dll', {
  AttachThreadInput: 'int (uint32_t, uint32_t, int)',
  CloseClipboard: 'int ()',
  CreateWindowExW:
    'intptr_t (uint32_t, str16, str16, uint32_t, int, int, int, int, intptr_t, intptr_t, intptr_t, void *)',
  DestroyWindow: 'int (intptr_t)',
  DispatchMessageW: 'intptr_t (void *)',
  DrawTextW: 'int (intptr_t, str16, int, void *, uint32_t)',
  EmptyClipboard: 'int ()',
  EnumDisplayMonitors: 'int (intptr_t, void *, void *, intptr_t)',
  GetClassNameW: 'int (intptr_t, void *, int)',
  GetDC: 'intptr_t (intptr_t)',
  GetDlgCtrlID: 'int (intptr_t)',
  GetForegroundWindow: 'intptr_t ()',
  GetGUIThreadInfo: 'int (uint32_t, void *)',
  GetMenu: 'intptr_t (intptr_t)',
  GetMenuInfo: 'int (intptr_t, void *)',
  GetMenuItemCount: 'int (intptr_t)',
  GetMenuItemID: 'uint32_t (intptr_t, int)',
  GetMenuState: 'uint32_t (intptr_t, uint32_t, uint32_t)',
  GetMenuStringW: 'int (intptr_t, uint32_t, void *, int, uint32_t)',
  GetMonitorInfoW: 'int (intptr_t, void *)',
  GetParent: 'intptr_t (intptr_t)',
  GetSubMenu: 'intptr_t (intptr_t, int)',
  GetSystemMetrics: 'int (int)',
  GetTopWindow: 'intptr_t (intptr_t)',
  GetWindow: 'intptr_t (intptr_t, uint32_t)',
  GetWindowLongW: 'uint32_t (intptr_t, int)',
  GetWindowRect: 'int (intptr_t, void *)',
  GetWindowTextW: 'int (intptr_t, void *, int)',
  GetWindowThreadProcessId: 'uint32_t (intptr_t, void *)',
  IsHungAppWindow: 'int (intptr_t)',
  IsIconic: 'int (intptr_t)',
  IsWindowEnabled: 'int (intptr_t)',
  IsWindowVisible: 'int (intptr_t)',
  LoadMenuW: 'intptr_t (intptr_t, intptr_t)',
  OpenClipboard: 'int (intptr_t)',
  PeekMessageW: 'int (void *, intptr_t, uint32_t, uint32_t, uint32_t)',
  PostMessageW: 'int (intptr_t, uint32_t, intptr_t, intptr_t)',
  PrintWindow: 'int (intptr_t, intptr_t, uint32_t)',
  ReleaseDC: 'int (intptr_t, intptr_t)',
  SendInput: 'uint32_t (uint32_t, void *, int)',
  SendMessageW: 'intptr_t (intptr_t, uint32_t, intptr_t, void *)',
  SetClipboardData: 'intptr_t (uint32_t, intptr_t)',
  SetFocus: 'intptr_t (intptr_t)',
  SetForegroundWindow: 'int (intptr_t)',
  SetLayeredWindowAttributes: 'int (intptr_t, uint32_t, uint8_t, uint32_t)',
  SetThreadDpiAwarenessContext: 'intptr_t (intptr_t)',
  SetWindowPos: 'int (intptr_t, intptr_t, int, int, int, int, uint32_t)',
  ShowWindowAsync: 'int (intptr_t, int)',
});

export const kernel32 = library('kernel32.dll', {
  CloseHandle: 'int (intptr_t)',
  EnumResourceNamesW: 'int (intptr_t, intptr_t, void *, intptr_t)',
  FreeLibrary: 'int (intptr_t)',
  GetCurrentThreadId: 'uint32_t ()',
  GlobalAlloc: 'intptr_t (uint32_t, size_t)',
  GlobalFree: 'intptr_t (intptr_t)',
  GlobalLock: 'intptr_t (intptr_t)',
  GlobalUnlock: 'int (intptr_t)',
  LoadLibraryExW: 'intptr_t (str16, intptr_t, uint32_t)',
  OpenProcess: 'intptr_t (uint32_t, int, uint32_t)',
  QueryFullProcessImageNameW: 'int (intptr_t, uint32_t, void *, void *)',
});

export const gdi32 = library('gdi32.dll', {
  BitBlt: 'int (intptr_t, int, int, int, int, intptr_t, int, int, uint32_t)',
  CreateCompatibleDC: 'intptr_t (intptr_t)',
  CreateDIBSection: 'intptr_t (intptr_t, void *, uint32_t, void *, intptr_t, uint32_t)',
  CreateFontW: `intptr_t (${'int, '.repeat(13)}str16)`,
  DeleteDC: 'int (intptr_t)',
  DeleteObject: 'int (intptr_t)',
  GdiFlush: 'int ()',
  SelectObject: 'intptr_t (intptr_t, intptr_t)',
});

export const WM_COMMAND = 0x111;
export const GWL_STYLE = -16;
export const GWL_EXSTYLE = -20;
const GW_HWNDNEXT = 2;
const MOST_WINDOWS = 10_000;

export const ELEVATED_ADVICE = 'If it runs as administrator, start Inroad as administrator too.';

/** Calls something that fills a buffer of `size` characters and returns how many it wrote. */
export function readText(fill: (buffer: Buffer, size: number) => number, size = 1024): string {
  const buffer = Buffer.alloc(size * 2);
  return buffer.toString('utf16le', 0, Math.max(0, Math.min(size, fill(buffer, size))) * 2);
}

const enumerator = once(() => koffi().pointer(koffi().proto('int', ['intptr_t', 'intptr_t', 'intptr_t', 'intptr_t'])));

/** Collects what `each` makes of every call that `start` makes to a four-argument callback. */
export function enumerate<T>(start: (callback: bigint) => void, each: (...args: number[]) => T): T[] {
  const calls: T[] = [];
  const callback = koffi().register((...args: number[]) => calls.push(each(...args)), enumerator());
  start(callback);
  koffi().unregister(callback);
  return calls;
}

export const wide = (text: string): Buffer => Buffer.from(`${text}\0`, 'utf16le');

/** "Save &As" is shown as "Save As", and "R&&D" as "R&D". Chinese and Japanese add the letter: "保存(&S)". */
export const withoutMnemonic = (text: string): string => text.replace(/\(&\w\)/, '').replace(/&(.)/g, '$1');

/** Waits for the window's program. `detail` is a number or a buffer. */
export function send(window: number, message: number, word = 0, detail: number | Buffer = 0): number {
  return user32.SendMessageW(
    window,
    message,
    word,
    typeof detail === 'number' ? BigInt.asUintN(64, BigInt(detail)) : detail,
  );
}

/** The visible windows directly inside `parent` (0 for the desktop), front to back. */
export function visibleChildren(parent: number): number[] {
  const all = new Set<number>();
  let window = user32.GetTopWindow(parent);
  // The order can change underfoot, and so lead round in a circle.
  for (; window && !all.has(window) && all.size < MOST_WINDOWS; window = user32.GetWindow(window, GW_HWNDNEXT)) {
    all.add(window);
  }
  return [...all].filter((child) => user32.IsWindowVisible(child));
}

export function boxOf(window: number): Box {
  const rect = new Int32Array(4);
  user32.GetWindowRect(window, rect);
  const [x = 0, y = 0, right = 0, bottom = 0] = rect;
  return { x, y, width: right - x, height: bottom - y };
}

export const classOf = (window: number): string =>
  readText((buffer, size) => user32.GetClassNameW(window, buffer, size)).toLowerCase();

/** Runs `work` as if on the window's own thread, which is what lets it move the focus there. */
export function attachedTo(window: number, work: () => void): void {
  const threads = [kernel32.GetCurrentThreadId(), user32.GetWindowThreadProcessId(window, null)];
  user32.AttachThreadInput(...threads, 1);
  work();
  user32.AttachThreadInput(...threads, 0);
}
