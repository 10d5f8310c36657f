import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { interval, type Observable, share } from 'rxjs';
import { workerFile } from '../package.js';
import { systemTime } from '../system-time.js';

const BEAT_MS = 500;
const TRIP_SECONDS = 2;
/** A little under the watchdog's own limit, so that the router never believes in a grab that has ended. */
const LAPSE_MS = 1700;

/** Real time, since another process is counting. All watchdogs share the one wake-up. */
const beats: Observable<number> = interval(BEAT_MS).pipe(share());

/** A shell waits in a hundredth of Node's memory, and starts Node only once there is work to do. */
const SCRIPT = `while read -r -t ${TRIP_SECONDS} beat; do :; done; exec "$0" "$1"`;

export interface Watchdog {
  /** The router has been silent so long that the grab may have been ended. `now` is a `systemTime`. */
  lapsed(now: number): boolean;
  stop(): void;
}

/**
 * A grab lasts as long as its descriptor, even while its process is stopped or stuck in a loop. So a second process
 * shares the descriptor, and ends the grab when the router falls silent. `onLost` means that it no longer guards;
 * `worked` is false if it ended too soon to have been counting.
 */
export function startWatchdog(fd: number, onLost: (worked: boolean) => void): Watchdog {
  const shell = ['/bin/bash', '/usr/bin/bash'].find((path) => existsSync(path)) ?? '/bin/sh';
  // Detached, or Ctrl+Z would stop it along with the router.
  const child = spawn(shell, ['-c', SCRIPT, process.execPath, workerFile('end-grab')], {
    stdio: ['pipe', 'ignore', 'ignore', fd],
    detached: true,
    env: { LD_LIBRARY_PATH: process.env.LD_LIBRARY_PATH },
  });
  const startedAt = systemTime();
  let beatAt = startedAt;
  const lapsed = (now: number): boolean => now - beatAt > LAPSE_MS;
  const beating = beats.subscribe(() => {
    const now = systemTime();
    if (lapsed(now)) return lose();
    beatAt = now;
    child.stdin?.write('\n');
  });
  function stop(): void {
    beating.unsubscribe();
    child.kill('SIGKILL');
    child.stdin?.destroy();
  }
  function lose(): void {
    if (beating.closed) return;
    stop();
    onLost(systemTime() - startedAt > LAPSE_MS);
  }
  child.on('error', lose).on('exit', lose);
  child.stdin?.on('error', lose);
  return { lapsed, stop };
}
