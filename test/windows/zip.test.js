import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { expectDashboard, megabytesIn } from '../support/installed.js';
import { openPty } from '../support/pty.js';
import { holdingProfile } from '../support/survival.js';
import { eventually, needPackages, root, tempFolder } from '../support/system.js';
import { startWine, windowsPath } from '../support/wine.js';

let wine;
beforeAll(async () => {
  needPackages('zip', 'unzip');
  wine = await startWine();
});
afterAll(() => wine?.stop());

test('the portable zip, unpacked where the path has a space, starts and presses a key', async () => {
  const folder = tempFolder();
  const zip = execFileSync(process.execPath, [join(root, 'scripts', 'windows-zip.js'), folder], {
    encoding: 'utf8',
    stdio: 'pipe',
  }).trim();
  execFileSync('unzip', ['-q', zip, '-d', join(folder, 'My games')]);
  expect(statSync(zip).size / 1e6).toBeLessThan(66);
  expect(megabytesIn(join(folder, 'My games'))).toBeLessThan(165);
  const pty = openPty();
  const home = tempFolder({ 'profiles/default.yaml': holdingProfile(wine.comPort(pty)) });
  const env = { INROAD_HOME: windowsPath(home), NODE_PATH: '' };
  const run = (...args) => wine.start(join(folder, 'My games', 'Inroad', 'inroad.cmd'), args, { env });

  expect(await run('start', '--port', '0').output()).toContain('Inroad is running');
  onTestFinished(() => run('stop').exited);
  await eventually(async () => {
    pty.write('K:0\n');
    expect(await wine.keysDown()).toEqual([0x57]);
  }, 60_000);
  await expectDashboard(home);
  expect(await run('stop').output()).toContain('has stopped');
  expect(await wine.keysDown()).toEqual([]);
}, 600_000);
