import { UserError } from 'inroad';
import { koffi } from '../helper/native.js';
import { poll } from '../helper/system.js';
import { kernel32, user32, wide } from './user32.js';

const CF_UNICODETEXT = 13;
const GMEM_MOVEABLE = 2;
const HWND_MESSAGE = -3;
/** Clipboard viewers hold it for a moment after each change. */
const BUSY_MS = 1000;

function put(bytes: Buffer): boolean {
  const memory = kernel32.GlobalAlloc(GMEM_MOVEABLE, bytes.length);
  if (!memory) return false;
  new Uint8Array(koffi().view(BigInt(kernel32.GlobalLock(memory)), bytes.length)).set(bytes);
  kernel32.GlobalUnlock(memory);
  if (user32.EmptyClipboard() && user32.SetClipboardData(CF_UNICODETEXT, memory)) return true;
  kernel32.GlobalFree(memory);
  return false;
}

export async function copy(text: string): Promise<void> {
  // The clipboard needs an owner, but one that stayed would keep the next program that copies waiting for it.
  const owner = user32.CreateWindowExW(0, 'STATIC', '', 0, 0, 0, 0, 0, HWND_MESSAGE, 0, 0, null);
  const opened = await poll(BUSY_MS, () => user32.OpenClipboard(owner));
  const done = opened && put(wide(text.replace(/\r?\n/g, '\r\n')));
  if (opened) user32.CloseClipboard();
  user32.DestroyWindow(owner);
  if (!done) throw new UserError('Another program is holding the clipboard. Try again, or type the text instead.');
}
