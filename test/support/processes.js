import { readdirSync, readFileSync } from 'node:fs';

/** The Unix process id of the router, or of a guardian without a terminal, that runs with this home. */
export function workerPid(role, home) {
  const mark = home.split('/').at(-1);
  const found = readdirSync('/proc').filter((pid) => {
    try {
      const command = /^\d+$/.test(pid) ? readFileSync(`/proc/${pid}/cmdline`, 'utf8') : '';
      return command.includes(`${role}.js`) && command.includes(mark);
    } catch {
      return false;
    }
  });
  if (found.length !== 1) throw new Error(`${found.length} processes are the ${role}`);
  return Number(found[0]);
}
