import type { Subscription } from 'rxjs';
import type { Effect, Highlight } from '../engine/effects.js';
import { traceComment, tracer } from '../engine/trace.js';
import { CLEAR_LINE, printable } from '../text/text.js';
import type { Service } from './service.js';

export interface Terminal {
  out(text: string): void;
  err(text: string): void;
  /** The width of standard error, if it is a screen. */
  readonly columns: number | undefined;
}

/** The labels of one level, with the highlight in brackets and always within `width`. */
function describeHighlight(scan: string, { path, labels }: Highlight, width = Number.POSITIVE_INFINITY): string {
  const index = path.at(-1) ?? 0;
  const cells = labels.map((label, i) => (i === index ? `[${label}]` : ` ${label} `).replace(/\s/g, ' '));
  let first = 0;
  while (first < index && `${scan}: ${cells.slice(first, index + 1).join(' ')}`.length >= width) first++;
  return printable(`${scan}: ${cells.slice(first).join(' ')}`.slice(0, width - 1));
}

/** Shows notices and the scan highlight on standard error. */
export function showInTerminal(service: Service, terminal: Terminal): void {
  const { columns } = terminal;
  let line = '';
  service.notices.said.subscribe(({ text, detail }) => {
    terminal.err(`${line && CLEAR_LINE}${detail ? `${detail}\n` : ''}${printable(text)}\n${line}`);
  });
  service.router.notes.subscribe((effects) => {
    const last = effects.findLast((effect) => effect.kind === 'scan');
    if (!last) return;
    const text = last.highlight ? describeHighlight(last.scan, last.highlight, columns) : `${last.scan}: stopped`;
    if (columns === undefined) return terminal.err(`${text}\n`);
    line = text.replace(/\[.*\]/, (chosen) => `\x1b[7m${chosen}\x1b[27m`);
    terminal.err(CLEAR_LINE + line);
  });
}

/** Prints the trace on standard output: always, or only while this PC's keyboard and mouse cannot be driven. */
export function printTrace(service: Service, terminal: Terminal, always: boolean): void {
  const { router } = service;
  const trace = tracer();
  const start = performance.now();
  const now = (): number => Math.round(performance.now() - start);
  const print = (effects: readonly Effect[]): void => {
    const time = now();
    const lines = effects.flatMap((effect) => trace(time, effect) ?? []);
    if (lines.length > 0) terminal.out(`${lines.join('\n')}\n`);
  };
  let tracing: Subscription | undefined = always ? router.effects.subscribe(print) : undefined;
  router.devices.changes.subscribe(({ spec, health }) => {
    if (spec.driver.type === 'pc' && !always) {
      const typing = [...(router.profile?.inputs.values() ?? [])].some(({ driver }) => driver.private);
      if (typing || health.state === 'connected' || health.state === 'connecting') {
        tracing?.unsubscribe();
        tracing = undefined;
      } else if (!tracing) {
        tracing = router.effects.subscribe(print);
        terminal.err('Until that is mended, what would be pressed is printed here.\n');
      }
    }
    if (tracing) terminal.out(`${traceComment(now(), `device ${spec.name} ${health.state}`)}\n`);
  });
}
