import { execFileSync, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { buildSync } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { banner } from '../../scripts/banner.js';
import { film, heldOut, pose, poses, score, smiles } from '../support/faces.js';
import { eventually, root, sleep, tempFolder } from '../support/system.js';
import { here, range, report, summary, usage } from './rig.js';

const count = (lists, name) => `${lists.filter((presses) => presses.includes(name)).length} of ${lists.length}`;

test.for([
  ['held-out people', heldOut],
  ['everyone', (context) => ({ poses: poses(context), smiles: smiles(context) })],
])('photographs of %s', async ([who, choose], context) => {
  const { files, found, yawError, rawYawError, pitchShare, bySmiles, byTurns } = await score(choose(context));
  report(`camera, ${who}, faces found`, `${found} of ${files}`);
  report(`camera, ${who}, mean yaw error`, `${yawError.toFixed(1)}° from rest, ${rawYawError.toFixed(1)}° raw`);
  report(`camera, ${who}, share of a 30° nod that is read`, pitchShare.toFixed(2));
  report(`camera, ${who}, smiles`, `${count(bySmiles, 'smile')} press smile, ${count(bySmiles, 'mouth')} mouth`);
  for (const most of [15, 30]) {
    const turns = byTurns.filter(({ pan, tilt }) => Math.max(Math.abs(pan), Math.abs(tilt)) === most);
    const presses = turns.map((turn) => turn.presses);
    const wrong = ['mouth', 'smile', 'brows', 'eyes'].map((name) => `${name} ${count(presses, name)}`);
    report(`camera, ${who}, untaught presses by turns of ${most}°`, wrong.join(', '));
  }
  expect(found / files).toBeGreaterThanOrEqual(0.98);
});

/** Starts the camera's own process on a video, and notes each health with its time. */
function watch(frames) {
  const home = tempFolder({ 'video.mjpeg': Buffer.concat(frames) });
  const settings = JSON.stringify({ home, video: join(home, 'video.mjpeg') });
  const child = spawn(process.execPath, [join(root, 'dist', 'workers', 'camera.js'), settings]);
  onTestFinished(() => void child.kill());
  const events = [];
  createInterface({ input: child.stdout }).on('line', (line) => {
    const { event } = JSON.parse(line);
    if (event) events.push({ ...event, at: performance.now() });
  });
  return { pid: child.pid, events };
}

test.for(['a turning head', 'nobody'])('what watching %s costs', async (what, context) => {
  const pans = range(48, (i) => [0, 15, 30, 15, 0, -15, -30, -15][i % 8]);
  const { pid, events } = watch(await film(pans.map((pan) => [what === 'nobody' ? '' : pose(context, 5, pan), 1])));
  await sleep(10_000);
  const before = usage([pid]).ns;
  await sleep(30_000);
  const ms = (usage([pid]).ns - before) / 1e6 / (30 * 30);
  const peak = Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
  report(`camera, MJPEG at 640 by 480, ${what}`, `${ms.toFixed(1)} ms of CPU a frame; ${Math.round(peak)} MB at most`);
  expect(events.at(-1).state ?? 'connected').toBe('connected');
});

test('what the models cost without decoding, as with most cameras', (context) => {
  const outfile = join(root, 'node_modules', '.cache', 'camera-alone.mjs');
  const bundling = { bundle: true, format: 'esm', platform: 'node', external: ['@napi-rs/canvas'] };
  buildSync({ ...bundling, entryPoints: [here('camera-alone.js')], outfile, banner, absWorkingDir: root });
  const files = [0, 15, 30, 15, 0, -15, -30, -15].map((pan) => pose(context, 5, pan));
  const { ms, seen } = JSON.parse(execFileSync(process.execPath, [outfile, ...files]));
  report('camera, YUYV at 640 by 480, a turning head', `${ms.toFixed(1)} ms of CPU a frame`);
  expect(seen).toBeGreaterThan(0.98);
});

test('how soon a face that has gone is let go', async (context) => {
  const round = [...range(5, (i) => [pose(context, 5, i % 2 ? 15 : 0), i ? 1 / 30 : 1]), ['', 0.6]];
  const { events } = watch(await film(range(21, () => round).flat()));
  await eventually(() => expect(events.at(-1)?.state).toBe('missing'), 90_000);
  const delays = events.flatMap(({ away, at }, i) =>
    away && events[i - 1]?.kind === 'axes' ? [at - events[i - 1].at] : [],
  );
  report('camera, from the last picture of a face to letting go', summary(delays, 'ms'));
  expect(delays.length).toBeGreaterThanOrEqual(20);
});
