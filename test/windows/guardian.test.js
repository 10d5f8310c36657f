import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { workerPid } from '../support/processes.js';
import { openPty } from '../support/pty.js';
import { callApi } from '../support/service.js';
import { holdingProfile, survives } from '../support/survival.js';
import { eventually, tempFolder } from '../support/system.js';
import { startWine } from '../support/wine.js';

const VK_W = 0x57;

let wine;
beforeAll(async () => {
  wine = await startWine();
});
afterAll(() => wine?.stop());

test('a held key comes up and the next press works after either process is killed, or the router is stopped', async () => {
  const pty = openPty();
  const home = tempFolder({ 'profiles/default.yaml': holdingProfile(wine.comPort(pty)) });
  expect(await wine.inroad(['start', '--port', '0'], { home }).output()).toContain('Inroad is running');
  onTestFinished(() => wine.inroad(['stop'], { home }).exited);
  const rig = { pty, isDown: async () => (await wine.keysDown()).includes(VK_W) };
  const signal = (role, name) => () => process.kill(workerPid(role, home), name);
  const noticed = (text) =>
    eventually(
      async () => expect(JSON.stringify((await callApi(home, '/api/status')).answer.notices)).toContain(text),
      60_000,
    );

  await survives(rig, signal('router', 'SIGKILL'));
  await noticed('stopped unexpectedly');
  await survives(rig, signal('guardian', 'SIGKILL'), { letGo: true });
  await eventually(() => workerPid('guardian', home), 60_000);
  await survives(rig, signal('router', 'SIGSTOP'));
  await noticed('stopped answering');
}, 300_000);
