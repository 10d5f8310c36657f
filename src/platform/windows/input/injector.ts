import { ffi } from '../../ffi.js';
import { once } from '../../package.js';
import type { Area, Monitor } from '../../screens.js';
import { programOf } from '../desktop/programs.js';
import { dll, type Handle, kernel32, user32 } from '../dll.js';
import { encodeRecords, INPUT, type InputRecord } from './records.js';

const sendInput = user32<(count: number, records: Buffer, size: number) => number>(
  'uint32_t SendInput(uint32_t, void *, int)',
);
const getAsyncKeyState = user32<(vk: number) => number>('int16_t GetAsyncKeyState(int)');
const getForegroundWindow = user32<() => number>('intptr_t GetForegroundWindow()');
const getSystemMetrics = user32<(index: number) => number>('int GetSystemMetrics(int)');
const systemParametersInfo = user32<(action: number, zero: 0, result: Uint32Array, flags: 0) => number>(
  'int SystemParametersInfoW(uint32_t, uint32_t, void *, uint32_t)',
);
const setThreadDpiAwareness = user32<(context: Handle) => Handle>('intptr_t SetThreadDpiAwarenessContext(intptr_t)');
const enumDisplayMonitors = user32<(dc: 0, clip: null, visit: bigint, data: 0) => number>(
  'int EnumDisplayMonitors(intptr_t, void *, void *, intptr_t)',
);
const setProcessInformation = kernel32<(process: Handle, kind: number, state: Uint32Array, size: number) => number>(
  'int SetProcessInformation(intptr_t, int, void *, uint32_t)',
);
const winmm = dll('winmm.dll');
const timeBeginPeriod = winmm<(ms: number) => number>('uint32_t timeBeginPeriod(uint32_t)');
const timeEndPeriod = winmm<(ms: number) => number>('uint32_t timeEndPeriod(uint32_t)');

const SM_SWAPBUTTON = 23;
const SPI_GETKEYBOARDSPEED = 0x0a;
const SPI_GETKEYBOARDDELAY = 0x16;
const PER_MONITOR_AWARE = -3;
const THIS_PROCESS = -1;
const PROCESS_POWER_THROTTLING = 4;
const THROTTLE_SPEED = 1;
const THROTTLE_TIMERS = 4;

/** What the `pc` output asks of Windows. */
export interface Injector {
  /** One call, which no other input can come between. False if Windows refused, as it does on the lock screen. */
  send(records: readonly InputRecord[]): boolean;
  /** An elevated program is in front, so Windows drops what is sent although `send` succeeds. */
  shutOut(): boolean;
  isDown(vk: number): boolean;
  /** The user has made the right button the primary one. */
  buttonsSwapped(): boolean;
  /** The user's own settings, in milliseconds. */
  keyRepeat(): { readonly after: number; readonly every: number };
  monitors(): Monitor[];
  /** Runs `action` with coordinates in real pixels, however the monitors are scaled. */
  inRealPixels<T>(action: () => T): T;
  /** Asks for timers good to 1 ms, and full speed although no window of ours shows. Returns the way back. */
  preciseTimers(): () => void;
}

function setting(action: number, otherwise: number): number {
  const result = new Uint32Array(1);
  return systemParametersInfo(action, 0, result, 0) ? Number(result[0]) : otherwise;
}

/** Windows 10 has had this since version 1607. */
const hasDpiContexts = once(() => {
  try {
    setThreadDpiAwareness(0);
    return true;
  } catch {
    return false;
  }
});

const monitorVisitor = once(() => ffi().pointer(ffi().proto('int', ['intptr_t', 'intptr_t', 'void *', 'intptr_t'])));

function monitors(): Monitor[] {
  const found: Area[] = [];
  const visit = ffi().register((_monitor: Handle, _dc: Handle, rectangle: bigint) => {
    const [left = 0, top = 0, right = 0, bottom = 0]: number[] = ffi().decode(rectangle, 'int32_t', 4);
    found.push({ left, top, width: right - left, height: bottom - top });
    return 1;
  }, monitorVisitor());
  enumDisplayMonitors(0, null, visit, 0);
  ffi().unregister(visit);
  return found.map((area) => ({ ...area, primary: area.left === 0 && area.top === 0 }));
}

function optOutOfThrottling(): void {
  try {
    // Builds before Windows 11 know only of speed.
    for (const kinds of [THROTTLE_SPEED | THROTTLE_TIMERS, THROTTLE_SPEED]) {
      if (setProcessInformation(THIS_PROCESS, PROCESS_POWER_THROTTLING, Uint32Array.of(1, kinds, 0), 12)) return;
    }
  } catch {
    // A Windows without the function does not throttle.
  }
}

let front = { window: 0, elevated: false };

function shutOut(): boolean {
  const window = getForegroundWindow();
  if (window && window !== front.window) front = { window, elevated: programOf(window).elevated === true };
  // No window is in front for an instant during a switch, and then the last one stands.
  return front.elevated;
}

export const injector: Injector = {
  send: (records) => sendInput(records.length, encodeRecords(records), INPUT.size) === records.length,
  shutOut,
  isDown: (vk) => getAsyncKeyState(vk) < 0,
  buttonsSwapped: () => getSystemMetrics(SM_SWAPBUTTON) !== 0,
  keyRepeat: () => ({
    // The delay runs 0..3 for 250 to 1000 ms, and the speed 0..31 for 2.5 to 30 a second.
    after: 250 * (1 + Math.min(3, setting(SPI_GETKEYBOARDDELAY, 1))),
    every: 1000 / (2.5 + (27.5 * Math.min(31, setting(SPI_GETKEYBOARDSPEED, 31))) / 31),
  }),
  monitors,
  inRealPixels(action) {
    const before = hasDpiContexts() && setThreadDpiAwareness(PER_MONITOR_AWARE);
    try {
      return action();
    } finally {
      if (before) setThreadDpiAwareness(before);
    }
  },
  preciseTimers() {
    optOutOfThrottling();
    const granted = timeBeginPeriod(1) === 0;
    return () => void (granted && timeEndPeriod(1));
  },
};
