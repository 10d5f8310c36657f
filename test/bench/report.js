import { readFileSync, rmSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';

const REPORT = new URL('../../.cache/bench.txt', import.meta.url);

export function setup() {
  rmSync(REPORT, { force: true });
}

export function teardown() {
  console.log(
    `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}\n\n${readFileSync(REPORT, 'utf8')}`,
  );
}
