// The real models on real photographs.
import { execFileSync } from 'node:child_process';
import { createWriteStream, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { openLive } from 'inroad/testing';
import { lastValueFrom, tap } from 'rxjs';
import { expect, onTestFinished, test } from 'vitest';
import { decode } from '../../plugins/camera/capture/stills.ts';
import { loadModels } from '../../plugins/camera/face/finder.ts';
import { Follower } from '../../plugins/camera/face/follower.ts';
import { measure } from '../../plugins/camera/face/measures.ts';
import { camera } from '../../plugins/camera/index.ts';
import { film, heldOut, pose, scene, score, smiles } from '../support/faces.js';
import { runProfile } from '../support/router.js';
import { eventually, tempFolder } from '../support/system.js';

const onLinux = test.runIf(process.platform === 'linux');

/** A pipe that plays as a camera. `show` changes the photograph that it repeats. */
function fakeCamera() {
  const video = join(tempFolder(), 'camera.mjpeg');
  execFileSync('mkfifo', [video]);
  let [frame, pipe] = [];
  let filming = Promise.resolve();
  // Few frames fit in a pipe, so a change is soon seen.
  const feed = (error) => error || pipe.write(frame, feed);
  async function show(file) {
    // In turn, or one that is slow to encode would replace a later one.
    filming = filming.then(() => film([[file, 1 / 30]]));
    [frame] = await filming;
    if (pipe) return;
    pipe = createWriteStream(video, { flags: 'w' }).on('error', () => {});
    feed();
  }
  onTestFinished(() => void pipe?.destroy());
  return { video, show };
}

test('read says so where there is no face, and stops at a file of another kind', async () => {
  const folder = tempFolder({ 'a.png': (await scene([])).toBuffer('image/png'), 'b.txt': 'words' });
  const [lines, files] = [[], ['a.png', 'b.txt', 'a.png'].map((name) => join(folder, name))];
  await expect(camera.commands.read.run({}, {}, files, (line) => lines.push(line))).rejects.toThrow('b.txt is not');
  expect(lines).toEqual(['{"face":false}']);
});

test('on people whom no threshold was chosen on, it finds faces, turns and smiles', async (context) => {
  const { poses, smiles } = heldOut(context);
  const level = poses.filter(({ tilt }) => tilt === 0 || tilt === 30);
  const { files, found, yawError, pitchShare, bySmiles } = await score({ poses: level, smiles });
  expect(found / files).toBeGreaterThanOrEqual(0.98);
  expect(yawError).toBeLessThan(6);
  expect(pitchShare).toBeGreaterThan(0.3);
  expect(bySmiles.filter((presses) => presses.includes('smile')).length / smiles.length).toBeGreaterThanOrEqual(0.7);
});

test('a tilt is read, a far or lying face is found, and a second face does not take over', async (context) => {
  const [player, other] = [smiles(context)[1].neutral, smiles(context)[3].smiling];
  const models = await loadModels();
  let [follower, now] = [new Follower(models), 0];
  async function see(photographs, frames) {
    const picture = await decode((await scene(photographs)).toBuffer('image/jpeg'));
    let face;
    for (let i = 0; i < frames; i++, now += 250) face = await follower.see(picture, now);
    return face;
  }
  const upright = await see([{ file: player, x: 170, height: 300 }], 1);
  // Clockwise in the picture is towards the sitter's left shoulder.
  const tilted = await see([{ file: player, x: 170, height: 300, degrees: 15 }], 2);
  expect(Math.abs(measure(tilted.points).roll - measure(upright.points).roll + 15)).toBeLessThan(2);
  const second = { file: other, x: 480, height: 400 };
  expect((await see([second, { file: player, x: 170, height: 300 }], 6)).square.x).toBeLessThan(250);
  expect(await see([second], 8)).toBeUndefined();
  expect(follower.seesOthers).toBe(true);
  follower = new Follower(models);
  expect((await see([{ file: player, height: 130 }], 20)).square.size).toBeLessThan(90);
  follower = new Follower(models);
  expect(measure((await see([{ file: player, degrees: -90 }], 44)).points).roll).toBeGreaterThan(75);
});

onLinux('a turning head steers the pointer, and darkness lets go without a disconnect', async (context) => {
  const { video, show } = fakeCamera();
  await show(pose(context, 5));
  const router = runProfile(
    `
inputs: { face: { type: camera, video: "${video}" } }
controls: { face.head: { deadzone: 0.3 } }
bindings: { face.head: { pointer: 900 }, face.yaw < -0.5: a }`,
    { allow: true },
  );
  const moved = (pattern) => eventually(() => expect(router.trace().at(-1), router.stderr).toMatch(pattern));
  // It is connected once on seeing a face, and again on finding its rest.
  await eventually(() => expect(router.stdout).toMatch(/(device face connected.*){2}/s));
  await show(pose(context, 5, 30));
  await moved(/^mouse\.move [1-9]/);
  await show(pose(context, 5, -30));
  await moved(/^mouse\.move -[1-9]/);
  await eventually(() => expect(router.trace()).toContain('key.a down'));
  await show();
  await moved('key.a up');
  expect(router.stdout).not.toMatch(/device face (missing|failed)/);
});

onLinux('a lesson learns a real smile, and keeps only numbers', async (context) => {
  const { neutral, smiling } = smiles(context)[1];
  const { video, show } = fakeCamera();
  await show(neutral);
  const home = tempFolder();
  const bench = openLive(camera, { video, player: 'sam' }, { home });
  onTestFinished(bench.close);
  await eventually(() => expect(bench.health()?.state).toBe('connected'));
  let [said, dots] = [];
  const obey = (step) => {
    if (step.say !== said) void show(step.say.includes('Smile') ? smiling : neutral);
    [said, dots] = [step.say, step.dots ?? dots];
  };
  const last = await lastValueFrom(bench.device.teach({ only: ['smile'] }).pipe(tap(obey)));
  expect([last.learnt, dots.length]).toEqual([['smile'], 48]);
  const folder = join(home, 'data', 'camera');
  expect(readdirSync(folder)).toEqual(['sam.json']);
  expect(readFileSync(join(folder, 'sam.json')).length).toBeLessThan(1000);
  await show(smiling);
  await eventually(() =>
    expect(bench.take()).toContainEqual(expect.objectContaining({ control: 'smile', down: true })),
  );
  await show();
  const dark = { state: 'connected', away: true, message: expect.stringContaining('only darkness') };
  await eventually(() => expect(bench.health()).toMatchObject(dark));
});
