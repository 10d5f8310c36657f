import { Type } from '@sinclair/typebox';
import { defer, Observable, type OperatorFunction, type SchedulerLike, type Subscription, tap } from 'rxjs';
import type { Controls, InputEvent } from '../../../signals/events.js';
import { type Health, health } from '../../../signals/health.js';
import { Duration } from '../../../signals/options.js';
import type { DeviceEvent } from '../../contract.js';
import { reports } from '../../kit/reports.js';
import { afterSilence } from '../../kit/silence.js';

export const GAZE_CONTROLS: Controls = { point: { kind: 'point' } };
export const GAZE_LOST: InputEvent = { kind: 'lost', control: 'point' };

export const TRACKER_TIMEOUT_MS = 500;

const AWAY_MS = 5000;
const AWAY: Health = { ...health('connected', 'The tracker has lost your eyes. Sit in its view.'), away: true };

/** `timeout`, to spread into a tracker's options. */
export const trackerOptions = {
  timeout: Type.Optional(
    Duration(`Silence that counts as a disconnect. Default: ${TRACKER_TIMEOUT_MS}ms.`, { positive: true }),
  ),
};

/** A look just past the screen's edge is passed on. One that is screens away, or not a number, is no gaze. */
export function gazeAt(x: number, y: number): InputEvent {
  return Math.abs(x - 0.5) < 3 && Math.abs(y - 0.5) < 3 ? { kind: 'point', control: 'point', x, y } : GAZE_LOST;
}

/** Eyes that cannot be seen cannot undo what they have latched, so after a while it is let go for them. */
function awayWhileLost(scheduler: SchedulerLike, back: Health): OperatorFunction<DeviceEvent, DeviceEvent> {
  return (source) =>
    new Observable((subscriber) => {
      let eyes: 'seen' | 'lost' | 'away' = 'lost';
      let waiting: Subscription | undefined;
      const leave = (): void => {
        eyes = 'away';
        subscriber.next(AWAY);
      };
      const note = ({ kind }: DeviceEvent): void => {
        if (kind === 'lost' && eyes !== 'seen') return;
        waiting?.unsubscribe();
        waiting = kind === 'lost' ? afterSilence(scheduler, AWAY_MS, leave) : undefined;
        if (kind === 'point' && eyes === 'away') subscriber.next(back);
        eyes = kind === 'point' ? 'seen' : 'lost';
      };
      subscriber.add(() => waiting?.unsubscribe());
      return source.pipe(tap(note)).subscribe(subscriber);
    });
}

/** Turns a tracker's samples and faults into device events. `silent` says what to do when neither arrives. */
export function gazeReports(
  scheduler: SchedulerLike,
  { from, silent, timeout = TRACKER_TIMEOUT_MS }: { from: string; silent: string; timeout: number | undefined },
): OperatorFunction<InputEvent | Health, DeviceEvent> {
  return (source) =>
    defer(() => {
      const silence = { after: timeout, message: silent };
      const connected = `Reading gaze from ${from}.`;
      return source.pipe(
        // A fault that has been named explains the silence after it.
        tap((event) => {
          silence.message = event.kind === 'health' ? event.message : silent;
        }),
        reports({ scheduler, connected, silence }),
        awayWhileLost(scheduler, health('connected', connected)),
      );
    });
}
