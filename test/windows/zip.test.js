import { execFileSync } from 'node:child_process';
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { expectDashboard, megabytesIn } from '../support/installed.js';
import { openPty } from '../support/pty.js';
import { holdingProfile } from '../support/survival.js';
import { eventually, needPackages, root, tempFolder } from '../support/system.js';
import { startWine, windowsPath } from '../support/wine.js';

/** The zip's packages are pruned, and most load only on first use. Bluetooth's binary would crash Wine, so it is only found. */
const LOAD_EVERY_PACKAGE = `
const { dependencies } = require('./package.json');
for (const name of Object.keys(dependencies)) if (name !== '@types/node') require(name);
try {
  require('node-hid').devices();
} catch (error) {
  // Under Wine the binary loads, and then says this.
  if (!error.message.includes('hid_init')) throw error;
}
require('@julusian/midi');
require('@stoprocent/noble/lib/resolve-bindings');
require('node-gyp-build').path(__dirname + '/node_modules/@stoprocent/noble');
console.log('Loaded');
`;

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
  expect(statSync(zip).size / 1e6).toBeLessThan(63);
  expect(megabytesIn(join(folder, 'My games'))).toBeLessThan(160);
  const pty = openPty();
  const home = tempFolder({ 'profiles/default.yaml': holdingProfile(wine.comPort(pty)) });
  const env = { INROAD_HOME: windowsPath(home), NODE_PATH: '' };
  const run = (...args) => wine.start(join(folder, 'My games', 'Inroad', 'inroad.cmd'), args, { env });

  const top = join(folder, 'My games', 'Inroad');
  writeFileSync(join(top, 'app', 'load.cjs'), LOAD_EVERY_PACKAGE);
  const loading = wine.start(join(top, 'node.exe'), [windowsPath(join(top, 'app', 'load.cjs'))], { env });
  expect((await loading.output()).trim()).toBe('Loaded');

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
