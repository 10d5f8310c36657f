import { Observable } from 'rxjs';
import { ffi } from '../ffi.js';
import { once } from '../package.js';
import { closeHandle, createFile, type Handle, kernel32, lastError } from './dll.js';

/** `error` is a Windows error number, or 0. `length` is what the driver wrote, or says that it needs. */
export interface Reply {
  readonly error: number;
  readonly output: Buffer;
  readonly length: number;
}

/** An open kernel driver. */
export interface DeviceIo {
  /** For a request that the driver answers at once. */
  call(code: number, input: Buffer | null, outputSize?: number): Reply;
  /** For one that may take any time; no thread of Node's waits for it. Unsubscribing cancels it. */
  start(code: number, input: Buffer | null, outputSize?: number): Observable<Reply>;
  /** Unsubscribe from every request first. */
  close(): void;
}

export const GENERIC_READ = 0x8000_0000;
export const GENERIC_READ_WRITE = 0xc000_0000;

const SHARE_READ_WRITE = 3;
const OPEN_EXISTING = 3;
const OVERLAPPED_UNBUFFERED = 0xe000_0080;
const ERROR_IO_PENDING = 997;
const INFINITE = 0xffff_ffff;
const WT_EXECUTEONLYONCE = 8;
/** Longer than any request that cannot be cancelled. */
const CANCEL_WAIT_MS = 1500;

type Bytes = Buffer | null;

const createEvent = kernel32<(security: null, manual: number, set: number, name: null) => Handle>(
  'intptr_t __stdcall CreateEventW(void *, int, int, void *)',
);
const deviceIoControl = kernel32<(device: Handle, code: number, ...rest: (Bytes | number)[]) => number>(
  'int __stdcall DeviceIoControl(intptr_t, uint32_t, void *, uint32_t, void *, uint32_t, void *, void *)',
);
const getResult = kernel32<(device: Handle, overlapped: Buffer, length: Buffer, wait: number) => number>(
  'int __stdcall GetOverlappedResult(intptr_t, void *, void *, int)',
);
const cancelIo = kernel32<(device: Handle, overlapped: Buffer) => number>('int __stdcall CancelIoEx(intptr_t, void *)');
const waitFor = kernel32<(event: Handle, ms: number) => number>(
  'uint32_t __stdcall WaitForSingleObject(intptr_t, uint32_t)',
);
const registerWait = kernel32<(wait: Handle[], event: Handle, callback: bigint, ...rest: number[]) => number>(
  'int __stdcall RegisterWaitForSingleObject(_Out_ intptr_t *, intptr_t, void *, uintptr_t, uint32_t, uint32_t)',
);
const unregisterWait = kernel32<(wait: Handle) => number>('int __stdcall UnregisterWait(intptr_t)');

/** The kernel writes to a request's buffers until it ends, so these functions keep them from the garbage collector. */
const inFlight = new Map<number, () => void>();
let lastTicket = 0;

/** Windows calls this on a thread of its own, and Koffi brings the call to ours. It stays, as a call may be late. */
const onSignal = once(() => {
  const type = ffi().pointer(ffi().proto('__stdcall', null, 'void', ['uintptr_t', 'uint8_t']));
  return ffi().register((ticket: Handle) => inFlight.get(Number(ticket))?.(), type);
});

/** Memory outside the JavaScript heap, which never moves. */
const fixed = (size: number): Buffer => Buffer.from(new ArrayBuffer(size));

function overlappedWith(event: Handle): Buffer {
  const wide = process.arch !== 'ia32';
  const overlapped = fixed(32);
  // Handles have 32 significant bits.
  overlapped.writeUInt32LE(Number(event), wide ? 24 : 16);
  return overlapped;
}

/** Returns the Windows error number if the driver cannot be opened. */
export function openDeviceIo(path: string, access: number): DeviceIo | number {
  const device = createFile(path, access, SHARE_READ_WRITE, null, OPEN_EXISTING, OVERLAPPED_UNBUFFERED, null);
  if (Number(device) === -1) return lastError();
  const callEvent = createEvent(null, 1, 0, null);
  const callOverlapped = overlappedWith(callEvent);
  const length = fixed(4);
  const nothing = fixed(0);

  /** Returns a function that gives the reply, waiting if need be, and whether it would have to wait. */
  function issue(code: number, input: Bytes, size: number, overlapped: Buffer): [() => Reply, boolean] {
    const output = size > 0 ? fixed(size) : nothing;
    const out = size > 0 ? output : null;
    const done = deviceIoControl(device, code, input, input?.length ?? 0, out, size, length.fill(0), overlapped);
    const error = done ? 0 : lastError();
    const pending = error === ERROR_IO_PENDING;
    const reply = (): Reply => {
      const final = pending ? (getResult(device, overlapped, length, 1) ? 0 : lastError()) : error;
      return { error: final, output, length: length.readUInt32LE() };
    };
    return [reply, pending];
  }

  return {
    call: (code, input, outputSize = 0) => issue(code, input, outputSize, callOverlapped)[0](),
    start: (code, input, outputSize = 0) =>
      new Observable((subscriber) => {
        const event = createEvent(null, 1, 0, null);
        const overlapped = overlappedWith(event);
        const [reply, pending] = issue(code, input, outputSize, overlapped);
        const finish = (): void => {
          subscriber.next(reply());
          subscriber.complete();
        };
        if (!pending) {
          finish();
          return () => void closeHandle(event);
        }
        const ticket = ++lastTicket;
        const wait: Handle[] = [0];
        inFlight.set(ticket, () => subscriber.closed || finish());
        if (!registerWait(wait, event, onSignal(), ticket, INFINITE, WT_EXECUTEONLYONCE)) {
          subscriber.error(new Error(`Windows would not wait for a driver (error ${lastError()})`));
        }
        return () => {
          if (wait[0]) unregisterWait(wait[0]);
          cancelIo(device, overlapped);
          // A request that will not end keeps its memory for good.
          if (waitFor(event, CANCEL_WAIT_MS) !== 0) return;
          inFlight.delete(ticket);
          closeHandle(event);
        };
      }),
    close() {
      closeHandle(device);
      closeHandle(callEvent);
    },
  };
}
