import type { System } from '../helper/system.js';
import { hasAutomation, releaseElements } from './automation.js';
import { showBanner } from './banner.js';
import { captureArea, monitors } from './capture.js';
import { copy } from './clipboard.js';
import { topWindows } from './top-windows.js';
import { user32 } from './user32.js';

const PER_MONITOR_AWARE_V2 = -4;
const PER_MONITOR_AWARE = -3;

/** Otherwise Windows scales every position and picture on a display that is not at 100%. */
function useTruePixels(): void {
  try {
    if (!user32.SetThreadDpiAwarenessContext(PER_MONITOR_AWARE_V2))
      user32.SetThreadDpiAwarenessContext(PER_MONITOR_AWARE);
  } catch {
    // Before Windows 10 version 1607 there is no such call, and if Koffi is broken the first request will say so.
  }
}

export function windowsSystem(): System {
  useTruePixels();
  return {
    windows: async () => topWindows(),
    monitors,
    capture: captureArea,
    copy,
    show: async (text, duration) => showBanner(text, duration),
    problems: async () => ({
      screen: '',
      controls: hasAutomation()
        ? ''
        : 'UI Automation is absent, so only standard Windows controls and menus are found. Click on others by position.',
    }),
    tidy: releaseElements,
  };
}
