import { constants, openSync } from 'node:fs';
import { constants as system } from 'node:os';
import { getSystemErrorName } from 'node:util';
import { ffi } from '../ffi.js';
import { once } from '../package.js';

/** The C library that Node itself runs on, whether glibc or musl. */
export const libc = once(() => ffi().load(null as unknown as string));

/** The size of a C `long`, on which several kernel structures depend. */
export const LONG_SIZE = /64|s390x/.test(process.arch) ? 8 : 4;

/** The last C call's failure, with a `code` such as EACCES, as Node's own errors have. */
export function lastError(call: string): Error {
  const errno = ffi().errno();
  // libuv names only the errors that it passes on, which leaves out EINPROGRESS and others.
  const code = Object.entries(system.errno).find(([, number]) => number === errno)?.[0] ?? getSystemErrorName(-errno);
  return Object.assign(new Error(`${call} failed with ${code}`), { code });
}

/** Opens a device node without blocking, for `readDescriptor`. Close it with `closeSync`. */
export function openDevice(path: string, writable = true): number {
  return openSync(path, (writable ? constants.O_RDWR : constants.O_RDONLY) | constants.O_NONBLOCK);
}

const DIRECTIONS = { none: 0, write: 1, read: 2, both: 3 } as const;

/** An ioctl's number, as the kernel's _IO, _IOW, _IOR and _IOWR macros make it on x86 and ARM. */
export function request(direction: keyof typeof DIRECTIONS, group: string, number: number, size = 0): number {
  return ((DIRECTIONS[direction] << 30) | (size << 16) | (group.charCodeAt(0) << 8) | number) >>> 0;
}

const ioctls = once(() => ({
  value: libc().func('ioctl', 'int', ['int', 'unsigned long', 'long']),
  pointer: libc().func('ioctl', 'int', ['int', 'unsigned long', 'void *']),
}));

/** The kernel reads and fills a buffer in place. Throws `lastError`. */
export function ioctl(fd: number, code: number, argument: number | Uint8Array = 0): number {
  const result: number = ioctls()[typeof argument === 'number' ? 'value' : 'pointer'](fd, code, argument);
  if (result < 0) throw lastError(`ioctl 0x${code.toString(16)}`);
  return result;
}

/** As `ioctl`, on a thread of Node's pool, for a request that can block. Keep the descriptor open until it settles. */
export function ioctlLater(fd: number, code: number, argument: Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => {
    ioctls().pointer.async(fd, code, argument, (error: unknown, result: number) => {
      if (error || result < 0) reject(error ?? new Error(`ioctl 0x${code.toString(16)} failed`));
      else resolve();
    });
  });
}
