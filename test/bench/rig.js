import { execFileSync, spawn } from 'node:child_process';
import { appendFileSync, closeSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { inline } from '../../src/profile/edit.ts';
import { needPackages, root } from '../support/machine.js';
import { openPair } from '../support/pty.js';

export const REPORT = join(root, '.cache', 'bench.txt');
export const here = (file) => join(root, 'test', 'bench', file);
export const range = (count, make) => Array.from({ length: count }, (_, i) => make(i));
export const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.round((values.length - 1) * share)];
export const median = (values) => percentile(values, 0.5);

const short = (value) => (Math.abs(value) >= 100 ? Math.round(value) : Number(value.toPrecision(3)));
export const summary = (values, unit) =>
  `median ${short(median(values))} ${unit}, 99th ${short(percentile(values, 0.99))} ${unit}`;

export function report(what, result) {
  mkdirSync(join(root, '.cache'), { recursive: true });
  appendFileSync(REPORT, `${what.padEnd(46)} ${result}\n`);
}

export function compare(what, values, baselineName, baseline, unit) {
  report(what, `${summary(values, unit)}; ratio ${(median(values) / median(baseline)).toFixed(2)}`);
  report(`  beside ${baselineName}`, summary(baseline, unit));
}

export function compile(name, output = name, flags = []) {
  needPackages('gcc', 'libc6-dev');
  mkdirSync(join(root, '.cache'), { recursive: true });
  const program = join(root, '.cache', output);
  execFileSync('gcc', ['-O2', ...flags, '-o', program, here(`${name}.c`)]);
  return program;
}

export const [DEVICES, BUTTONS] = [8, 12];

/** Eight boards of twelve debounced switches, a point, and an output: 100 bindings, and three layers over them. */
export function serialRig(debounce = '5ms') {
  const [out, eye, ...boards] = range(DEVICES + 2, openPair);
  onTestFinished(() => {
    for (const { master, slave } of [out, eye, ...boards]) for (const fd of [master, slave]) closeSync(fd);
  });
  const buttons = range(BUTTONS + 3, (b) => `b${b}`);
  const profile = (spare = 'out.120') => ({
    inputs: {
      eye: { type: 'spot', port: eye.name },
      ...Object.fromEntries(
        boards.map(({ name }, d) => [`d${d}`, { type: 'serial-buttons', port: name, buttons, timeout: 'never' }]),
      ),
    },
    outputs: { out: { type: 'wire', port: out.name } },
    controls: {
      ...Object.fromEntries(range(DEVICES, (d) => [`d${d}.*`, { debounce }])),
      'd0.b14': { debounce: 0 },
      'eye.point': { dwell: { time: '100ms' } },
    },
    bindings: {
      ...Object.fromEntries(
        range(DEVICES * BUTTONS, (i) => [`d${Math.floor(i / BUTTONS)}.b${i % BUTTONS}`, `out.${i}`]),
      ),
      'd0.b12': { press: 'out.100', for: '100ms' },
      'd0.b13': { turbo: 'out.101', every: '100ms' },
      'd0.b14': spare,
      'eye.point.dwell': 'out.102',
      ...Object.fromEntries(range(3, (l) => [`d${l + 1}.b12`, `layer.l${l}`])),
    },
    layers: Object.fromEntries(
      range(3, (l) => [`l${l}`, Object.fromEntries(range(5, (b) => [`d0.b${b}`, `out.${110 + b}`]))]),
    ),
  });
  const meter = compile('meter');
  return {
    out,
    boards,
    profile: (spare) => inline(profile(spare)),
    files: () => ({ 'profiles/default.yaml': inline(profile()), 'plugins/wire.mjs': readFileSync(here('wire.mjs')) }),
    /** The line of a board on which these switches are down. */
    line: (...down) => `K:${buttons.map((_, b) => (down.includes(b) ? 0 : 1)).join('')}`,
    /** Writes each `[ms, board number or 'eye', line]` on time. Gives when each was written, and each byte read, in ms. */
    async play(plan, linger = 200) {
      const child = spawn(meter, {
        stdio: ['pipe', 'pipe', 'inherit', out.master, eye.master, ...boards.map(({ master }) => master)],
      });
      const lines = plan.map(([ms, to, line]) => `${ms * 1000} ${to === 'eye' ? 4 : 5 + to} ${line}`);
      child.stdin.end(`${lines.join('\n')}\n${(plan.at(-1)[0] + linger) * 1000} -1 end\n`);
      const log = (await text(child.stdout))
        .trim()
        .split('\n')
        .map((line) => line.split(' '));
      return {
        written: log.filter(([kind]) => kind === 'w').map(([, us]) => us / 1000),
        read: log
          .filter(([kind]) => kind === 'r')
          .map(([, us, byte]) => ({ at: us / 1000, target: byte % 128, down: byte >= 128 })),
      };
    },
  };
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const megabytes = (pid, field) =>
  Number(new RegExp(`^${field}:\\s+(\\d+)`, 'm').exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))[1]) / 1024;

/** Nanoseconds on a core and times scheduled, over all the threads of these processes. */
export function usage(pids) {
  const threads = pids.flatMap((pid) =>
    readdirSync(`/proc/${pid}/task`).map((tid) =>
      readFileSync(`/proc/${pid}/task/${tid}/schedstat`, 'utf8').split(' ').map(Number),
    ),
  );
  return { ns: sum(threads.map(([ns]) => ns)), wakes: sum(threads.map(([, , slices]) => slices)) };
}
