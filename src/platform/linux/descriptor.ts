import { closeSync, readSync } from 'node:fs';
import { Socket, type SocketConstructorOpts } from 'node:net';
import { Observable } from 'rxjs';
import { codeOf } from '../../signals/health.js';
import { once } from '../package.js';
import { lastError, libc } from './libc.js';

const [AF_UNIX, SOCK_STREAM, EPOLL_CTL_ADD, CLOSE_ON_EXEC] = [1, 1, 1, 0o2000000];
/** Reads up to this long are common enough to keep a view of the buffer for. */
const LONGEST_KEPT_VIEW = 128;

const calls = once(() => ({
  socket: libc().func('int socket(int, int, int)'),
  dup3: libc().func('int dup3(int, int, int)'),
  epollCreate: libc().func('int epoll_create1(int)'),
  epollControl: libc().func('int epoll_ctl(int, int, int, void *)'),
  write: libc().func('int write(int, const void *, size_t)'),
}));

/** One system call, at a third of the cost of `writeSync`. Gives how many bytes were taken, or throws `lastError`. */
export function writeDescriptor(fd: number, bytes: Uint8Array, length: number): number {
  const written: number = calls().write(fd, bytes, length);
  if (written < 0) throw lastError('write');
  return written;
}

/** Throws for a file such as /dev/null, for which the event loop would abort the process. */
function checkWaitable(fd: number): void {
  const epoll: number = calls().epollCreate(CLOSE_ON_EXEC);
  if (epoll < 0) throw lastError('epoll_create1');
  try {
    if (calls().epollControl(epoll, EPOLL_CTL_ADD, fd, Buffer.alloc(16)) < 0) throw lastError('epoll_ctl');
  } finally {
    closeSync(epoll);
  }
}

/**
 * Node reads straight into a buffer only for what it takes to be a socket, and that costs a third of polling and then
 * reading. So it is given a socket, which becomes a copy of `fd` before the event loop has looked at it.
 */
function streamOf(fd: number, buffer: Buffer, take: (length: number) => void): Socket {
  checkWaitable(fd);
  const own: number = calls().socket(AF_UNIX, SOCK_STREAM | CLOSE_ON_EXEC, 0);
  if (own < 0) throw lastError('socket');
  let stream: Socket | undefined;
  try {
    const options = { fd: own, readable: true, writable: false, onread: { buffer, callback: take } };
    stream = new Socket(options as SocketConstructorOpts);
    if (calls().dup3(fd, own, CLOSE_ON_EXEC) < 0) throw lastError('dup3');
    return stream;
  } catch (error) {
    if (stream) stream.destroy();
    else closeSync(own);
    throw error;
  }
}

/**
 * Reads a non-blocking descriptor into `buffer` as soon as it has data, on this thread. `end` is called at the end of
 * the file, or with the error when the device goes. Call the result to stop, before closing the descriptor.
 */
export function readInto(
  fd: number,
  buffer: Buffer,
  take: (length: number) => void,
  end: (error?: unknown) => void,
): () => void {
  let stopped = false;
  const stream = streamOf(fd, buffer, take);
  // At a hang-up the stream ends after one read, although more messages may be queued.
  function readTheRest(): void {
    try {
      while (!stopped) {
        const length = readSync(fd, buffer, 0, buffer.length, null);
        if (length === 0) return end();
        take(length);
      }
    } catch (error) {
      end(codeOf(error) === 'EAGAIN' ? undefined : error);
    }
  }
  stream.on('end', readTheRest).on('error', (error) => stopped || end(error));
  return () => {
    stopped = true;
    stream.destroy();
  };
}

/** As `readInto`. Each buffer is valid only until its subscriber returns. Unsubscribe before closing the descriptor. */
export function readDescriptor(fd: number, size = 4096): Observable<Buffer> {
  return new Observable((subscriber) => {
    const buffer = Buffer.allocUnsafeSlow(size);
    const views = Array.from<Buffer | undefined>({ length: LONGEST_KEPT_VIEW + 1 });
    function take(length: number): void {
      if (length > LONGEST_KEPT_VIEW) return subscriber.next(buffer.subarray(0, length));
      views[length] ??= buffer.subarray(0, length);
      subscriber.next(views[length]);
    }
    return readInto(fd, buffer, take, (error) => (error ? subscriber.error(error) : subscriber.complete()));
  });
}
