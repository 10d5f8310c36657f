import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { workerPid } from '../support/processes.js';
import { openPty } from '../support/pty.js';
import { inroad } from '../support/router.js';
import { stopWithTest } from '../support/service.js';
import { holdingProfile, survives } from '../support/survival.js';
import { eventually, tempFolder } from '../support/system.js';
import { watchKeys } from '../support/x-keys.js';
import { startXvfb } from '../support/xvfb.js';

let x;
beforeAll(async () => {
  x = await startXvfb();
});
afterAll(() => x?.stop());

function start() {
  const pty = openPty();
  const home = tempFolder({
    'profiles/default.yaml': holdingProfile(pty.path, 'w', '{ pc: { type: pc, backend: xtest } }'),
  });
  stopWithTest(home);
  expect(inroad(['start', '--port', '0'], { home, env: x.env }).status).toBe(0);
  const keys = watchKeys(x.display);
  const signal = (role, name) => () => process.kill(workerPid(role, home), name);
  return { pty, home, signal, isDown: () => keys.isDown('w') };
}

test('the key comes up and the next press works, fifty times, whichever process is killed', async () => {
  const rig = start();
  const times = [];
  for (let round = 0; round < 25; round++) {
    await survives(rig, rig.signal('guardian', 'SIGKILL'), { letGo: true });
    await eventually(() => workerPid('guardian', rig.home));
    times.push(await survives(rig, rig.signal('router', 'SIGKILL')));
  }
  expect(readFileSync(join(rig.home, 'logs', 'inroad.log'), 'utf8')).toContain('stopped unexpectedly');
  console.log(`From killing the router to the key being up: at most ${Math.round(Math.max(...times))} ms`);
}, 300_000);

test('a key that was held when both were killed comes up at the next start', async () => {
  const rig = start();
  await survives(rig, async () => {
    const pids = ['guardian', 'router'].map((role) => workerPid(role, rig.home));
    for (const signal of ['SIGSTOP', 'SIGKILL']) for (const pid of pids) process.kill(pid, signal);
    await eventually(() => expect(pids.filter((pid) => existsSync(`/proc/${pid}`))).toEqual([]));
    expect(rig.isDown()).toBe(true);
    inroad(['start', '--port', '0'], { home: rig.home, env: x.env });
  });
});

test('a key comes up although the X server did not answer until long after the router was killed', async () => {
  const rig = start();
  await survives(rig, async () => {
    const router = workerPid('router', rig.home);
    process.kill(x.pid, 'SIGSTOP');
    try {
      process.kill(router, 'SIGKILL');
      // The guardian starts the next one only when it has stopped waiting.
      await eventually(() => expect(workerPid('router', rig.home)).not.toBe(router));
    } finally {
      process.kill(x.pid, 'SIGCONT');
    }
  });
});

test('a stopped router is replaced, and its key comes up', async () => {
  const rig = start();
  await survives(rig, rig.signal('router', 'SIGSTOP'));
  await eventually(() =>
    expect(readFileSync(join(rig.home, 'logs', 'inroad.log'), 'utf8')).toContain('stopped answering'),
  );
});
