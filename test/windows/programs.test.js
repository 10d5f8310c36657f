import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { STUBBORN } from '../support/programs.js';
import { eventually, root, tempFolder } from '../support/system.js';
import { compileC, startWine, windowsPath } from '../support/wine.js';

let wine;
beforeAll(async () => {
  wine = await startWine();
});
afterAll(() => wine?.stop());

/** Opens a built-in driver and prints its events. `whenConnected` is code that has `device`. */
const openDriver = (file, name, options, { folder, env, whenConnected = '' }) =>
  wine.script(
    `import { LiveScheduler } from 'inroad/testing';
    import { ${name} } from './src/drivers/${file}.ts';
    const folder = ${JSON.stringify(windowsPath(folder))};
    const context = { name: 'device', scheduler: new LiveScheduler(), folder, home: folder, warn: console.log };
    const device = ${name}.open(${JSON.stringify(options)}, context);
    device.events.subscribe((event) => {
      console.log(JSON.stringify(event));
      if (event.state === 'connected') { ${whenConnected} }
    });`,
    { env },
  );

test('a command is read, and it and its children end with a killed router', async () => {
  const folder = tempFolder({ 'stubborn.cjs': `console.log('jump\\r');${STUBBORN}` });
  const options = { run: `"${windowsPath(wine.nodeExe)}" stubborn.cjs`, pulses: ['jump'] };
  const router = openDriver('inputs/command/command', 'command', options, { folder });
  const left = () => wine.nodeProcesses().filter(({ command }) => command.includes('stubborn.cjs'));
  await router.printed('{"kind":"pulse","control":"jump"}');
  await eventually(() => expect(left()).toHaveLength(2), 60_000);
  await router.stop();
  await eventually(() => expect(left()).toEqual([]), 30_000);
});

test('gaze is read through a Tobii DLL', async () => {
  const source = readFileSync(join(root, 'test/support/tobii-stand-in.c'), 'utf8');
  const library = windowsPath(compileC(source, { name: 'tobii', dll: true, flags: ['-DMAJOR=4'] }));
  const folder = tempFolder({ tracker: '1 0.5 0.25' });
  const env = { TOBII_TRACKER: windowsPath(join(folder, 'tracker')) };
  await openDriver('inputs/gaze/tobii', 'tobii', { library }, { folder, env }).printed('"x":0.5,"y":0.25');
});

// Wine has no voice or sound card, but its own SAPI and PlaySound log each call that they get.
test("speech calls SAPI's Speak, at once, purging, and not as XML", async () => {
  const script = wine.script(
    `import { windowsVoice } from './src/platform/windows/audio.ts';
    windowsVoice({ speed: 3, volume: 0.5 }, console.log)('<spell>é');`,
    { env: { WINEDEBUG: '-all,+sapi' } },
  );
  await script.output();
  expect(script.stderr).toMatch(/SetRate \(\w+, 10\).*SetVolume \(\w+, 50\).*Speak \(\w+, .*, (0x13|19), 0+\)/s);
});

test.each([
  ['speech', "device.act('say', 'hello')", /could not speak/],
  ['sound', "device.send([{ kind: 'button', target: 'beep', down: true }])", /Ready to play/],
])('the %s helper starts and takes a request', async (name, whenConnected, outcome) => {
  await openDriver(`outputs/audio/${name}`, name, {}, { folder: tempFolder(), whenConnected }).printed(outcome);
});

test('a sound is handed to PlaySound as a file, without waiting for it', async () => {
  const file = join(tempFolder(), 'beep.wav');
  const script = wine.script(
    `import { writeFileSync } from 'node:fs';
    import { toneOf, wavOf } from './src/drivers/outputs/audio/tones.ts';
    import { windowsSounds } from './src/platform/windows/audio.ts';
    writeFileSync(process.argv[2], wavOf(toneOf('beep'), 1));
    windowsSounds(console.log)(process.argv[2]);
    setTimeout(() => {}, 1000);`,
    { args: [windowsPath(file)], env: { WINEDEBUG: '-all,+winmm' } },
  );
  expect(await script.output()).toBe('');
  expect(script.stderr).toMatch(/fdwSound=00020003.*beep\.wav.*nSamplesPerSec=22050/s);
});
