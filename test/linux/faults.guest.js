import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect } from 'vitest';
import { startInroad } from '../support/router.js';
import { eventually, sleep } from '../support/system.js';
import { KEY, plug, watch } from './key-devices.js';

const PROFILE = 'inputs: { keys: { type: keyboard, name: Switches } }\nbindings: { keys.a: d }\n';

function disk(name) {
  const home = `/run/${name}`;
  mkdirSync(home);
  execFileSync('mount', ['-t', 'tmpfs', '-o', 'size=64k', 'tmpfs', home]);
  mkdirSync(`${home}/profiles`);
  writeFileSync(`${home}/profiles/default.yaml`, PROFILE);
  return home;
}

/** Starts the service on a troubled home, and holds a key through it while `meanwhile` runs. */
async function play(home, meanwhile) {
  const board = plug('Switches');
  const service = startInroad(['start', '--foreground', '--port', '0'], { home });
  await eventually(() => expect(service.stderr).toContain('Dashboard'), 120_000);
  const keys = await watch('Inroad keyboard');
  board.key(KEY.a, 1);
  await keys.sees('32:1');
  const result = await meanwhile(service.stderr);
  const whileHeld = [...keys.seen];
  board.key(KEY.a, 0);
  await keys.sees('32:0');
  return { whileHeld, result, said: service.stderr, code: await service.stop() };
}

export function fullDisk() {
  const home = disk('full');
  spawnSync('dd', ['if=/dev/zero', `of=${home}/filler`]);
  return play(home, async (said) => {
    const [, address, token] = /Dashboard: (\S+)#token=(\w+)/.exec(said);
    const body = JSON.stringify({ edits: [{ path: ['name'], value: 'Mine' }] });
    const answer = await fetch(`${address}api/profiles/default/edit`, {
      method: 'POST',
      headers: { authorization: `Bearer ${token}` },
      body,
    });
    return {
      ...(await answer.json()),
      files: readdirSync(`${home}/profiles`),
      whole: readFileSync(`${home}/profiles/default.yaml`, 'utf8') === PROFILE,
    };
  });
}

export function readOnlyHomeAndClockChanges() {
  const home = disk('read-only');
  execFileSync('mount', ['-o', 'remount,ro', home]);
  return play(home, async () => {
    for (const change of ['+3 hours', '-2 days']) {
      execFileSync('date', ['-s', change]);
      await sleep(1200);
    }
  });
}
