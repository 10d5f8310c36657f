import { gdi32, send, user32 } from './user32.js';

// Windows holds back notifications during games, and a message box would take the keyboard and wait to be closed.

/** Topmost, click-through (transparent and layered), off the taskbar, and never activated. */
const EXTENDED_STYLE = 0x8 | 0x20 | 0x80000 | 0x80 | 0x08000000;
/** WS_POPUP, WS_BORDER, SS_CENTER and SS_NOPREFIX. */
const STYLE = 0x80000000 + 0x800000 + 0x1 + 0x80;
/** DT_CALCRECT, DT_WORDBREAK and DT_NOPREFIX. */
const MEASURE = 0x400 | 0x10 | 0x800;
/** SWP_SHOWWINDOW and SWP_NOACTIVATE. */
const SHOW = 0x40 | 0x10;
const HWND_TOPMOST = -1;
const LWA_ALPHA = 2;
const WM_SETFONT = 0x30;
const PM_REMOVE = 1;
const DEFAULT_CHARSET = 1;
const PUMP_MS = 50;

function measure(text: string, font: number, widest: number): [width: number, height: number] {
  const rect = Int32Array.of(0, 0, widest, 0);
  const screen = user32.GetDC(0);
  const usual = gdi32.SelectObject(screen, font);
  user32.DrawTextW(screen, text, -1, rect, MEASURE);
  gdi32.SelectObject(screen, usual);
  user32.ReleaseDC(0, screen);
  return [Math.min(widest, rect[2] ?? 0), rect[3] ?? 0];
}

function pump(): void {
  const message = Buffer.alloc(48);
  while (user32.PeekMessageW(message, 0, 0, 0, PM_REMOVE)) user32.DispatchMessageW(message);
}

let removeLast: (() => void) | undefined;

/** Shows large text near the top of the screen, in the user's own colours, in place of any shown before. */
export function showBanner(text: string, duration: number): boolean {
  removeLast?.();
  const window = user32.CreateWindowExW(EXTENDED_STYLE, 'STATIC', text, STYLE, 0, 0, 0, 0, 0, 0, 0, null);
  if (!window) return false;
  const screen = { width: user32.GetSystemMetrics(0), height: user32.GetSystemMetrics(1) };
  const size = Math.round(screen.height / 30);
  const font = gdi32.CreateFontW(-size, 0, 0, 0, 600, 0, 0, 0, DEFAULT_CHARSET, 0, 0, 0, 0, 'Segoe UI');
  const [textWidth, height] = measure(text, font, Math.round(screen.width * 0.7));
  const width = textWidth + size * 2;
  send(window, WM_SETFONT, font);
  user32.SetLayeredWindowAttributes(window, 0, 255, LWA_ALPHA);
  user32.SetWindowPos(window, HWND_TOPMOST, (screen.width - width) >> 1, size * 2, width, height + (size >> 2), SHOW);
  pump();
  const pumping = setInterval(pump, PUMP_MS);
  const ending = setTimeout(() => removeLast?.(), duration);
  removeLast = () => {
    removeLast = undefined;
    clearInterval(pumping);
    clearTimeout(ending);
    user32.DestroyWindow(window);
    gdi32.DeleteObject(font);
  };
  return true;
}
