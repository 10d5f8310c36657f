import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startWine } from '../support/wine.js';
import { startNeighbour } from '../support/wine-desktop.js';
import { build, preloading, source, startDriver } from './stand-ins.js';

let wine;
beforeAll(async () => {
  wine = await startWine();
});
afterAll(() => wine?.stop());

/** A busy test machine may fail the two that measure, so those are only looked for. */
async function live(env) {
  const doctor = wine.inroad(['doctor', '--live', '--json'], { env });
  const code = await doctor.exited;
  const findings = JSON.parse(doctor.stdout);
  expect(code, doctor.stderr).toBe(Number(findings.some(({ result }) => result === 'fail')));
  expect(readdirSync(doctor.home, { recursive: true }).filter((name) => name.includes('.'))).toEqual([]);
  return Object.fromEntries(findings.map((finding) => [finding.subject, finding]));
}

test('doctor --live proves keys, the pointer, a virtual pad and hiding, and leaves nothing changed', async () => {
  onTestFinished(startDriver(wine, 'pad-drivers'));
  const libraries = ['xinput1_4', 'cfgmgr32'].map((name) =>
    build('pad-libraries.c', name, ['-x', 'none', source('pad-libraries.def')]),
  );
  wine.x.xdotool('mousemove', 300, 200);
  expect(await live(preloading(wine, libraries))).toMatchObject({
    Key: { result: 'pass' },
    Pointer: { result: 'pass' },
    'Round trip': { message: expect.stringMatching(/\d ms as a rule/) },
    'Virtual pad': { result: 'pass', message: expect.stringContaining('as player 1') },
    'Hiding a pad': { result: 'pass' },
    Timers: { message: expect.stringMatching(/\d ms late/) },
  });
  expect(wine.x.xdotool('getmouselocation')).toMatch(/^x:300 y:200 /);
  expect(await wine.keysDown()).toEqual([]);
});

test('it fails beside a program that blocks software input, and does not try what has no driver', async () => {
  await startNeighbour(wine, 'block');
  const blocked = { result: 'fail', fix: expect.stringContaining('blocking input') };
  expect(await live()).toMatchObject({
    Key: blocked,
    Pointer: blocked,
    'Round trip': { result: 'not tried' },
    'Virtual pad': { result: 'not tried', fix: expect.stringContaining('Install ViGEmBus') },
    'Hiding a pad': { result: 'not tried' },
  });
});

test('when native code cannot load and Smart App Control is on, that is named', async () => {
  const policy = 'HKLM\\SYSTEM\\CurrentControlSet\\Control\\CI\\Policy';
  const reg = (...args) => execFileSync('wine', ['reg', ...args, '/f'], { env: wine.env, stdio: 'ignore' });
  reg('add', policy, '/v', 'VerifiedAndReputablePolicyState', '/t', 'REG_DWORD', '/d', '1');
  onTestFinished(() => void reg('delete', policy));
  const { Key } = await live({ NODE_PATH: '' });
  expect(Key).toMatchObject({ result: 'fail', fix: expect.stringContaining('Smart App Control is on') });
});
