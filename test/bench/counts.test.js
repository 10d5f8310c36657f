// Counts hold still on a noisy machine, where times do not.
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, test } from 'vitest';
import { addressOf, startService } from '../support/service.js';
import { startProgram } from '../support/session.js';
import { eventually, sleep, tempFolder } from '../support/system.js';
import { BUTTONS, compile, here, median, range, report, serialRig } from './rig.js';

const CALLS = { 0: 'read', 1: 'write', 18: 'pwrite' };
const BATCH = 240;

/** Presses and releases each switch of a board in turn. */
const edges = (rig, count, everyMs) =>
  range(count, (i) => [i * everyMs, 0, i % 2 ? rig.line() : rig.line((i >> 1) % BUTTONS)]);

async function startWarm(env) {
  const rig = serialRig();
  const service = await startService(rig.files(), { env: { INROAD_HANG_MS: '900000', ...env } });
  await sleep(3000);
  await rig.play(edges(rig, 3000, 6));
  return { rig, service, pid: addressOf(service.home).pid };
}

test('instructions and system calls for each event', async () => {
  const clock = join(tempFolder(), 'clock');
  const library = compile('stepper', 'stepper.so', ['-DCLOCK', '-shared', '-fPIC']);
  const { rig, pid } = await startWarm({ LD_PRELOAD: library, STEPPER_CLOCK: clock });
  const stepper = startProgram(compile('stepper'), [String(pid), clock], { stdio: ['ignore', 'pipe', 'inherit'] });
  const printed = [];
  createInterface({ input: stepper.stdout }).on('line', (line) => printed.push(line));
  const rows = () => printed.slice(1);
  await eventually(() => expect(printed[0]).toBe('ready'));
  for (const [i, [, board, line]] of edges(rig, 10, 0).entries()) {
    await rig.play([[20, board, line]], 0);
    await eventually(() => expect(rows()).toHaveLength(i + 1), 120_000);
  }
  stepper.kill();
  await once(stepper, 'exit');
  const counts = rows().map((row) => row.split(' ').map(Number));
  const [before, all] = [0, 1].map((column) => median(counts.map((row) => row[column])));
  const calls = counts
    .map((row) => row.slice(2).map((call) => CALLS[call] ?? call))
    .sort((a, b) => a.length - b.length);
  report('instructions for a serial line', `${before} until it is written, ${all} in all`);
  report('  system calls, besides the wait', calls[calls.length >> 1].join(', '));
});

test('bytes allocated for each event', async () => {
  const { rig, service, pid } = await startWarm({ NODE_OPTIONS: `--require "${here('heap-probe.cjs')}"` });
  const readings = () => [...service.stderr.matchAll(/young (\d+)/g)].map(([, bytes]) => Number(bytes));
  for (let round = 1; round <= 10; round++) {
    await rig.play(edges(rig, BATCH, 6));
    process.kill(pid, 'SIGUSR2');
    await eventually(() => expect(readings()).toHaveLength(round));
  }
  // A collection in between makes a difference negative.
  const grown = readings().flatMap((bytes, i, all) => (bytes > all[i - 1] ? (bytes - all[i - 1]) / BATCH : []));
  report('  bytes allocated', `${Math.round(median(grown))}, with the idle timers' share`);
  expect(grown.length).toBeGreaterThan(4);
});
