import { chmodSync, cpSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { lockoutRisk } from '../../src/service/lockout.ts';
import { load } from '../support/engine.js';
import { hasPty, openPty } from '../support/pty.js';
import { inroad } from '../support/router.js';
import { addressOf, startService } from '../support/service.js';
import { eventually, tempFolder } from '../support/system.js';

const PC = 'outputs: { pc: { type: pc, backend: xtest } }\n';
const PROFILE = `inputs: { v: { type: virtual, buttons: [a, b] } }\n${PC}bindings:\n  v.a: space\n`;
const FILES = { 'profiles/default.yaml': PROFILE };
const QUICK = { env: { INROAD_TRIAL_MS: '1000' } };
const bind = ({ api }, control, value) =>
  api('/api/profiles/default/edit', { edits: [{ path: ['bindings', control], value }] });

test('a pause that the profile cannot end ends by itself', async () => {
  const { api, shows } = await startService(FILES, QUICK);
  await api('/api/pause', { paused: true });
  await shows({
    paused: false,
    notices: expect.arrayContaining([expect.objectContaining({ text: expect.stringContaining('goes on by itself') })]),
  });
});

test.runIf(hasPty)('pinning a profile whose device is absent goes back to the one that worked', async () => {
  const board = (port) => `inputs: { box: { type: serial-buttons, port: ${port}, timeout: never } }`;
  const { api, shows } = await startService(
    { 'profiles/default.yaml': board(openPty().path), 'profiles/absent.yaml': board(join(tempFolder(), 'none')) },
    QUICK,
  );
  await shows({ state: 'running' });
  expect((await api('/api/use', { profile: 'absent' })).answer.profile).toBe('absent');
  await shows({ profile: 'default', pinned: null, state: 'running' });
});

test('a change on trial is undone by a crash too', async () => {
  const service = await startService(FILES);
  await bind(service, 'v.a', 'none');
  process.kill(addressOf(service.home).pid, 'SIGKILL');
  await eventually(() => expect(readFileSync(service.file('default'), 'utf8')).toBe(PROFILE));
});

test('undo stops at an edit made by hand, and saving keeps permissions', async () => {
  const service = await startService(FILES);
  const file = service.file('default');
  await bind(service, 'v.b', 'w');
  writeFileSync(file, `${PROFILE}# by hand\n`);
  chmodSync(file, 0o600);
  await bind(service, 'v.b', 'e');
  expect((await service.api('/api/profiles/default/undo', {})).status).toBe(200);
  expect((await service.api('/api/profiles/default/undo', {})).status).toBe(409);
  expect(readFileSync(file, 'utf8')).toContain('# by hand');
  if (process.platform !== 'win32') expect(statSync(file).mode & 0o777).toBe(0o600);
});

test('a second calibration is refused, and the first ends its pause', async () => {
  const { api, shows } = await startService(FILES);
  const answers = await Promise.all([1, 2].map(() => api('/api/calibrate', { rest: 500, move: 1500 })));
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 400]);
  await shows({ paused: false });
});

test('a profile folder that is replaced is still watched, and deleting the default keeps it running', async () => {
  const service = await startService({ ...FILES, 'profiles/another.yaml': PROFILE });
  const folder = join(service.home, 'profiles');
  renameSync(folder, `${folder}-old`);
  cpSync(`${folder}-old`, folder, { recursive: true });
  for (const name of ['First', 'Second']) {
    writeFileSync(service.file('default'), `name: ${name}\n${PROFILE}`);
    await eventually(() => expect(service.stderr).toContain(`the profile ${name}`));
  }
  rmSync(service.file('default'));
  await service.shows({ profile: 'default', profiles: [{ id: 'another' }] });
});

test('a plugin that keeps crashing the router is left out, and a stray promise harms nothing', async () => {
  const stray =
    "import { readFile } from 'node:fs/promises'; readFile('absent'); export default { contract: 1, drivers: [] };";
  const service = await startService({ ...FILES, 'plugins/fatal.mjs': 'process.exit(9);' });
  expect(service.stderr).toContain('your plugins have been left out');
  expect(inroad(['plugin', 'list'], { home: tempFolder({ 'plugins/stray.mjs': stray }) }).stdout).toContain(
    'stray (user)',
  );
  expect((await startService({ ...FILES, 'plugins/stray.mjs': stray })).stderr).not.toContain('started again');
});

const PAD = 'inputs: { pad: { type: gamepad } }\n';
const POINTING = `${PAD}bindings: { pad.left_stick: { pointer: 1200 } }\n`;

test.each([
  [POINTING.replace('1200', '1'), /changes pad\.left_stick/],
  [`${POINTING}controls: { pad.left_x: { gain: 0 } }`, /changes pad\.left_stick/],
  [`${POINTING}timing: { hold_time: 1min }`, /timing/],
  [`${POINTING}feedback: { ctrl: pad.connected }`, /feedback/],
  [POINTING + PC, /output pc/],
  [`# A comment\n${POINTING.replace('} }\nb', '} }\n\nb').replace('1200 }', '1200 }, pad.a: a')}`, /^none$/],
])('the risk in %j', (after, risk) => expect(lockoutRisk(load(POINTING), load(after), []) ?? 'none').toMatch(risk));
