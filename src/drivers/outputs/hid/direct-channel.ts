import { Observable, type SchedulerLike } from 'rxjs';
import { DeviceError } from '../../../signals/health.js';
import type { Channel } from './pump.js';
import type { HidReport } from './reports.js';

export interface DirectSettings {
  readonly scheduler: SchedulerLike;
  readonly motionGap?: number;
  /** What to tell the player when writing fails, or nothing is taken for two seconds. */
  readonly lost: string;
  /** Returns false if the kernel has no room yet. Throws if the other computer has gone. */
  write(report: HidReport): boolean;
}

const STALL_MS = 2000;
/** How long closing may block the router, in all, so that its releases still leave. */
const LAST_WORDS_MS = 40;

/** A channel over a non-blocking descriptor. */
export function directChannel({ scheduler, motionGap, lost, write }: DirectSettings): Channel {
  function attempt(report: HidReport): 'sent' | 'full' | 'gone' {
    try {
      return write(report) ? 'sent' : 'full';
    } catch {
      return 'gone';
    }
  }
  return {
    motionGap,
    send: (report) =>
      new Observable((subscriber) => {
        const began = scheduler.now();
        const tryNow = (): void => {
          const outcome = attempt(report);
          const waited = scheduler.now() - began;
          if (outcome === 'sent') subscriber.complete();
          else if (outcome === 'gone' || waited >= STALL_MS) subscriber.error(new DeviceError('missing', lost));
          else subscriber.add(scheduler.schedule(tryNow, Math.max(1, waited / 2)));
        };
        tryNow();
      }),
    abandon(reports) {
      let left = LAST_WORDS_MS;
      for (const report of reports) {
        while (attempt(report) === 'full' && left-- > 0)
          Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      }
    },
  };
}
