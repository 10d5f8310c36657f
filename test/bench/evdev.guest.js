import { spawn } from 'node:child_process';
import { text } from 'node:stream/consumers';
import { expect } from 'vitest';
import { listEvdev } from '../../src/platform/linux/evdev-list.ts';
import { inline } from '../../src/profile/edit.ts';
import { startInroad } from '../support/router.js';
import { eventually, sleep, tempFolder } from '../support/system.js';

const PATIENCE = 120_000;
/** Emulation stretches the router's rehearsal, which takes a fraction of a second on the host. */
const SETTLING_MS = 15_000;
const find = (test) => eventually(() => listEvdev().find(test).path, PATIENCE);
const KEYS = [...'qwertyuiopasdfghjklzxcvbn'];
const layer = (shift) => Object.fromEntries(KEYS.map((key, i) => [`keys.${key}`, KEYS[(i + shift) % KEYS.length]]));

const PROFILE = inline({
  inputs: { keys: { type: 'keyboard', name: 'Bench keyboard', exclusive: true, forward: true } },
  controls: { 'keys.*': { debounce: '5ms' } },
  bindings: { ...layer(1), 'keys.f1': 'layer.a', 'keys.f2': 'layer.b', 'keys.f3': 'layer.c' },
  layers: { a: layer(2), b: layer(3), c: layer(4) },
});

async function measure({ meter, count }, startRemapper) {
  const child = spawn(meter, [String(count)]);
  const source = await find(({ name }) => name === 'Bench keyboard');
  const { output, stop } = await startRemapper(source);
  await sleep(SETTLING_MS);
  child.stdin.end(`${output}\n`);
  const times = (await text(child.stdout)).trim().split('\n').map(Number);
  await stop();
  await eventually(() => expect(listEvdev().filter(({ name }) => /Bench|Inroad/.test(name))).toEqual([]), PATIENCE);
  return times;
}

async function interception(source) {
  const reader = spawn('interception', ['-g', source]);
  const writer = spawn('uinput', ['-d', source], { stdio: [reader.stdout, 'ignore', 'ignore'] });
  const output = await find(({ name, path }) => name === 'Bench keyboard' && path !== source);
  return { output, stop: () => [reader, writer].map((child) => child.kill()) };
}

async function inroad() {
  const service = startInroad(['start', '--foreground', '--port', '0'], {
    home: tempFolder({ 'profiles/default.yaml': PROFILE }),
  });
  await eventually(() => expect(service.stderr).toContain('Dashboard'), PATIENCE);
  return { output: await find(({ name }) => name === 'Inroad keyboard'), stop: service.stop };
}

export default async function (input) {
  const [before, ours, after] = [
    await measure(input, interception),
    await measure(input, inroad),
    await measure(input, interception),
  ];
  return { ours, theirs: [...before, ...after] };
}
