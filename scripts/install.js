// Installs what building and testing need, unless this lock file's packages are there already.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const stamp = 'node_modules/.inroad-lock';
const wanted = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');
if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== wanted) {
  console.error('Installing what Inroad needs. This happens once.');
  // Every native module ships its binary, so no install script has work to do. `npm install --global` hands its own
  // flags down to scripts, and these packages belong in this folder.
  execSync('npm ci --ignore-scripts --include=dev --global=false --location=project', { stdio: ['ignore', 2, 2] });
  writeFileSync(stamp, wanted);
}
