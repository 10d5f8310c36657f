import { existsSync, readdirSync, readFileSync } from 'node:fs';

const commandOf = (pid) => readFileSync(`/proc/${pid}/cmdline`, 'utf8');

/** Between fork and exec, a process still has its parent's command. */
function isStarting(pid) {
  const parent = /^PPid:\t(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1];
  return existsSync(`/proc/${parent}`) && commandOf(parent) === commandOf(pid);
}

/** The Unix process ids of the routers, and guardians without a terminal, that run with this home. */
export function workerPids(home, roles = ['router', 'guardian']) {
  const mark = home.split('/').at(-1);
  const found = (existsSync('/proc') ? readdirSync('/proc') : []).filter((pid) => {
    try {
      const command = /^\d+$/.test(pid) ? commandOf(pid) : '';
      return roles.some((role) => command.includes(`${role}.js`)) && command.includes(mark) && !isStarting(pid);
    } catch {
      return false;
    }
  });
  return found.map(Number);
}

export function workerPid(role, home) {
  const found = workerPids(home, [role]);
  if (found.length !== 1) throw new Error(`${found.length} processes are the ${role}`);
  return found[0];
}

/** The living processes whose command has these words, and whose parent is this one, if one is given. */
export function childPids(parent, words) {
  const found = readdirSync('/proc').filter((pid) => {
    try {
      const status = readFileSync(`/proc/${pid}/status`, 'utf8');
      const isChild = parent === undefined || status.includes(`\nPPid:\t${parent}\n`);
      return isChild && readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes(words);
    } catch {
      return false;
    }
  });
  return found.map(Number);
}
