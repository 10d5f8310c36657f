import { win32 } from 'node:path';
import { library } from '../helper/native.js';
import { NotYet, poll, type TopWindow } from '../helper/system.js';
import { automationRoot } from './automation.js';
import { captureWindow } from './capture.js';
import { plainControl } from './plain-controls.js';
import { plainMenuBar } from './plain-menus.js';
import {
  attachedTo,
  boxOf,
  classOf,
  ELEVATED_ADVICE,
  GWL_EXSTYLE,
  kernel32,
  readText,
  user32,
  visibleChildren,
} from './user32.js';

const dwmapi = library('dwmapi.dll', { DwmGetWindowAttribute: 'int (intptr_t, uint32_t, void *, uint32_t)' });

const DWMWA_CLOAKED = 14;
const DWM_CLOAKED_SHELL = 2;
const STORE_CLASSES = ['applicationframewindow', 'windows.ui.core.corewindow'];
const WS_EX_TOOLWINDOW = 0x80;
const PROCESS_QUERY_LIMITED_INFORMATION = 0x1000;
const SW_RESTORE = 9;
const INPUT_BYTES = 40;
const ATTEMPT_MS = 400;

function pathOf(pid: number): string {
  const handle = kernel32.OpenProcess(PROCESS_QUERY_LIMITED_INFORMATION, 0, pid);
  if (!handle) return '';
  const path = readText((buffer, size) => {
    const length = Uint32Array.of(size);
    return kernel32.QueryFullProcessImageNameW(handle, 0, buffer, length) ? (length[0] ?? 0) : 0;
  });
  kernel32.CloseHandle(handle);
  return path;
}

/** A suspended Store app keeps a window that counts as visible. The shell also cloaks those on other desktops, which stay. */
function isCloaked(window: number): boolean {
  const cloaked = new Uint32Array(1);
  if (dwmapi.DwmGetWindowAttribute(window, DWMWA_CLOAKED, cloaked, 4) !== 0 || !cloaked[0]) return false;
  return cloaked[0] !== DWM_CLOAKED_SHELL || STORE_CLASSES.includes(classOf(window));
}

/** Windows lets only some processes choose the front window, so there are three ways, from the mildest. */
async function focus(window: number): Promise<void> {
  const raise = (): void => void user32.SetForegroundWindow(window);
  const ways = [
    raise,
    () => {
      // The sender of the last input may choose. This event has no flags, so it moves and presses nothing.
      user32.SendInput(1, Buffer.alloc(INPUT_BYTES), INPUT_BYTES);
      raise();
    },
    () => {
      const front = user32.GetForegroundWindow();
      if (front && !user32.IsHungAppWindow(front)) attachedTo(front, raise);
    },
  ];
  if (user32.IsIconic(window)) user32.ShowWindowAsync(window, SW_RESTORE);
  for (const way of ways) {
    way();
    if (await poll(ATTEMPT_MS, () => user32.GetForegroundWindow() === window && !user32.IsIconic(window))) return;
  }
  throw new NotYet(`Windows did not bring that window to the front. Close any open menu. ${ELEVATED_ADVICE}`);
}

/** Sends no message to any window, so a frozen program delays nothing here. */
export function topWindows(): TopWindow[] {
  const front = user32.GetForegroundWindow();
  return visibleChildren(0).flatMap((window): TopWindow[] => {
    const owner = new Uint32Array(1);
    user32.GetWindowThreadProcessId(window, owner);
    const [pid = 0] = owner;
    if (pid === process.pid) return [];
    const title = readText((buffer, size) => user32.GetWindowTextW(window, buffer, size));
    const isTool = user32.GetWindowLongW(window, GWL_EXSTYLE) & WS_EX_TOOLWINDOW;
    const isFurniture = isTool || isCloaked(window) || (title === '' && classOf(window) !== '#32770');
    if (isFurniture && window !== front) return [];
    const path = pathOf(pid);
    const active = window === front && !user32.IsIconic(window);
    return [
      {
        title,
        pid,
        path,
        active,
        names: path ? [win32.basename(path).replace(/\.exe$/i, '')] : [],
        box: () => boxOf(window),
        focus: () => focus(window),
        capture: () => captureWindow(window, active),
        root: async () => automationRoot(window) ?? plainControl(window, { bar: plainMenuBar(window, path) }),
        menuBar: () => plainMenuBar(window, path),
      },
    ];
  });
}
