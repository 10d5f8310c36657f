import { readdirSync, readFileSync, readlinkSync, statSync } from 'node:fs';
import { basename, win32 } from 'node:path';
import { defer, interval, map, type Observable, startWith } from 'rxjs';
import { oneOfEach, type Program } from '../../desktop.js';

const POLL_MS = 200;
/** A launcher may become its game at any time, so each process is read again once in this many looks. */
const REREAD = 25;

function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** Wine, Proton and Mono games go by their .exe, as on Windows. `executable` is empty if it may not be read. */
export function programName(executable: string, args: readonly string[]): string {
  const own = basename(executable.replace(/ \(deleted\)$/, '') || (args[0] ?? ''));
  const candidates = /^(wine|mono)/.test(own) ? args : args.slice(0, 1);
  const exe = candidates.find((argument) => /\.exe$/i.test(argument));
  return exe ? win32.basename(exe) : own;
}

/** Empty for a process that has gone, and for the kernel's own. */
export function nameOfProcess(pid: number): string {
  const args = attempt(() => readFileSync(`/proc/${pid}/cmdline`, 'utf8'));
  return args ? programName(attempt(() => readlinkSync(`/proc/${pid}/exe`)) ?? '', args.split('\0')) : '';
}

function nameIfOurs(pid: number): string {
  const ours = pid !== process.pid && attempt(() => statSync(`/proc/${pid}`).uid) === process.getuid?.();
  return ours ? nameOfProcess(pid) : '';
}

/** Returns a function that lists the user's programs, newest first. It rereads little, since it shares the router's thread. */
export function processLister(): () => Program[] {
  let known = new Map<number, { name: string; since: number }>();
  let look = 0;
  return () => {
    const pids = (attempt(() => readdirSync('/proc')) ?? []).map(Number).filter(Number.isInteger);
    const entries = pids.reverse().map((pid) => {
      const { name, since } = known.get(pid) ?? { name: undefined, since: look === 0 ? -REREAD : look };
      const due = look - since < REREAD || (look + pid) % REREAD === 0;
      return [pid, { name: name === undefined || due ? nameIfOurs(pid) : name, since }] as const;
    });
    known = new Map(entries);
    look++;
    entries.sort(([, a], [, b]) => b.since - a.since);
    return oneOfEach(entries.map(([, { name }]) => ({ process: name, title: '' })));
  };
}

/** Linux tells only root when a process starts, so this polls. */
export const runningPrograms: Observable<Program[]> = defer(() =>
  interval(POLL_MS).pipe(startWith(0), map(processLister())),
);
