import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { expectDashboard, megabytesIn } from '../support/installed.js';
import { openPty } from '../support/pty.js';
import { stopWithTest } from '../support/service.js';
import { holdingProfile } from '../support/survival.js';
import { eventually, root, tempFolder } from '../support/system.js';
import { watchKeys } from '../support/x-keys.js';
import { startXvfb } from '../support/xvfb.js';

const PC = '{ pc: { type: pc, backend: xtest } }';
const work = mkdtempSync(join(tmpdir(), 'inroad-install-'));
const outside = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_(local_)?prefix)|NODE_ENV|VITEST|DBUS|WAYLAND)/i.test(name),
  ),
);
const run = (program, args, cwd, env) =>
  execFileSync(program, args, { cwd, env: { ...outside, ...env }, encoding: 'utf8', stdio: 'pipe' });
const tarball = join(work, `inroad-${JSON.parse(readFileSync(join(root, 'package.json'))).version}.tgz`);
const commands = {};
let x;

function install(name, from) {
  const prefix = join(work, name);
  mkdirSync(prefix);
  run('npm', ['install', '--prefix', prefix, '--prefer-offline', '--no-audit', from], prefix);
  commands[name] = (home, ...args) =>
    run(join(prefix, 'node_modules', '.bin', 'inroad'), args, home, {
      INROAD_HOME: home,
      DBUS_SYSTEM_BUS_ADDRESS: 'disabled:',
      ...x.env,
    });
}

beforeAll(async () => {
  x = await startXvfb();
  // A copy of the working tree, so that what is tested is what would be committed.
  const source = join(work, 'source');
  for (const file of run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], root).split('\0')) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(source, file));
  }
  for (const args of [
    ['init'],
    ['add', '-A'],
    ['-c', 'user.name=Inroad', '-c', 'user.email=inroad@example.invalid', 'commit', '-m', 'Copy'],
  ])
    run('git', args, source);
  install('a git URL', `git+file://${source}`);
  // Packing builds, which would take dist/ from under any suite that is running beside this one.
  run('cp', ['-a', join(root, 'node_modules'), source], root);
  run('npm', ['pack', '--pack-destination', work], source);
  install('npm pack', tarball);
});

afterAll(async () => {
  await x?.stop();
  rmSync(work, { recursive: true, force: true });
});

async function pressesKey(inroad, home, pty, line, key) {
  const keys = watchKeys(x.display);
  stopWithTest(home);
  expect(inroad(home, 'start', '--port', '0')).toContain('Inroad is running');
  await eventually(() => {
    pty.write(line);
    expect(keys.isDown(key)).toBe(true);
  });
  await expectDashboard(home);
  inroad(home, 'stop');
  expect(keys.isDown(key)).toBe(false);
}

test.each(['npm pack', 'a git URL'])('installed from %s, it starts and a switch presses a key', async (way) => {
  const pty = openPty();
  await pressesKey(
    commands[way],
    tempFolder({ 'profiles/default.yaml': holdingProfile(pty.path, 'w', PC) }),
    pty,
    'K:0\n',
    'w',
  );
});

test('the package and all that it installs stay small', () => {
  expect(statSync(tarball).size / 1e6).toBeLessThan(7.5);
  expect(megabytesIn(join(work, 'npm pack'))).toBeLessThan(116);
});

test('the lock file names no registry, so it works with any', () => {
  expect(readFileSync(join(root, 'package-lock.json'), 'utf8')).not.toContain('"resolved"');
});

test('a plugin made by "plugin new" type-checks, passes its test and presses a key', async () => {
  const [inroad, home, pty] = [commands['npm pack'], tempFolder(), openPty()];
  inroad(home, 'plugin', 'new', 'foot-pedal');
  const folder = join(home, 'plugins', 'foot-pedal');
  const tsc = () => run(process.execPath, [join(root, 'node_modules', 'typescript', 'bin', 'tsc')], folder);
  expect(tsc()).toBe('');
  expect(run('npm', ['test'], folder)).toMatch(/pass 2/);
  expect(inroad(home, 'plugin', 'list')).toContain('foot-pedal (user): foot-pedal');

  mkdirSync(join(home, 'profiles'));
  writeFileSync(
    join(home, 'profiles', 'default.yaml'),
    `${readFileSync(join(folder, 'profile.yaml'), 'utf8').replace('COM4', pty.path)}outputs: ${PC}\n`,
  );
  await pressesKey(inroad, home, pty, 'DOWN\r\n', 'space');

  writeFileSync(
    join(folder, 'index.js'),
    readFileSync(join(folder, 'index.js'), 'utf8').replace('{ port, baud = 9600 }', '{ prot: port, baud = 9600 }'),
  );
  expect(tsc).toThrow();
});

const npmInstall = (folder, ...args) => run('npm', ['install', '--prefer-offline', '--no-audit', ...args], folder);

test.each([
  ['in the plugins folder', false],
  ['elsewhere and linked in', true],
])('a plugin made %s survives npm install, with a dependency too', (_, elsewhere) => {
  const [inroad, home, other] = [commands['npm pack'], tempFolder({ 'plugins/.keep': '' }), tempFolder()];
  inroad(home, 'plugin', 'new', 'foot-pedal', ...(elsewhere ? ['--in', other] : []));
  const folder = join(elsewhere ? other : join(home, 'plugins'), 'foot-pedal');
  npmInstall(folder);
  expect(run('npm', ['test'], folder)).toMatch(/pass 2/);

  npmInstall(folder, '--ignore-scripts', 'uqr');
  writeFileSync(join(folder, 'index.js'), `import 'uqr';\n${readFileSync(join(folder, 'index.js'), 'utf8')}`);
  expect(run('npm', ['test'], folder)).toMatch(/pass 2/);
  run('npm', ['ci', '--prefer-offline', '--no-audit'], folder);
  expect(run('npm', ['test'], folder)).toMatch(/pass 2/);
  if (elsewhere) symlinkSync(folder, join(home, 'plugins', 'foot-pedal'), 'junction');
  expect(inroad(home, 'plugin', 'list')).toContain('foot-pedal (user): foot-pedal');
});

test.each([
  ['input', [], 'baud = 9600', 'buad = 9600'],
  ['output', ['--output'], 'event.down', 'event.dwon'],
])('a TypeScript %s builds, type-checks, passes its test and loads', (_, flags, right, wrong) => {
  const [inroad, home] = [commands['npm pack'], tempFolder()];
  inroad(home, 'plugin', 'new', 'typed', '--typescript', ...flags);
  const folder = join(home, 'plugins', 'typed');
  npmInstall(folder);
  expect(inroad(home, 'plugin', 'list')).toContain('typed (user): typed');
  expect(run('npm', ['test'], folder)).toMatch(/pass 2/);
  inroad(home, 'check', join(folder, 'profile.yaml'));

  const source = join(folder, 'src', 'index.ts');
  writeFileSync(source, readFileSync(source, 'utf8').replace(right, wrong));
  expect(() => run('npm', ['run', 'typecheck'], folder)).toThrow(
    expect.objectContaining({ stdout: expect.stringContaining(wrong.match(/buad|dwon/)[0]) }),
  );
});
