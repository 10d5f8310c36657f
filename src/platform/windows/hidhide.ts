// HidHide is a driver that keeps listed devices from all but listed programs. Its settings outlive a restart.
import { DeviceError } from '../../signals/health.js';
import { type DeviceIo, GENERIC_READ, openDeviceIo, type Reply } from './device-io.js';
import { splitStrings } from './device-tree.js';
import { kernel32 } from './dll.js';

/** Each setting's request for reading. The request for writing is the next one. */
const SETTINGS = { programs: 2048, devices: 2050, active: 2052, inverted: 2054 } as const;
const NOT_FOUND = [2, 3];
/** It fails a request for a list that offers more room than this. */
const MOST_BYTES = 2 * 32_767;
const THIS_PROCESS = -1;
const PROCESS_NAME_NATIVE = 1;

export interface HidHide {
  /** This program, as the list of programs names it: `\Device\HarddiskVolume3\...\node.exe`. */
  readonly program: string;
  list(name: 'programs' | 'devices'): string[];
  setList(name: 'programs' | 'devices', entries: readonly string[]): void;
  active(): boolean;
  setActive(active: boolean): void;
  /** Whether the listed programs are the only ones that devices are hidden from. */
  inverted(): boolean;
}

/** Runs `use` and returns true, or returns false if HidHide is not installed. Throws a DeviceError if it refuses. */
export type WithHidHide = (use: (hidHide: HidHide) => void) => boolean;

const imageName = kernel32<(process: number, flags: number, text: Buffer, characters: number[]) => number>(
  'int __stdcall QueryFullProcessImageNameW(intptr_t, uint32_t, void *, _Inout_ uint32_t *)',
);

const refusal = (error: number): DeviceError =>
  new DeviceError(
    'failed',
    `HidHide refused (Windows error ${error}). Close its Configuration Client if that is open.`,
  );

function settingsOf(io: DeviceIo): HidHide {
  const code = (number: number): number => 0x8001_4000 + 4 * number;
  function call(number: number, input: Buffer | null, size = 0): Reply {
    const reply = io.call(code(number), input, size);
    if (reply.error !== 0) throw refusal(reply.error);
    return reply;
  }
  const text = Buffer.alloc(65_536);
  imageName(THIS_PROCESS, PROCESS_NAME_NATIVE, text, [text.length / 2]);
  return {
    program: splitStrings(text)[0] ?? process.execPath,
    // Asked with no room, it gives the size: in bytes or in characters, depending on its version.
    list: (name) =>
      splitStrings(call(SETTINGS[name], null, Math.min(MOST_BYTES, 2 * call(SETTINGS[name], null).length)).output),
    setList: (name, entries) =>
      void call(SETTINGS[name] + 1, Buffer.from(`${entries.map((entry) => `${entry}\0`).join('')}\0`, 'utf16le')),
    active: () => call(SETTINGS.active, null, 1).output[0] !== 0,
    setActive: (active) => void call(SETTINGS.active + 1, Buffer.of(Number(active))),
    // Early versions lack this request, and then the byte stays 0.
    inverted: () => io.call(code(SETTINGS.inverted), null, 1).output[0] !== 0,
  };
}

/** Only one program may have HidHide open, so it is held no longer than `use` takes. */
export const withHidHide: WithHidHide = (use) => {
  const io = openDeviceIo('\\\\.\\HidHide', GENERIC_READ);
  if (typeof io === 'number') {
    if (NOT_FOUND.includes(io)) return false;
    throw refusal(io);
  }
  try {
    use(settingsOf(io));
    return true;
  } finally {
    io.close();
  }
};
