import {
  catchError,
  concat,
  EMPTY,
  endWith,
  finalize,
  ignoreElements,
  merge,
  type Observable,
  type SchedulerLike,
  takeUntil,
  takeWhile,
  tap,
} from 'rxjs';
import type { L2capSocket } from '../../../platform/linux/l2cap.js';
import type { Health } from '../../../signals/health.js';
import { directChannel } from '../hid/direct-channel.js';
import type { HidOutput } from '../hid/output.js';
import type { Host } from './adapter.js';
import { HidProtocol } from './protocol.js';

/** Both channels to a paired host. */
export interface Call {
  readonly host: Host;
  readonly control: L2capSocket;
  readonly interrupt: L2capSocket;
}

/** About as often as a Bluetooth mouse reports. */
const MOTION_GAP_MS = 8;

export function hangUp({ control, interrupt }: Call): void {
  interrupt.close();
  control.close();
}

/** Serves one host. Completes when it goes; then, or on unsubscribing, both channels are closed. */
export function serveCall(
  call: Call,
  { output, scheduler, onUnplug }: { output: HidOutput; scheduler: SchedulerLike; onUnplug(): void },
): Observable<Health> {
  const { host, control, interrupt } = call;
  const protocol = new HidProtocol();
  const channel = directChannel({
    scheduler,
    motionGap: MOTION_GAP_MS,
    lost: `${host.name} has gone.`,
    write(report) {
      const message = protocol.input(report);
      return message === undefined || interrupt.send(message);
    },
  });
  function answer(message: Buffer): boolean {
    const reply = protocol.answer(message);
    if (reply === 'unplug') onUnplug();
    else if (reply) control.send(Uint8Array.from(reply));
    return reply !== 'unplug';
  }
  const ended = merge(
    control.messages.pipe(takeWhile(answer), ignoreElements(), endWith('ended')),
    interrupt.messages.pipe(
      tap((message) => protocol.output(message)),
      ignoreElements(),
      endWith('ended'),
    ),
  );
  return concat(output.greet(channel), output.serve(channel, `Sending to ${host.name} over Bluetooth.`)).pipe(
    takeUntil(ended),
    catchError(() => EMPTY),
    finalize(() => hangUp(call)),
  );
}
