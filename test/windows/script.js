// What the scripts that open drivers in Windows Node share. Their arguments are a case's name and an Inroad folder.
import { setTimeout as sleep } from 'node:timers/promises';
import { openLive } from 'inroad/testing';

export const [name, home, ...rest] = process.argv.slice(2);

export async function until(check) {
  for (const deadline = Date.now() + 45_000; Date.now() < deadline; await sleep(10)) {
    const result = check();
    if (result) return result;
  }
  throw new Error(`It never happened: ${check}`);
}

const opened = [];
export async function open(driver, options, state = 'connected') {
  const bench = openLive(driver, options, { home, name: `device${opened.length}` });
  opened.push(bench);
  bench.until = (wanted) => until(() => bench.health().state === wanted);
  bench.next = () => until(() => bench.events.at(-1).kind !== 'health' && [bench.take()].find(({ length }) => length));
  await bench.until(state).catch(() => Promise.reject(new Error(bench.health().message)));
  return bench;
}

export const level = (target, value) => ({ kind: 'level', target, value });

/** Runs the named case and prints its result. */
export async function run(cases) {
  const result = await cases[name]();
  for (const bench of opened) bench.close();
  console.log(`\n${JSON.stringify(result)}`);
}
