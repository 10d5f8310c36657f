import { on, once } from 'node:events';
import { chmodSync, copyFileSync, cpSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { lockoutRisk } from '../../src/library/lockout.ts';
import { load } from '../support/engine.js';
import { hasPty, openPty } from '../support/pty.js';
import { inroad } from '../support/router.js';
import { addressOf, startService } from '../support/service.js';
import { startProgram } from '../support/session.js';
import { eventually, sleep, tempFolder } from '../support/system.js';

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

test('a pause that only the dashboard can end ends when the player leaves it', async () => {
  const { api, shows, home } = await startService({ 'profiles/default.yaml': `${PROFILE}player: { controls: [v.a] }` });
  const { port, token } = addressOf(home);
  const page = new WebSocket(`ws://127.0.0.1:${port}/api/events`, { headers: { authorization: `Bearer ${token}` } });
  await once(page, 'open');
  page.send(JSON.stringify({ attend: 'steer' }));
  for await (const [message] of on(page, 'message')) if (JSON.parse(message).scheme) break;
  await api('/api/pause', { paused: true });
  await shows({ paused: true });
  page.close();
  await shows({
    paused: false,
    notices: expect.arrayContaining([expect.objectContaining({ text: expect.stringContaining('pause has ended') })]),
  });
});

const board = (port, name = 'box') => `${name}: { type: serial-buttons, port: ${port}, timeout: never }`;
const allConnected = (status) =>
  eventually(async () => expect((await status()).devices.filter(({ state }) => state !== 'connected')).toEqual([]));

test.runIf(hasPty)('a pause ends by itself once the device that could end it is gone', async () => {
  const [box, pedal] = [openPty(), openPty()];
  const profile = `inputs: { ${board(box.path)}, ${board(pedal.path, 'pedal')} }\nbindings: { pedal.a: router.pause }`;
  const { api, shows, status } = await startService({ 'profiles/default.yaml': profile }, QUICK);
  await allConnected(status);
  await api('/api/pause', { paused: true });
  await sleep(1500);
  expect((await status()).paused).toBe(true);
  pedal.unplug();
  await shows({ paused: false });
  expect((await api('/api/pause', { paused: true })).status).toBe(200);
  await shows({ paused: false });
});

test.runIf(hasPty).each([
  ['pinning', [{}]],
  ['defaulting to', [{ default: true }]],
  ['trying and then defaulting to', [{ trial: true }, { default: true }]],
])('%s a profile whose device is absent goes back to the one that worked', async (_, steps) => {
  const inputs = (port) => `inputs: { ${board(port)} }`;
  const { api, shows, status } = await startService(
    { 'profiles/default.yaml': inputs(openPty().path), 'profiles/absent.yaml': inputs(join(tempFolder(), 'none')) },
    { env: { INROAD_TRIAL_MS: '6000' } },
  );
  await allConnected(status);
  for (const step of steps)
    expect((await api('/api/use', { profile: 'absent', ...step })).answer.profile).toBe('absent');
  await shows({ profile: 'default', default: 'default', pinned: null, state: 'running' });
});

test('following the game is not undone, nor is it overruled by an earlier trial', async () => {
  const other = (key) => PROFILE.replace('space', key);
  const service = await startService(
    { ...FILES, 'profiles/game.yaml': other('w'), 'profiles/more.yaml': other('e') },
    { env: { INROAD_TRIAL_MS: '600000' } },
  );
  const use = (profile, trial) => service.api('/api/use', { profile, trial });
  for (const earlier of [[], ['more']]) {
    await use('game', false);
    for (const profile of [...earlier, 'auto']) await use(profile, true);
    // What the end of the minute does.
    await service.api('/api/trial', { keep: false });
    expect(await service.status()).toMatchObject({ profile: 'default', pinned: null });
  }
});

test.runIf(hasPty)('keeping a profile whose device is absent ends the rescue', async () => {
  const inputs = (port) => `inputs: { ${board(port)} }`;
  const { api, status, home } = await startService(
    { 'profiles/default.yaml': inputs(openPty().path), 'profiles/absent.yaml': inputs(join(tempFolder(), 'none')) },
    { env: { INROAD_TRIAL_MS: '8000' } },
  );
  await allConnected(status);
  await api('/api/use', { profile: 'absent', trial: true });
  await api('/api/trial', { keep: true });
  expect(JSON.parse(readFileSync(join(home, 'settings.json'), 'utf8')).pinned).toBe('absent');
  await sleep(2500);
  expect(await status()).toMatchObject({ profile: 'absent', pinned: 'absent' });
});

test.runIf(hasPty)('a pin is kept across a restart only once its device has connected', async () => {
  const inputs = (port) => `inputs: { ${board(port)} }`;
  const home = tempFolder({
    'profiles/default.yaml': inputs(openPty().path),
    'profiles/present.yaml': inputs(openPty().path),
    'profiles/absent.yaml': inputs(join(tempFolder(), 'none')),
  });
  const first = await startService({}, { home });
  await allConnected(first.status);
  await first.api('/api/use', { profile: 'present' });
  await allConnected(first.status);
  await first.api('/api/use', { profile: 'absent' });
  await first.stop();
  expect(await (await startService({}, { home })).status()).toMatchObject({ profile: 'present', pinned: 'present' });
});

test.runIf(hasPty)('a game whose profile has no device gets the default, until it is started again', async () => {
  const files = {
    'profiles/default.yaml': `inputs: { ${board(openPty().path)} }`,
    'profiles/game.yaml': `inputs: { ${board(join(tempFolder(), 'none'))} }\nmatch: { process: inroad-padless }`,
  };
  const { shows, status } = await startService(files, { env: { INROAD_TRIAL_MS: '6000', WAYLAND_DISPLAY: 'none' } });
  await allConnected(status);
  const program = join(tempFolder(), 'inroad-padless');
  copyFileSync('/bin/sleep', program);
  const game = startProgram(program, ['60']);
  await shows({ profile: 'game' });
  await shows({ profile: 'default', state: 'running' });
  await game.stop();
  await sleep(3000);
  startProgram(program, ['60']);
  await shows({ profile: 'game' });
});

test('a default that was renamed is used as it last was at the next start, with a word on what to do', async () => {
  const first = await startService({ ...FILES, 'profiles/another.yaml': PROFILE });
  await first.stop();
  renameSync(first.file('default'), first.file('mine'));
  const second = await startService({}, { home: first.home });
  await second.shows({ profile: 'default' });
  expect(second.stderr).toMatch(/default, is not in the profile folder.*inroad use NAME --default/);
});

test('what a trial undoes is kept, in the file that the notice names', async () => {
  const service = await startService(FILES, QUICK);
  await bind(service, 'v.a', 'f7');
  const file = await eventually(() => /What you wrote is in (.*)\.\n/.exec(service.stderr)[1]);
  expect(readFileSync(file, 'utf8')).toBe(PROFILE.replace('space', 'f7'));
  expect(readFileSync(service.file('default'), 'utf8')).toBe(PROFILE);
});

test('"use" takes the path of a profile in the folder, and says what to do with any other', async () => {
  const { home, file } = await startService(FILES);
  expect(inroad(['use', file('default')], { home }).stdout).toContain('Using default');
  expect(inroad(['use', './mine.yaml'], { home }).stderr).toContain('Copy the file there');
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
