import {
  catchError,
  concatMap,
  defer,
  filter,
  finalize,
  map,
  merge,
  mergeMap,
  type Observable,
  retry,
  type SchedulerLike,
  Subject,
  take,
  takeUntil,
  tap,
  timeout,
  timer,
} from 'rxjs';
import { connectL2cap, type L2capSocket, listenL2cap } from '../../../platform/linux/l2cap.js';
import { codeOf, DeviceError, messageOf } from '../../../signals/health.js';
import type { Adapter, Host } from './adapter.js';
import type { Call } from './connection.js';
import { PSM } from './sdp.js';

// The two ways in which a connection begins. Whoever is given a call must hang it up.

/** A host opens the second channel right after the first. */
const SECOND_CHANNEL_MS = 10_000;
const DIAL_MS = 20_000;
const LONGEST_PAUSE_MS = 15_000;

function listenError(error: unknown): DeviceError {
  switch (codeOf(error)) {
    case 'EADDRINUSE':
      return new DeviceError(
        'failed',
        "Bluetooth's keyboard channels are taken. Stop any other router that uses them, and start bluetoothd with --noplugin=input: see docs/devices/other-computers.md.",
      );
    case 'EACCES':
    case 'EPERM':
      return new DeviceError(
        'no-permission',
        `You may not open Bluetooth's keyboard channels. Run "sudo setcap cap_net_bind_service+ep ${process.execPath}" and start Inroad again.`,
      );
    default:
      return new DeviceError(
        'failed',
        `Bluetooth's keyboard channels did not open (${messageOf(error)}). Restart Bluetooth.`,
      );
  }
}

/** Emits each call from a paired device. Any other device is hung up on before a byte is sent to it or read from it. */
export function incoming(adapter: Adapter, scheduler: SchedulerLike): Observable<Call> {
  return defer(() => {
    const arrived = new Subject<{ psm: number; socket: L2capSocket; claimed?: boolean }>();
    const listen = (psm: number): Observable<L2capSocket> =>
      listenL2cap(adapter.address, psm).pipe(
        filter((socket) => {
          const arrival = { psm, socket, claimed: false };
          arrived.next(arrival);
          if (psm === PSM.interrupt && !arrival.claimed) socket.close();
          return psm === PSM.control;
        }),
        catchError((error: unknown) => {
          throw listenError(error);
        }),
      );

    function complete(control: L2capSocket): Observable<Call> {
      const unclaimed = [control];
      const fromPeer = (psm: number) =>
        arrived.pipe(filter((next) => next.psm === psm && next.socket.peer === control.peer));
      return fromPeer(PSM.interrupt).pipe(
        takeUntil(merge(fromPeer(PSM.control), timer(SECOND_CHANNEL_MS, scheduler))),
        take(1),
        concatMap(async (arrival) => {
          arrival.claimed = true;
          unclaimed.unshift(arrival.socket);
          const host = (await adapter.paired()).find(({ address }) => address === control.peer);
          return host && { host, control, interrupt: arrival.socket };
        }),
        filter((call) => call !== undefined),
        tap(() => unclaimed.splice(0)),
        finalize(() => {
          for (const socket of unclaimed) socket.close();
        }),
      );
    }
    return merge(listen(PSM.control), listen(PSM.interrupt)).pipe(mergeMap(complete));
  });
}

/** Calls a host, with back-off, until it answers. Ends with nothing if it is not paired. */
export function dial(adapter: Adapter, address: string, scheduler: SchedulerLike): Observable<Call> {
  function bothChannels(host: Host): Observable<Call> {
    let unclaimed: L2capSocket | undefined;
    return connectL2cap(adapter.address, address, PSM.control).pipe(
      concatMap((control) => {
        unclaimed = control;
        return connectL2cap(adapter.address, address, PSM.interrupt).pipe(
          map((interrupt) => ({ host, control, interrupt })),
        );
      }),
      tap(() => {
        unclaimed = undefined;
      }),
      finalize(() => unclaimed?.close()),
    );
  }
  return defer(() => adapter.paired()).pipe(
    concatMap((hosts) => hosts.filter((host) => host.address === address)),
    concatMap(bothChannels),
    timeout({ first: DIAL_MS, scheduler }),
    retry({ delay: (_, failures) => timer(Math.min(500 * 2 ** failures, LONGEST_PAUSE_MS), scheduler) }),
  );
}
