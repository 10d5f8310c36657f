import { Observable, type SchedulerLike, type Subscription } from 'rxjs';
import type { watchPad } from '../../../platform/windows/pad-watch.js';
import { type XInput, XUSB_BUTTONS, XUSB_SIZE } from '../../../platform/windows/xinput.js';
import { DeviceError } from '../../../signals/health.js';
import { buttonsIn } from '../../kit/bits.js';
import type { Report } from '../../kit/reports.js';

/** A pad that has lain still this long is asked less often, though no less often than most pads report. */
const IDLE_AFTER_MS = 30_000;
const IDLE_POLL_MS = 8;
/** What a report may take to come from the watch's thread. */
const HAND_OVER_MS = 0.5;

function decodeXusb(report: Buffer): Report {
  const buttons = buttonsIn(report.readUInt16LE(0), XUSB_BUTTONS);
  const axis = (at: number): number => {
    const value = report.readInt16LE(at);
    return value / (value < 0 ? 32768 : 32767);
  };
  const [lt, rt] = [report.readUInt8(2) / 255, report.readUInt8(3) / 255];
  return { buttons, axes: { lt, rt, left_x: axis(4), left_y: 0 - axis(6), right_x: axis(8), right_y: 0 - axis(10) } };
}

export interface Polling {
  readonly xinput: XInput;
  /** Takes over the asking while the pad rests. */
  readonly watch?: typeof watchPad;
  readonly scheduler: SchedulerLike;
}

/** XInput has no events, so this asks every `poll` ms. An unchanged answer costs one call and one comparison. */
export function pollSlot({ xinput, watch, scheduler }: Polling, slot: number, poll: number): Observable<Report> {
  return new Observable((subscriber) => {
    const last = Buffer.alloc(XUSB_SIZE);
    const restingPoll = Math.max(poll, IDLE_POLL_MS);
    let changedAt: number | undefined;
    let asking: Subscription | undefined;
    /** Kept after it has ended, so that a watch that cannot run is tried once in each rest. */
    let watching: Subscription | undefined;

    function changed(report: Buffer): void {
      changedAt = scheduler.now();
      watching?.unsubscribe();
      watching = undefined;
      report.copy(last);
      subscriber.next(decodeXusb(last));
    }

    function rest(): void {
      watching ??= watch?.(slot, last, restingPoll - HAND_OVER_MS).subscribe({
        next(seen) {
          if (seen === 'watching') return asking?.unsubscribe();
          ask(poll);
          changed(seen);
        },
        error: () => ask(0),
        complete: () => ask(0),
      });
    }

    function ask(after: number): void {
      asking?.unsubscribe();
      asking = scheduler.schedule(function () {
        const report = xinput.read(slot);
        if (!report) {
          subscriber.error(new DeviceError('missing', `The pad of player ${slot + 1} has gone. Connect it again.`));
          return;
        }
        if (changedAt === undefined || !report.equals(last)) changed(report);
        const resting = scheduler.now() - (changedAt ?? 0) >= IDLE_AFTER_MS;
        this.schedule(undefined, resting ? restingPoll : poll);
        if (resting) rest();
      }, after);
    }

    ask(0);
    return () => {
      asking?.unsubscribe();
      watching?.unsubscribe();
    };
  });
}
