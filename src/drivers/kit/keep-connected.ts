import {
  catchError,
  concat,
  distinctUntilChanged,
  filter,
  from,
  Observable,
  of,
  repeat,
  startWith,
  switchMap,
  tap,
  timer,
} from 'rxjs';
import { type Health, health, healthOf } from '../../signals/health.js';
import type { DeviceEvent, DriverContext } from '../contract.js';
import type { Connection } from '../transports/link.js';

const FIRST_RETRY_MS = 100;
const LAST_RETRY_MS = 2000;

const sameHealth = (a: Health, b: Health): boolean =>
  a.state === b.state && a.message === b.message && a.away === b.away;

/**
 * Runs `session` on a connection, and again on a new one, with back-off, whenever either fails or ends.
 * Failures become health. The session itself emits `connected`, once the device has answered.
 */
export function keepConnected<L>(
  context: Pick<DriverContext, 'name' | 'scheduler'>,
  connection: Connection<L>,
  session: (link: L) => Observable<DeviceEvent>,
): Observable<DeviceEvent> {
  return new Observable((subscriber) => {
    let wait = FIRST_RETRY_MS;
    const gone: Health = health('missing', `${context.name} has gone. Connect it again and it will be picked up.`);
    // Input leaves here, so that a press does not pay for the operators below.
    function keepHealth(event: DeviceEvent): event is Health {
      if (event.kind === 'health') return true;
      subscriber.next(event);
      return false;
    }
    const healths = concat(
      connection.pipe(switchMap((link) => from(session(link)).pipe(filter(keepHealth)))),
      of(gone),
    ).pipe(
      tap(({ state }) => {
        if (state === 'connected') wait = FIRST_RETRY_MS;
      }),
      catchError((error: unknown) => of(healthOf(error))),
      repeat({
        delay: () => {
          const pause = timer(wait, context.scheduler);
          wait = Math.min(wait * 2, LAST_RETRY_MS);
          return pause;
        },
      }),
      startWith(health('connecting', `Looking for ${context.name}.`)),
      distinctUntilChanged(sameHealth),
    );
    return healths.subscribe(subscriber);
  });
}
