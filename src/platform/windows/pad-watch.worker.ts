// Waits for a resting Xbox pad to be worked. See watchPad.
import { parentPort, workerData } from 'node:worker_threads';
import type { WatchOrder } from './pad-watch.js';
import { xinput } from './xinput.js';

const { slot, report, everyMs, stop } = workerData as WatchOrder;
const { read } = xinput();

function isUnchanged(now: Uint8Array): boolean {
  for (let i = 0; i < report.length; i++) if (now[i] !== report[i]) return false;
  return true;
}

parentPort?.postMessage('watching');
let now = read(slot);
while (now && isUnchanged(now) && Atomics.wait(stop, 0, 0, everyMs) === 'timed-out') now = read(slot);
if (now && !isUnchanged(now)) parentPort?.postMessage(Uint8Array.from(now));
