import type Koffi from 'koffi';
import { loadModule, once } from './package.js';

/** What Windows gives a thread. Koffi's own 128 KiB is little for the shell and the extensions that it loads. */
const ASYNC_STACK_BYTES = 1024 * 1024;

export const ffi = once(() => {
  const koffi = loadModule<typeof Koffi>('koffi');
  try {
    if (process.platform === 'win32') koffi.config({ async_stack_size: ASYNC_STACK_BYTES });
  } catch {
    // A plugin has used Koffi already, which fixes its settings.
  }
  return koffi;
});

/** The start of a file, as memory. What is stored there reaches the file even if the process is killed. */
export interface Mapping {
  /** To touch it after `unmap` would crash the process. */
  readonly bytes: Uint8Array;
  unmap(): void;
}

/** Wraps memory that the system has mapped, or gives it back and throws. */
export function mappingAt(address: number | bigint, size: number, unmap: () => void): Mapping {
  try {
    return { bytes: new Uint8Array(ffi().view(BigInt(address), size)), unmap };
  } catch (error) {
    unmap();
    throw error;
  }
}
