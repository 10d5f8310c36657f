import { catchError, defer, EMPTY, filter, map, merge, type Observable, switchMap } from 'rxjs';
import type { Interruption } from '../../desktop.js';
import { type Bus, PROPERTIES, valueIn } from './bus.js';

const LOGIND = 'org.freedesktop.login1';
const MANAGER = { destination: LOGIND, path: '/org/freedesktop/login1', interface: `${LOGIND}.Manager` };
const SESSION = `${LOGIND}.Session`;
const SCREEN_SAVERS = ['freedesktop', 'gnome', 'cinnamon', 'mate', 'xfce'].map((maker) => `org.${maker}.ScreenSaver`);

const locking = (locked: unknown): Interruption => (locked ? 'lock' : 'unlock');

/** Some desktops are asked to lock, and others only say that they have. Switching user counts as a lock too. */
function sessionLocks(bus: Bus, path: string): Observable<Interruption> {
  const from = { sender: LOGIND, path };
  return merge(
    bus.signals({ ...from, interface: SESSION, member: 'Lock' }).pipe(map(() => true)),
    bus.signals({ ...from, interface: SESSION, member: 'Unlock' }).pipe(map(() => false)),
    bus.signals({ ...from, interface: PROPERTIES, member: 'PropertiesChanged' }, SESSION).pipe(
      switchMap(([, changed]) => changed as [string, unknown][]),
      filter(([name]) => name === 'LockedHint' || name === 'Active'),
      map(([name, value]) => (name === 'Active' ? !valueIn(value) : valueIn(value))),
    ),
  ).pipe(map(locking));
}

export function logindInterruptions(bus: Bus, sessionId = 'auto'): Observable<Interruption> {
  return merge(
    bus
      .signals({ sender: LOGIND, interface: MANAGER.interface, member: 'PrepareForSleep' })
      .pipe(map(([sleeping]): Interruption => (sleeping ? 'sleep' : 'resume'))),
    defer(() => bus.call(MANAGER, 'GetSession', 's', sessionId)).pipe(
      switchMap(([path]) => sessionLocks(bus, String(path))),
      catchError(() => EMPTY),
    ),
  );
}

export function screenSaverInterruptions(bus: Bus): Observable<Interruption> {
  return merge(...SCREEN_SAVERS.map((name) => bus.signals({ interface: name, member: 'ActiveChanged' }))).pipe(
    map(([active]) => locking(active)),
  );
}
