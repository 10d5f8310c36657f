import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { homedir, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished, vi } from 'vitest';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const cli = join(root, 'dist', 'cli.js');

/** Downloads and images that are worth keeping between runs. */
export function cacheFolder(name) {
  const folder = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'inroad-tests', name);
  mkdirSync(folder, { recursive: true });
  return folder;
}

/** A folder holding `files` (path: content), removed when the test ends. */
export function tempFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'inroad-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Waits until `check` stops throwing, and returns its result. */
export const eventually = (check, timeout = 10_000) => vi.waitFor(check, { timeout, interval: 10 });

export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export async function freePort() {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Installs any of these Debian packages that are missing. Throws if it cannot: a suite never skips silently. */
export function needPackages(...names) {
  const installed = (name) =>
    spawnSync('dpkg-query', ['-s', name], { encoding: 'utf8' }).stdout?.includes('ok installed');
  const missing = names.filter((name) => !installed(name));
  if (missing.length === 0) return;
  if (process.getuid?.() !== 0) throw new Error(`This suite needs: sudo apt-get install ${missing.join(' ')}`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  const apt = (...args) =>
    execFileSync('flock', [cacheFolder('apt'), 'apt-get', '-qq', ...args], { env, maxBuffer: 1 << 26 });
  apt('update');
  apt('install', '-y', '--no-install-recommends', ...missing);
}

/**
 * The path of other people's captures, which are not part of this project. Where they are absent the test is
 * skipped, saying why. Pass vitest's test context.
 */
export function sampleData(context, path) {
  const full = join(process.env.INROAD_SAMPLES ?? join(root, '..', 'shared', 'data'), path);
  if (!existsSync(full)) context.skip(`needs the third-party samples "${path}"; set INROAD_SAMPLES to their folder`);
  return full;
}
