import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { CONSTANTS } from '../../plugins/camera/capture/source-reader.ts';
import { avi, film, pose, scene } from '../support/faces.js';
import { eventually, needPackages, tempFolder } from '../support/system.js';
import { compileC, startWine, windowsPath } from '../support/wine.js';
import { build, preloading } from './stand-ins.js';

let wine;
beforeAll(async () => {
  needPackages('gstreamer1.0-plugins-base', 'gstreamer1.0-plugins-good');
  wine = await startWine();
});
afterAll(() => wine?.stop());

test("Media Foundation's numbers are those of Windows' own headers", () => {
  const headers = ['mfapi', 'mferror', 'mfidl', 'mfreadwrite'].map((name) => `#include <${name}.h>`);
  const asserts = Object.entries(CONSTANTS).map(([name, value]) => `_Static_assert((DWORD)${name} == ${value}, "");`);
  expect(() => compileC([...headers, ...asserts, 'int main() {}'].join('\n'))).not.toThrow();
});

test('cameras are listed, opened and read, say why not, and let the process end in the middle of a read', async () => {
  const library = build('cameras.c', 'mf', ['-lmfplat', '-lmfuuid', '-lole32']);
  const orange = (await scene([], '#ff8000')).toBuffer('image/jpeg');
  const video = join(tempFolder({ 'orange.avi': avi(Array(5).fill(orange)) }), 'orange.avi');
  const script = `
    import { cameraNames, openSource } from './plugins/camera/capture/open.ts';
    import { decode } from './plugins/camera/capture/stills.ts';
    const failure = (work) => work().catch(({ state, message }) => state + ': ' + message);
    const camera = openSource({});
    const seen = await camera.next();
    const jpeg = await decode(Buffer.from('${orange.toString('base64')}', 'base64'));
    const corner = { x: 600, y: 400, size: 1, angle: 0 };
    const colours = [seen, jpeg].flatMap((picture) => [...picture.crop(corner, new Float32Array(3))]);
    const gone = await failure(async () => { for (;;) await camera.next(); });
    camera.close();
    const refusals = ['private', 'taken'].map((name) => failure(async () => openSource({ name })));
    console.log(JSON.stringify([cameraNames(), seen.width, colours, gone, ...(await Promise.all(refusals))]));
    openSource({}).next();
    process.exit();`;
  const env = { CAMERA_VIDEO: windowsPath(video), ...preloading(wine, [library]) };
  const running = wine.script(script, { env });
  await running.exited;
  expect(running.stderr).toBe('');
  expect(JSON.parse(running.stdout)).toEqual([
    ['Caméra intégrée', 'Private', 'Taken'],
    640,
    [1, 0.5, 0, 1, 0.5, 0].map((value) => expect.closeTo(value, 0.5)),
    expect.stringMatching(/^missing: Caméra intégrée has been unplugged/),
    expect.stringMatching(/^no-permission: .*In Settings, under Privacy/),
    expect.stringMatching(/^failed: Taken is being used by another program/),
  ]);
});

test('a video of a turning head steers the pointer, through Media Foundation', async (context) => {
  const frames = await film([0, 30, -30].map((pan) => [pose(context, 5, pan), pan ? 0.5 : 1.5]));
  const home = tempFolder();
  const profile = `
inputs: { face: { type: camera, video: head.avi } }
controls: { face.head: { deadzone: 0.3 } }
bindings: { face.head: { pointer: 300 } }`;
  const file = join(tempFolder({ 'profile.yaml': profile, 'head.avi': avi(frames) }), 'profile.yaml');
  await wine.inroad(['allow', windowsPath(file), '--yes'], { home }).output();
  const router = wine.inroad(['run', windowsPath(file), '--trace'], { home });
  const rightThenLeft = /mouse\.move [1-9].*mouse\.move -[1-9]/s;
  await eventually(() => expect(router.trace().join('\n'), router.stderr).toMatch(rightThenLeft), 100_000);
});
