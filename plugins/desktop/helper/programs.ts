import { fold, offer, quoted } from './names.js';
import { NotYet, type TopWindow } from './system.js';

/** A program by its process id, its name or a window's title. With neither, the one in front. */
export interface Program {
  readonly program?: string;
  readonly pid?: number;
}

export const isNamed = ({ program, pid }: Program): boolean => program !== undefined || pid !== undefined;

export const nameOf = (window: TopWindow): string => window.names[0] ?? window.title;

const bare = (name: string): string => fold(name).replace(/\.exe$/, '');

/** The first rule that any window meets decides, so that a web page about Steam never hides Steam itself. */
function byName(all: readonly TopWindow[], program: string): TopWindow[] {
  const rules = [
    (window: TopWindow) => window.names.some((name) => bare(name) === bare(program)),
    (window: TopWindow) => fold(window.title) === fold(program),
    (window: TopWindow) => fold(program) !== '' && fold(window.title).includes(fold(program)),
  ];
  return rules.map((rule) => all.filter(rule)).find((found) => found.length > 0) ?? [];
}

function select(all: readonly TopWindow[], { program, pid }: Program): TopWindow[] {
  if (pid !== undefined) return all.filter((window) => window.pid === pid);
  return program === undefined ? all.filter((window) => window.active) : byName(all, program);
}

/** A program's windows: the active one, then front to back. */
export function windowsOf(all: readonly TopWindow[], wanted: Program): [TopWindow, ...TopWindow[]] {
  const [first, ...rest] = select(all, wanted).sort((a, b) => Number(b.active) - Number(a.active));
  if (first) return [first, ...rest];
  if (wanted.pid !== undefined) throw new NotYet(`Process ${wanted.pid} has no window. Check that it is running.`);
  if (wanted.program === undefined) throw new NotYet('No window is in front. Name the program, or focus it first.');
  const names = all.flatMap((window) => [nameOf(window), window.title]);
  const advice = offer(wanted.program, names, 'Start the program first.');
  throw new NotYet(`No open program or window is called ${quoted(wanted.program)}. ${advice}`);
}
