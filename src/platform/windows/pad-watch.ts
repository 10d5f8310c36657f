import { Worker } from 'node:worker_threads';
import { Observable } from 'rxjs';
import { workerFile } from '../package.js';

export interface WatchOrder {
  readonly slot: number;
  readonly report: Uint8Array;
  readonly everyMs: number;
  /** Set to 1 to end the watch. */
  readonly stop: Int32Array;
}

/**
 * Asks a pad from a thread of its own, whose wake-ups cost a fraction of the event loop's. Emits `watching` once that
 * has begun, and then the first report that differs. It ends without one if the pad goes, or if the thread cannot run.
 */
export function watchPad(slot: number, report: Uint8Array, everyMs: number): Observable<'watching' | Buffer> {
  return new Observable((subscriber) => {
    const stop = new Int32Array(new SharedArrayBuffer(4));
    const worker = new Worker(workerFile('pad-watch'), {
      workerData: { slot, report, everyMs, stop } satisfies WatchOrder,
      resourceLimits: { maxYoungGenerationSizeMb: 1 },
    });
    const end = (): void => subscriber.complete();
    worker.on('error', end).on('exit', end);
    worker.on('message', (said: 'watching' | Uint8Array) =>
      subscriber.next(said === 'watching' ? said : Buffer.from(said)),
    );
    return () => {
      Atomics.store(stop, 0, 1);
      Atomics.notify(stop, 0);
    };
  });
}
