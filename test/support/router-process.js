import { readFileSync } from 'node:fs';

/** The id of the router's own process. The command that a test starts is its guardian. */
export const routerPid = ({ child }) => Number(readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, 'utf8'));
