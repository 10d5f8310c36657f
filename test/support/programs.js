import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from './system.js';

/** A script that starts a second copy of itself, which writes both process ids to `pids`. Both ignore SIGTERM. */
export const STUBBORN = `
process.on('SIGTERM', () => {});
setTimeout(() => {}, 120000);
if (process.argv[2]) require('fs').writeFileSync('pids', JSON.stringify([Number(process.argv[2]), process.pid]));
else require('child_process').spawn(process.execPath, [__filename, process.pid], { detached: process.platform === 'win32' });
`;

export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

/** A folder of shell scripts to use as PATH. Each may append to "$LOG", whose lines `log()` returns. */
export function fakePrograms(scripts) {
  const header = '#!/bin/sh\nPATH=/usr/bin:/bin\nLOG="$(dirname "$0")/log"\n';
  const folder = tempFolder(Object.fromEntries(Object.entries(scripts).map(([name, body]) => [name, header + body])));
  for (const name of Object.keys(scripts)) chmodSync(join(folder, name), 0o755);
  const file = join(folder, 'log');
  return { folder, log: () => (existsSync(file) ? readFileSync(file, 'utf8').split('\n').slice(0, -1) : []) };
}
