import { once } from 'node:events';
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { gameProfiles } from '../support/game-profiles.js';
import { inroad, startInroad } from '../support/router.js';
import { needSession, openWindow, startBus, startPanel } from '../support/session.js';
import { eventually, freePort, tempFolder } from '../support/system.js';
import { startXvfb } from '../support/xvfb.js';

let x;
beforeAll(async () => {
  needSession();
  x = await startXvfb();
});
afterAll(() => x?.stop());

async function startService() {
  const home = tempFolder({ ...gameProfiles('celeste'), 'bin/xdg-open': '#!/bin/sh\necho "$1" > "$0.out"\n' });
  chmodSync(join(home, 'bin', 'xdg-open'), 0o755);
  const bus = await startBus();
  const panel = await startPanel(bus);
  const env = { ...x.env, ...bus.env, PATH: join(home, 'bin') };
  const service = startInroad(['start', '--foreground', '--port', String(await freePort())], { home, env });
  const becomes = (expected) =>
    eventually(() => expect(JSON.parse(inroad(['status', '--json'], { home }).stdout)).toMatchObject(expected), 60_000);
  await becomes({ profile: 'default' });
  const hold = async () => {
    for (const value of ['up', 'down']) inroad(['send', 'me.a', value], { home });
    await becomes({ held: ['key.shift'] });
  };
  return { ...service, panel, becomes, hold };
}

test('focusing another window switches the profile; that and a lock release everything', async () => {
  const { panel, becomes, hold } = await startService();
  const celeste = await openWindow(x, 'celeste', 'A mountain');
  const hades = await openWindow(x, 'game', 'Hades');
  await hold();
  celeste.focus();
  await becomes({ profile: 'celeste', held: [] });
  hades.focus();
  await becomes({ profile: 'hades' });
  await hades.close();
  await becomes({ profile: 'default' });
  await hold();
  await panel.signal('/org/freedesktop/login1/session/_31', 'org.freedesktop.login1.Session', 'Lock', '()');
  await becomes({ held: [] });
});

test('the tray menu pins a profile, releases, pauses, opens the folder and quits', async () => {
  const { child, home, panel, becomes, hold } = await startService();
  const lists = (label) => eventually(async () => expect((await panel.look()).menu).toContain(label));
  await lists('Everyday [x]');
  await panel.click('Climb & dash');
  await becomes({ profile: 'celeste', pinned: 'celeste' });
  await lists('Climb & dash [x]');
  await hold();
  await panel.click('Let go of all');
  await becomes({ held: [] });
  await panel.click('Pause');
  await becomes({ state: 'paused' });
  await lists('Pause [x]');
  await panel.click('Open the profile folder');
  await eventually(() => expect(readFileSync(join(home, 'bin', 'xdg-open.out'), 'utf8')).toBe(`${home}/profiles\n`));
  const exited = once(child, 'exit');
  await panel.click('Quit');
  expect((await exited)[0]).toBe(0);
});
