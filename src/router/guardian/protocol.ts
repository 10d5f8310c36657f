import { type ChildProcess, spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { workerFile } from '../../platform/package.js';

// The router and its guardian are two processes joined by Node's IPC channel. Whichever outlives the other starts it again.

/** What to run. */
export interface Plan {
  readonly home: string;
  /** One profile; without it, the home's profiles with the tray. */
  readonly file?: string;
  readonly trace?: boolean;
  readonly dryRun?: boolean;
  readonly port?: number;
  /** There is no terminal. */
  readonly background?: boolean;
  readonly columns?: number;
  /** Why the last router ended, if this one takes its place. */
  readonly restarted?: string;
  /** Routers have kept failing, so the user's plugins are left out. */
  readonly withoutPlugins?: boolean;
}

/** What the guardian needs in order to open a device by itself. */
export interface DeviceNote {
  readonly name: string;
  readonly type: string;
  readonly isInput: boolean;
  readonly options: Readonly<Record<string, unknown>>;
  readonly folder: string;
  /** Where its targets begin in the record of what is held: one byte each, in the driver's order. */
  readonly offset: number;
}

export type FromRouter =
  /** Until it has `settled` it is still loading, and may be slow. */
  | { readonly kind: 'beat'; readonly settled: boolean }
  /** It can keep no record of what is held. `devices` is what the record's list would be, in base64. */
  | { readonly kind: 'unrecorded'; readonly devices: string }
  | { readonly kind: 'print'; readonly stream: 'stdout' | 'stderr'; readonly text: string }
  | { readonly kind: 'ready'; readonly text: string }
  /** It has let go of everything and means to end, so it is not to be started again. */
  | { readonly kind: 'done'; readonly code: number; readonly text?: string };

export type FromGuardian = { readonly kind: 'stop' };

export const BEAT_MS = 800;

/** The states of a byte in the record. */
export const [NEVER_HELD, HELD, RELEASED] = [0, 1, 2];

/** The other process: a child, or through `process` itself a parent. */
export interface Peer extends NodeJS.EventEmitter {
  readonly connected: boolean;
  send?(message: FromRouter | FromGuardian, callback: (error: Error | null) => void): boolean;
}

export function tell(peer: Peer, message: FromRouter | FromGuardian, then: () => void = () => {}): void {
  if (peer.connected && peer.send) peer.send(message, then);
  else then();
}

/** On Windows a child that shares the console dies with its parent, so there it has none, and prints through its peer. */
export const printsThroughPeer = process.platform === 'win32';

/** Node 22.1 and later keep the router's compiled code here, from one start to the next. */
export const codeCache = (home: string): string => join(home, 'cache');

export function startProcess(role: 'router' | 'guardian', plan: Plan, ...args: string[]): ChildProcess {
  const detached = printsThroughPeer || plan.background === true;
  const output = detached ? 'ignore' : 'inherit';
  // A small young generation keeps memory low, and makes each collection short. V8 would also throw away the code of a
  // binding that has long been unused, and compile it again in the middle of a press.
  const flags = ['--min-semi-space-size=4', '--max-semi-space-size=4', '--v8-pool-size=1', '--no-flush-bytecode'];
  // Node would make a missing home itself, and leave it open to other users.
  const caches = role === 'router' && existsSync(plan.home);
  return spawn(process.execPath, [...flags, workerFile(role), JSON.stringify(plan), ...args], {
    stdio: ['ignore', output, output, 'ipc'],
    env: { ...(caches && { NODE_COMPILE_CACHE: codeCache(plan.home) }), ...process.env },
    windowsHide: true,
    detached,
  }).on('error', () => {});
}

const STEADY_MS = 10_000;

/** The first restart, and any after a steady run, comes at once. Then the wait doubles from 100 ms to `longest`. */
export class BackOff {
  /** How many runs in a row have been short. */
  failures = 0;
  #startedAt = performance.now();

  constructor(private readonly longest: number) {}

  next(): number {
    if (performance.now() - this.#startedAt > STEADY_MS) this.failures = 0;
    const wait = this.failures === 0 ? 0 : Math.min(100 * 2 ** (this.failures - 1), this.longest);
    this.failures++;
    this.#startedAt = performance.now() + wait;
    return wait;
  }
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'] as const;

/** Asks `stop` to handle every way of being told to end. Ctrl+Z is ignored: it would freeze both with keys held. */
export function onStopSignal(stop: () => void): void {
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  process.on('SIGTSTP', () => {});
  // A closed terminal or pipe must not take the player's controls with it.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
}
