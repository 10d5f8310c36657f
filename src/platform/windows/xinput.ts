import { DeviceError } from '../../signals/health.js';
import { ffi } from '../ffi.js';
import { once } from '../package.js';

export const XINPUT_SLOTS = [0, 1, 2, 3] as const;

/** The buttons of an XUSB report, by bit. The report then has two triggers of 8 bits and four axes of 16, up positive. */
export const XUSB_BUTTONS = [
  ...['dpad_up', 'dpad_down', 'dpad_left', 'dpad_right', 'start', 'back', 'ls', 'rs'],
  ...['lb', 'rb', 'guide', undefined, 'a', 'b', 'x', 'y'],
] as const;
export const XUSB_SIZE = 12;

export interface XInput {
  /** Whether reports include the Guide button. */
  readonly hasGuide: boolean;
  /** The slot's XUSB report, valid until the next call, or undefined if it is empty. Asking an empty slot is slow. */
  read(slot: number): Buffer | undefined;
  /** The pad's USB ids, where Windows tells. */
  ids(slot: number): { vendor: number; product: number } | undefined;
  /** Strengths run 0..1. */
  rumble(slot: number, large: number, small: number): void;
}

/** Newest first. The last has no Guide button. */
const LIBRARIES = ['xinput1_4.dll', 'xinput1_3.dll', 'xinput9_1_0.dll'];
/** Undocumented, and known only by number. */
const GET_STATE_EX = 100;
const GET_CAPABILITIES_EX = 108;

function attempt<T>(make: () => T): T | undefined {
  try {
    return make();
  } catch {
    return undefined;
  }
}

export const xinput = once((): XInput => {
  const koffi = ffi();
  let library: ReturnType<typeof koffi.load> | undefined;
  for (const file of LIBRARIES) library ??= attempt(() => koffi.load(file));
  if (!library) throw new DeviceError('failed', 'This Windows has no XInput. Install the DirectX End-User Runtime.');
  const func = library.func.bind(library);
  const declare = (name: string | number, numbers = 1) =>
    func('__stdcall', name, 'uint32_t', [...Array<string>(numbers).fill('uint32_t'), 'void *']);
  const getStateEx = attempt(() => declare(GET_STATE_EX));
  const getState = getStateEx ?? declare('XInputGetState');
  const setState = declare('XInputSetState');
  const getCapabilitiesEx = attempt(() => declare(GET_CAPABILITIES_EX, 3));
  // A packet number, the report, and room for padding that some versions write.
  const state = Buffer.alloc(20);
  const report = state.subarray(4, 4 + XUSB_SIZE);
  return {
    hasGuide: getStateEx !== undefined,
    read: (slot) => (getState(slot, state) === 0 ? report : undefined),
    ids(slot) {
      const capabilities = Buffer.alloc(32);
      if (getCapabilitiesEx?.(1, slot, 0, capabilities) !== 0) return undefined;
      return { vendor: capabilities.readUInt16LE(20), product: capabilities.readUInt16LE(22) };
    },
    rumble: (slot, large, small) =>
      void setState(slot, Uint16Array.of(Math.round(large * 0xffff), Math.round(small * 0xffff))),
  };
});
