import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { finishTest } from './vitest.js';

/** Runs each function that a script exports, saving results as it goes, so that a hang costs only the later ones. */
export async function runExports(script) {
  const { input, only } = JSON.parse(readFileSync('/run/job/job.json', 'utf8'));
  const results = {};
  for (const [name, run] of Object.entries(script)) {
    if (typeof run !== 'function' || (only && !only.includes(name))) continue;
    console.log(`--- ${name}`);
    try {
      results[name] = { value: await run(input) };
    } catch (error) {
      results[name] = { error: error?.stack ?? String(error) };
    }
    writeFileSync('/run/job/results.new', JSON.stringify(results));
    renameSync('/run/job/results.new', '/run/job/results.json');
    await finishTest().catch(console.error);
  }
  // process.exit() would wait for native threads that are still reading.
  process.kill(process.pid, 'SIGKILL');
}
