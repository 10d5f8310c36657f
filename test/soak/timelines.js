// `npm run soak:timelines`: holds a million random timelines to the invariants. TIMELINES, SEED and LONGEST, the
// most lines in one, change that, and MINUTES ends it early.
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { ableToRest, profiles, textOf, timelinesOf } from '../support/arbitraries.js';
import { load } from '../support/engine.js';
import { check, INVARIANTS } from '../support/invariants.js';

const TIMELINES = Number(process.env.TIMELINES ?? 1_000_000);
const SEED = Number(process.env.SEED ?? 20261220);
const timelines = timelinesOf(Number(process.env.LONGEST ?? 16));
const MINUTES = Number(process.env.MINUTES ?? Number.POSITIVE_INFINITY);
const FOR_EACH_PROFILE = 1000;
/** For each invariant. Shrinking is slow, and later faults are mostly the same. */
const MOST_SHOWN = 3;

const totals = { timelines: 0, profiles: 0, lines: 0, outputs: 0, endedWhileHolding: 0, faults: 0 };
const shown = [];

/** Prints the shortest timeline that still fails, with the least profile that it fails on. */
function show(invariant, source, { seed, profile, steps }) {
  const shrink = (arbitrary, run, options) =>
    fc.check(
      fc.property(arbitrary, (value) => void run(value)),
      { numRuns: 1, unbiased: true, ...options },
    );
  const [few] = shrink(timelines, (each) => check(invariant, profile, each), { examples: [[steps]] }).counterexample;
  const { counterexample, errorInstance } = shrink(source, (text) => check(invariant, load(text), few), { seed });
  console.log(`\nBroken: ${invariant.name}\n${counterexample}\n${textOf(few)}\n${errorInstance}\n`);
}

function tryProfile(seed, count) {
  const rests = totals.profiles++ % 2 === 0;
  const source = rests ? profiles.map(ableToRest) : profiles;
  const invariants = INVARIANTS.filter(({ needsRest }) => rests || !needsRest);
  const profile = load(fc.sample(source, { seed, numRuns: 1, unbiased: true })[0]);
  for (const steps of fc.sample(timelines, { seed, numRuns: count, unbiased: true })) {
    const invariant = invariants[totals.timelines++ % invariants.length];
    totals.lines += steps.length;
    try {
      const { sent, held } = check(invariant, profile, steps);
      totals.outputs += sent;
      totals.endedWhileHolding += Number(held);
    } catch {
      totals.faults++;
      if (shown.filter((each) => each === invariant).length >= MOST_SHOWN) continue;
      shown.push(invariant);
      show(invariant, source, { seed, profile, steps });
    }
  }
}

const seeds = fc.sample(fc.integer(), { seed: SEED, numRuns: Math.ceil(TIMELINES / FOR_EACH_PROFILE), unbiased: true });
for (const seed of seeds) {
  if (process.uptime() > MINUTES * 60) break;
  tryProfile(seed, Math.min(FOR_EACH_PROFILE, TIMELINES - totals.timelines));
  if (totals.profiles % 25 === 0) console.log(`${totals.timelines} timelines, ${totals.faults} faults`);
  // RxJS throws an error that nothing handled from a timer, which ends this run.
  await setTimeout();
}
const { user, system } = process.cpuUsage();
console.log({ seed: SEED, ...totals, processorSeconds: Math.round((user + system) / 1e6) });
process.exitCode = Number(totals.faults > 0);
