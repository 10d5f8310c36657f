import { readdirSync, readFileSync, readlinkSync, statSync } from 'node:fs';
import { basename, win32 } from 'node:path';
import { defer, interval, map, type Observable, startWith } from 'rxjs';
import { oneOfEach, type Program } from '../../desktop.js';

const POLL_MS = 200;
/** A launcher may become its game. A process is read at each of its first so many looks, and then once in so many. */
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

const executableOf = (pid: number): string => attempt(() => readlinkSync(`/proc/${pid}/exe`)) ?? '';

/** Empty for a process that has gone, and for the kernel's own. */
export function nameOfProcess(pid: number): string {
  const args = attempt(() => readFileSync(`/proc/${pid}/cmdline`, 'utf8'));
  return args ? programName(executableOf(pid), args.split('\0')) : '';
}

/** A window's program, from fields of a compositor's JSON. `label` stands in for a process that cannot be seen. */
export function programOfWindow(pid: unknown, label: unknown, title: unknown): Program {
  const text = (value: unknown): string => (typeof value === 'string' ? value : '');
  return { process: (typeof pid === 'number' && nameOfProcess(pid)) || text(label), title: text(title) };
}

interface Known {
  /** Empty unless it is the user's. */
  name: string;
  executable: string;
  /** The look at which it appeared. */
  readonly since: number;
}

function read(pid: number): Omit<Known, 'since'> {
  const ours = pid !== process.pid && attempt(() => statSync(`/proc/${pid}`).uid) === process.getuid?.();
  return ours ? { name: nameOfProcess(pid), executable: executableOf(pid) } : { name: '', executable: '' };
}

/** The number of threads and the last process id given out. While they stand, nothing has started or ended. */
const census = (): string | undefined => attempt(() => readFileSync('/proc/loadavg', 'latin1').split('/')[1]);

/** Returns a function that lists the user's programs, newest first. It reads little, since it shares the router's thread. */
export function processLister(): () => Program[] {
  const known = new Map<number, Known>();
  let programs: Program[] = [];
  let counted: string | undefined;
  let look = 0;

  /** Each of these says whether anything changed. */
  function recount(): boolean {
    const before = counted;
    counted = census();
    // A container may be shown numbers that are not its own.
    if (counted !== undefined && counted === before && look % REREAD !== 0) return false;
    const pids = new Set((attempt(() => readdirSync('/proc')) ?? []).map(Number).filter(Number.isInteger));
    const gone = [...known.keys()].filter((pid) => !pids.has(pid));
    const fresh = [...pids].filter((pid) => !known.has(pid));
    for (const pid of gone) known.delete(pid);
    for (const pid of fresh) known.set(pid, { ...read(pid), since: look === 0 ? -REREAD : look });
    return gone.length + fresh.length > 0;
  }

  function reread(): boolean {
    let changed = false;
    for (const [pid, entry] of known) {
      const { name, executable, since } = entry;
      const young = since !== look && look - since < REREAD;
      if (!young && !(name && (look + pid) % REREAD === 0 && executableOf(pid) !== executable)) continue;
      changed = Object.assign(entry, read(pid)).name !== name || changed;
    }
    return changed;
  }

  return () => {
    if ([recount(), reread()].includes(true))
      programs = oneOfEach([...known.values()].reverse().map(({ name }) => ({ process: name, title: '' })));
    look++;
    return programs;
  };
}

/** Linux tells only root when a process starts, so this polls. */
export const runningPrograms: Observable<Program[]> = defer(() =>
  interval(POLL_MS).pipe(startWith(0), map(processLister())),
);
