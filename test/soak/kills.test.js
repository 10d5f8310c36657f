// `npm run soak:kills`: kills the router 1,000 times at random moments. KILLS, SEED and LANES change that, and
// MINUTES ends it early. MOMENT keeps to the moments that have that word.
import { existsSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { childPids } from '../support/processes.js';
import { eventually, sleep } from '../support/system.js';
import { openRig, SWITCHES, soon } from './kill-rig.js';

const KILLS = Number(process.env.KILLS ?? 1000);
/** Services that are tried side by side. */
const LANES = Number(process.env.LANES ?? 2);
const MINUTES = Number(process.env.MINUTES ?? Number.POSITIVE_INFINITY);
/** A guardian waits twice as long after each death, so a new service is started after this many. */
const IN_A_ROW = 5;

/** Works the switches at random for `ms`, and ends at most half a millisecond after a change. */
async function burst(rig, random, ms) {
  const change = () => rig.press(Math.floor(random() * 2 ** SWITCHES));
  for (const end = performance.now() + ms; performance.now() < end; await sleep(1)) change();
  for (let more = random() * 8; more > 0; more--) change();
  for (const end = performance.now() + random() / 2; performance.now() < end; );
}

/** Each resolves at the moment to kill. All but the starts begin with everything held. */
const MOMENTS = {
  holding: (_, random) => sleep(random() * 100),
  'a burst of presses': (rig, random) => burst(rig, random, random() * 100),
  'reading a changed profile'(rig, random) {
    rig.edit();
    return burst(rig, random, random() * 600);
  },
  async 'changing to it'(rig, random) {
    rig.edit();
    await soon(() => expect(rig.on().length).toBeLessThan(6));
    await burst(rig, random, random() * 10);
  },
  async starting(rig, random, startMs) {
    await eventually(rig.router);
    await burst(rig, random, random() * startMs * 1.2);
  },
  async 'starting, at its first output'(rig, random) {
    await eventually(rig.router);
    await soon(() => {
      rig.press(Math.floor(random() * 2 ** SWITCHES));
      expect(rig.on()).not.toEqual([]);
    }, 60_000);
    await burst(rig, random, random() * 20);
  },
};

const isStart = (moment) => moment?.startsWith('starting');

async function runLane(plans, results) {
  const rig = await openRig();
  let startMs;

  async function expectWorking() {
    await eventually(rig.router);
    const from = performance.now();
    await rig.connected();
    startMs = performance.now() - from;
    expect(rig.on(), 'The new router has turned something on').toEqual([]);
    await rig.holdAll();
    rig.press(0);
    await eventually(() => expect(rig.on()).toEqual([]));
  }

  while (plans.length > 0 && process.uptime() < MINUTES * 60) {
    rig.start();
    await expectWorking();
    const row = plans.splice(0, IN_A_ROW);
    for (const [i, { moment, numbers }] of row.entries()) {
      const random = () => numbers.next().value / 2 ** 30;
      if (!isStart(moment)) await rig.holdAll();
      await MOMENTS[moment](rig, random, startMs);
      const [pid, held, from] = [rig.router(), rig.on(), performance.now()];
      process.kill(pid, 'SIGKILL');
      // What it wrote as it died has arrived by the time that it is gone.
      await soon(() => expect(existsSync(`/proc/${pid}`)).toBe(false));
      await sleep(1);
      const stuck = await soon(() => expect(rig.on()).toEqual([]), 10_000).then(() => [], rig.on);
      results.push({ moment, held, stuck, ms: performance.now() - from });
      if (stuck.length > 0) process.stdout.write(`Stuck: ${JSON.stringify(results.at(-1))}\n`);
      if (results.length % 50 === 0) process.stdout.write(`${results.length} kills\n`);
      if (!isStart(row[i + 1]?.moment)) await expectWorking();
    }
    expect(await rig.stop()).toBe(0);
  }
  await eventually(() => expect(childPids(undefined, rig.home)).toEqual([]));
}

function summary(results) {
  const times = results.flatMap(({ held, ms }) => (held.length > 0 ? Math.round(ms) : [])).sort((a, b) => a - b);
  const at = (share) => times[Math.ceil(times.length * share) - 1];
  const stuck = results.filter((result) => result.stuck.length > 0).length;
  return `${results.length} kills, ${times.length} with something on, ${stuck} stuck. All off after ${at(0.5)} ms (median), ${at(0.99)} ms (99%), ${at(1)} ms (most)`;
}

test('whenever the router is killed, keys, pad and lights go off, and then work again', async () => {
  const names = Object.keys(MOMENTS).filter((name) => name.includes(process.env.MOMENT ?? ''));
  const moment = fc.constantFrom(...names);
  const numbers = fc.infiniteStream(fc.nat(2 ** 30 - 1));
  const plans = fc.sample(fc.record({ moment, numbers }), { numRuns: KILLS, unbiased: true });
  const results = [];
  try {
    await Promise.all(Array.from({ length: LANES }, () => runLane(plans, results)));
  } finally {
    const lines = names.map((name) => `${name}: ${summary(results.filter((each) => each.moment === name))}`);
    process.stdout.write(`${[...lines, `In all: ${summary(results)}`].join('\n')}\n`);
  }
  expect(results.filter(({ stuck }) => stuck.length > 0)).toEqual([]);
});
