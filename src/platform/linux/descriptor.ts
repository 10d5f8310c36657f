import { readSync } from 'node:fs';
import { Observable } from 'rxjs';
import { codeOf } from '../../signals/health.js';
import { ffi } from '../ffi.js';

/**
 * Reads a non-blocking descriptor on the main thread as soon as it has data, with no thread-pool hop.
 * Each buffer is valid only until its subscriber returns. Completes at end of file and errors when the device goes.
 * Unsubscribe before closing the descriptor.
 */
export function readDescriptor(fd: number, size = 4096): Observable<Buffer> {
  return new Observable((subscriber) => {
    const buffer = Buffer.allocUnsafeSlow(size);
    const handle = ffi().node.poll(fd, { readable: true }, (...reported: unknown[]) => {
      // libuv stops polling after a failed status, so this call must reach the end, past whatever is still queued.
      const failed = typeof reported[0] === 'number' && reported[0] < 0;
      do {
        let length: number;
        try {
          length = readSync(fd, buffer, 0, size, null);
        } catch (error) {
          if (failed || (codeOf(error) !== 'EAGAIN' && codeOf(error) !== 'EINTR')) subscriber.error(error);
          return;
        }
        if (length === 0) subscriber.complete();
        else subscriber.next(buffer.subarray(0, length));
      } while (failed && !subscriber.closed);
    });
    return () => handle.close();
  });
}
