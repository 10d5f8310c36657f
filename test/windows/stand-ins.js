// Puts drivers and libraries that were written for the tests in the place of Windows' own.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { root, tempFolder } from '../support/system.js';
import { compileC, windowsPath } from '../support/wine.js';

export const source = (file) => join(root, 'test', 'support', 'windows', file);
export const build = (file, name, flags) => compileC(readFileSync(source(file), 'utf8'), { name, flags, dll: true });

/** Starts `test/support/windows/<name>.c` in Wine's kernel. Returns what removes it. */
export function startDriver(wine, name) {
  const driver = build(`${name}.c`, name, ['-nostdlib', '-Wl,--subsystem,native,-e,DriverEntry', '-lntoskrnl']);
  const options = { env: wine.env, stdio: 'ignore', timeout: 60_000, killSignal: 'SIGKILL' };
  const sc = (start, verb, ...args) => start('wine', ['sc', verb, name, ...args], options);
  sc(spawnSync, 'delete');
  sc(execFileSync, 'create', 'type=', 'kernel', 'start=', 'demand', 'binpath=', windowsPath(driver));
  sc(execFileSync, 'start');
  return () => sc(spawnSync, 'delete');
}

/** The environment in which Node, and any Node that it starts, loads these first. They then answer to their bare names. */
export function preloading(wine, libraries) {
  const koffi = JSON.stringify(windowsPath(join(root, 'node_modules', 'koffi')));
  const preload = `globalThis.standIns = ${JSON.stringify(libraries.map(windowsPath))}.map((file) => require(${koffi}).load(file));`;
  const file = windowsPath(join(tempFolder({ 'preload.cjs': preload }), 'preload.cjs'));
  return {
    NODE_OPTIONS: `--require ${JSON.stringify(file)}`,
    WINEDLLOVERRIDES: `${wine.env.WINEDLLOVERRIDES};${libraries.map((path) => basename(path, '.dll'))}=n,b`,
  };
}
