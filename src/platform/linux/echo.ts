import { closeSync } from 'node:fs';
import { Observable } from 'rxjs';
import { once } from '../package.js';
import { lastError, libc, openDevice } from './libc.js';

const pipe = once(() => libc().func('int pipe(void *)'));

/** Reading `fd`, or what `path` opens, gives what was written to either. */
export interface Echo {
  readonly fd: number;
  readonly path: string;
}

/** A pipe that stands in for a device's node in a rehearsal. It lasts while subscribed to. */
export const echo: Observable<Echo> = new Observable((subscriber) => {
  const ends = new Int32Array(2);
  if (pipe()(ends) < 0) throw lastError('pipe');
  let fd: number;
  try {
    fd = openDevice(`/proc/self/fd/${ends[0]}`);
  } finally {
    for (const end of ends) closeSync(end);
  }
  subscriber.next({ fd, path: `/proc/self/fd/${fd}` });
  // Deferred, so that whoever uses it has stopped first.
  return () => queueMicrotask(() => closeSync(fd));
});
