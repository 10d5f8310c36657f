import { ffi } from '../ffi.js';
import { once } from '../package.js';

/** A handle or pointer, declared as `uintptr_t` or `intptr_t`. Koffi gives a bigint only when a number cannot hold it. */
export type Handle = number | bigint;

type Call = (...args: never[]) => unknown;

/**
 * Declares functions of a DLL by their C prototypes. Nothing is loaded until a function is first called, so
 * declarations can stand at the top of a file, and a function that an older Windows lacks throws only when used.
 *
 *     const getSystemMetrics = user32<(index: number) => number>('int __stdcall GetSystemMetrics(int)');
 */
export function dll(file: string): <F extends Call>(prototype: string) => F {
  const library = once(() => ffi().load(file));
  return <F extends Call>(prototype: string) => {
    const found = once(() => library().func(prototype));
    return ((...args: never[]) => found()(...args)) as F;
  };
}

export const kernel32 = dll('kernel32.dll');
export const user32 = dll('user32.dll');

/** The error of the last call made through Koffi on this thread. Ask at once. */
export const lastError = kernel32<() => number>('uint32_t __stdcall GetLastError()');
export const createFile = kernel32<
  (path: string, access: number, share: number, security: null, how: number, flags: number, like: null) => Handle
>('intptr_t __stdcall CreateFileW(str16, uint32_t, uint32_t, void *, uint32_t, uint32_t, void *)');
export const closeHandle = kernel32<(handle: Handle) => number>('int __stdcall CloseHandle(intptr_t)');
