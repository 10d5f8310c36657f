// Builds release/inroad-VERSION-windows.zip: Inroad, its packages and Node, for a player who has never used npm.
// It runs on any system that has npm, micromamba and either zip or Windows' own tar. Give a folder to build somewhere else.
import { execFileSync, execSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { windowsNode } from './node-builds.js';
import { manifestOf } from './packages.js';
import { prune } from './zip-pruning.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const manifest = manifestOf(root);
const zip = resolve(process.argv[2] ?? join(root, 'release'), `inroad-${manifest.version}-windows.zip`);
const work = mkdtempSync(join(tmpdir(), 'inroad-zip-'));
const top = join(work, 'Inroad');
const app = join(top, 'app');
const npm = (args, cwd) =>
  execSync(`npm ${args} --ignore-scripts --no-audit --no-fund --prefer-offline`, { cwd, stdio: ['ignore', 2, 2] });

const LAUNCHERS = {
  'inroad.cmd': ['@"%~dp0node.exe" "%~dp0app\\dist\\cli.js" %*'],
  'Start Inroad.cmd': ['@call "%~dp0inroad.cmd" start --open || pause'],
  'Stop Inroad.cmd': ['@call "%~dp0inroad.cmd" stop || pause'],
  'Start Inroad at logon.cmd': ['@call "%~dp0inroad.cmd" autostart on', '@pause'],
  'Start Inroad at logon as administrator.cmd': ['@call "%~dp0inroad.cmd" autostart on --admin', '@pause'],
  'Test this computer.cmd': ['@call "%~dp0inroad.cmd" doctor --live', '@pause'],
  'Read me.txt': [
    'Unpack this whole folder somewhere that it can stay, then open "Start Inroad".',
    'Its icon appears beside the clock, and its dashboard in your browser.',
    'Your profiles are kept in %APPDATA%\\Inroad, so to update, replace this folder.',
    'The manual is in app\\docs.',
  ],
};

try {
  for (const part of [...manifest.files, 'package.json', 'package-lock.json', 'README.md', 'LICENSE']) {
    cpSync(join(root, part), join(app, part), { recursive: true });
  }
  npm('ci --omit=dev --os=win32 --cpu=x64', app);
  prune(app);
  rmSync(join(app, 'package-lock.json'));
  const node = windowsNode();
  cpSync(node.program, join(top, 'node.exe'));
  cpSync(node.licence, join(app, 'LICENSE-node.txt'));
  for (const [name, lines] of Object.entries(LAUNCHERS)) writeFileSync(join(top, name), `${lines.join('\r\n')}\r\n`);

  mkdirSync(resolve(zip, '..'), { recursive: true });
  rmSync(zip, { force: true });
  if (process.platform === 'win32') execFileSync('tar', ['-a', '-cf', zip, 'Inroad'], { cwd: work });
  else execFileSync('zip', ['-qr', zip, 'Inroad'], { cwd: work });
  console.log(zip);
} finally {
  rmSync(work, { recursive: true, force: true });
}
