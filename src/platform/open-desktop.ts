import type { Desktop } from './desktop.js';
import { openLinuxDesktop } from './linux/desktop/index.js';
import { openWindowsDesktop } from './windows/desktop/index.js';

/** Starts nothing by itself: each part runs only while it is subscribed to. */
export function openDesktop(): Desktop {
  return process.platform === 'win32' ? openWindowsDesktop() : openLinuxDesktop(process.env);
}
