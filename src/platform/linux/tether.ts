import { spawn } from 'node:child_process';

// Waits for its input to end, which happens however the router ends. Its one argument is a number of ours.
const WATCHER = 'read -r _; kill -s TERM -- "-$1" && sleep 1 && kill -s KILL -- "-$1"';

/** Ends the process group that `pid` leads when the result is called or this process dies: first asking, then not. */
export function tetherGroup(pid: number): () => void {
  const watcher = spawn('/bin/sh', ['-c', WATCHER, 'inroad-tether', String(pid)], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  let watching = true;
  const lost = (): void => {
    watching = false;
  };
  watcher.on('error', lost).on('exit', lost).unref();
  return () => {
    watcher.stdin?.destroy();
    try {
      if (!watching) process.kill(-pid, 'SIGKILL');
    } catch {
      // The group has gone already.
    }
  };
}
