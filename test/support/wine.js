// Windows Node under Wine, with a Wine prefix and an X server that no other test run shares.
//
//   let wine;
//   beforeAll(async () => { wine = await startWine(); });
//   afterAll(() => wine?.stop());
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer } from 'node:net';
import { basename, dirname, join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, onTestFinished } from 'vitest';
import { banner } from '../../scripts/banner.js';
import { windowsNode } from '../../scripts/node-builds.js';
import { untimed } from './router.js';
import { cacheFolder, cli, endProcess, eventually, needPackages, root, tempFolder } from './system.js';
import { startXvfb } from './xvfb.js';

const PATIENCE = 60_000;

const readJson = (...path) => JSON.parse(fs.readFileSync(join(root, ...path), 'utf8'));
const digest = (text) => createHash('sha256').update(text).digest('hex').slice(0, 16);

/** A path of this machine as Windows programs write it. */
export const windowsPath = (path) => `Z:${path.replaceAll('/', '\\')}`;

/** Fetches, once, the Windows builds that npm leaves out on Linux: `node` is node.exe and `koffi` a package folder. */
export function windowsBinaries() {
  const [koffi, canvas] = ['koffi', '@napi-rs/canvas'].map(
    (name) => readJson('node_modules', name, 'package.json').version,
  );
  const folder = cacheFolder(`windows-koffi-${koffi}-canvas-${canvas}`);
  const done = join(folder, 'done');
  if (!fs.existsSync(done)) {
    const packages = [`@koromix/koffi-win32-x64@${koffi}`, `@napi-rs/canvas-win32-x64-msvc@${canvas}`];
    const install = ['install', '--prefix', folder, '--force', '--ignore-scripts', '--no-audit', ...packages];
    execFileSync('flock', [folder, 'npm', ...install], { stdio: 'pipe' });
    fs.writeFileSync(done, '');
  }
  const modules = join(folder, 'node_modules');
  return {
    modules,
    node: windowsNode().program,
    koffi: join(modules, '@koromix', 'koffi-win32-x64'),
  };
}

/** Compiles C source text with MinGW and returns the program's path, or with `dll` a library's. Results are kept. */
export function compileC(source, { name = 'program', flags = [], dll = false } = {}) {
  const file = join(cacheFolder(`mingw/${digest(source + flags)}`), `${name}.${dll ? 'dll' : 'exe'}`);
  if (!fs.existsSync(file)) {
    needPackages('gcc-mingw-w64-x86-64');
    const unfinished = `${file}.${process.pid}`;
    const args = ['-O1', ...(dll ? ['-shared'] : []), '-o', unfinished, '-x', 'c', '-', ...flags];
    execFileSync('x86_64-w64-mingw32-gcc', args, { input: source, stdio: 'pipe' });
    fs.renameSync(unfinished, file);
  }
  return file;
}

/** Throws unless each structure's `size` and offsets are those of Windows' own headers. */
export function checkStructures(structures) {
  const asserts = Object.entries(structures).flatMap(([type, fields]) =>
    Object.entries(fields).map(
      ([field, at]) =>
        `_Static_assert(${field === 'size' ? `sizeof(${type})` : `offsetof(${type}, ${field})`} == ${at}, "");`,
    ),
  );
  const headers = ['stddef', 'windows', 'shellapi', 'tlhelp32'].map((name) => `#include <${name}.h>`);
  compileC([...headers, ...asserts, 'int main() {}'].join('\n'));
}

/** Compiles `test/support/windows/<name>.c`. */
export const compileHelper = (name, flags) =>
  compileC(fs.readFileSync(join(root, 'test', 'support', 'windows', `${name}.c`), 'utf8'), { name, flags });

/** Bundles inside the project, so that the script finds node_modules and dist/ as the product does. */
function bundle(script, folder) {
  const { dependencies, optionalDependencies } = readJson('package.json');
  const outfile = join(folder, `${digest(script)}.mjs`);
  const isFile = /^\/.*\.[cm]?[jt]s$/.test(script);
  buildSync({
    ...(isFile ? { entryPoints: [script] } : { stdin: { contents: script, resolveDir: root } }),
    outfile,
    absWorkingDir: root,
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    external: Object.keys({ ...dependencies, ...optionalDependencies }).filter(
      (name) => !['rxjs', '@sinclair/typebox'].includes(name),
    ),
    banner,
    logLevel: 'error',
  });
  return outfile;
}

/** Prefixes are slow to make, so they are kept. An abstract socket is the lock, as it ends with its owner. */
async function claimSlot() {
  for (let slot = 0; ; slot++) {
    const folder = cacheFolder(`wine/${slot}`);
    const lock = createServer().unref();
    try {
      await once(lock.listen(`\0inroad-wine-${digest(folder)}`), 'listening');
      return { folder, release: () => lock.close() };
    } catch (error) {
      if (error.code !== 'EADDRINUSE') throw error;
    }
  }
}

/** Windows Node cannot write to a Unix pipe, so output goes through files. */
function launch(program, args, { env, cwd }) {
  const folder = tempFolder();
  const files = ['stdout', 'stderr'].map((name) => fs.openSync(join(folder, name), 'w'));
  const child = spawn('wine', [windowsPath(program), ...args.map(String)], { env, cwd, stdio: ['ignore', ...files] });
  for (const file of files) fs.closeSync(file);
  const read = (name) => fs.readFileSync(join(folder, name), 'utf8').replaceAll('\r\n', '\n');
  const exited = once(child, 'exit');
  const running = {
    /** The Unix process id. */
    pid: child.pid,
    /** Resolves to the exit code, or null after a signal. */
    exited: exited.then(([code]) => code),
    get stdout() {
      return read('stdout');
    },
    get stderr() {
      return read('stderr');
    },
    /** The finished lines of output. */
    lines: () => running.stdout.split('\n').slice(0, -1),
    /** Waits for text or a pattern in the output. */
    printed: (pattern) => eventually(() => expect(running.stdout, running.stderr).toMatch(pattern), PATIENCE),
    /** Sends a Unix signal: SIGINT arrives as Ctrl+C, and SIGKILL, SIGSTOP and SIGCONT do as they say. */
    kill: (signal = 'SIGKILL') => child.kill(signal),
    stop: (signal = 'SIGKILL') => endProcess(child, exited, signal, PATIENCE),
    /** Waits for the end, which must be a success, and returns the output. */
    async output() {
      expect(await running.exited, running.stderr).toBe(0);
      return running.stdout;
    },
  };
  onTestFinished(() => running.stop());
  return running;
}

function commandLineOf(pid) {
  try {
    return fs.readFileSync(`/proc/${pid}/cmdline`, 'utf8').replaceAll('\0', ' ').trim();
  } catch {
    return '';
  }
}

const nodesIn = (slot) =>
  fs
    .readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .map((pid) => ({ pid: Number(pid), command: commandLineOf(pid) }))
    .filter(({ command }) => command.includes(`\\wine\\${basename(slot)}\\node-`));

/** A router and its guardian start each other again, so they are killed until none is left. */
const killAll = (list) =>
  eventually(() => {
    const left = list();
    for (const { pid } of left) spawnSync('sh', ['-c', `kill -9 ${pid}`]);
    expect(left).toEqual([]);
  }, PATIENCE);

/** Call from `beforeAll`. What the result starts belongs to the present test, and is killed when that ends. */
export async function startWine(screen) {
  needPackages('wine', 'wine64', 'xauth');
  const binaries = windowsBinaries();
  const slot = await claimSlot();
  const x = await startXvfb(screen);
  const prefix = join(slot.folder, 'prefix');
  const { WAYLAND_DISPLAY, DBUS_SESSION_BUS_ADDRESS, NODE_OPTIONS, ...inherited } = process.env;
  const base = {
    ...inherited,
    ...x.env,
    LC_ALL: 'C.UTF-8',
    WINEPREFIX: prefix,
    WINEDEBUG: '-all',
    WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
    NODE_PATH: windowsPath(binaries.modules),
  };
  const tool = (program, ...args) => execFileSync(program, args, { env: base, stdio: 'ignore', timeout: 400_000 });
  const shutDown = () => {
    for (const option of ['-k', '-w']) spawnSync('wineserver', [option], { env: base, timeout: 30_000 });
  };

  shutDown();
  const leftOver = nodesIn(slot.folder).map(({ pid }) => pid);
  const ready = join(slot.folder, 'ready');
  if (!fs.existsSync(ready)) {
    fs.rmSync(prefix, { recursive: true, force: true });
    fs.mkdirSync(prefix);
  }
  tool('wineserver', '-p');
  process.once('exit', shutDown);
  tool('wine', 'wineboot');
  // A path of its own tells this prefix's Node processes from those of other runs.
  const nodeExe = join(slot.folder, basename(dirname(binaries.node)), 'node.exe');
  if (!fs.existsSync(nodeExe)) fs.cpSync(binaries.node, nodeExe);
  if (!fs.existsSync(ready)) {
    tool('wine', 'winecfg', '-v', 'win10');
    // The registry reaches the disk when the server ends.
    shutDown();
    fs.writeFileSync(ready, '');
    tool('wineserver', '-p');
    tool('wine', 'wineboot');
  }
  // The drawing library wants this one function of Windows 10's, which Wine 8 lacks.
  const random =
    'BOOLEAN WINAPI SystemFunction036(void *, ULONG);\nBOOL WINAPI ProcessPrng(BYTE *to, SIZE_T size) { return SystemFunction036(to, size); }';
  const primitives = compileC(`#include <windows.h>\n${random}`, { name: 'bcryptprimitives', dll: true });
  fs.copyFileSync(primitives, join(prefix, 'drive_c', 'windows', 'system32', 'bcryptprimitives.dll'));
  fs.mkdirSync(join(root, '.cache'), { recursive: true });
  const scripts = fs.mkdtempSync(join(root, '.cache', 'wine-'));
  // Wine forgets which keys are down when its last program ends, so one stays throughout.
  const resident = spawn('wine', [compileHelper('resident')], { env: base, stdio: ['ignore', 'pipe', 'ignore'] });
  await once(resident.stdout, 'data');

  const wine = {
    x,
    prefix,
    nodeExe,
    env: base,
    /** Starts a Windows program, given by its Unix path. */
    start: (program, args = [], { env, cwd } = {}) => launch(program, args, { env: { ...base, ...env }, cwd }),
    node: (args, options) => wine.start(nodeExe, args, options),
    /**
     * Starts a module, given as an absolute path or as source text. Text imports from the project's root
     * (`./src/...ts`, `inroad`, `inroad/testing`). Load Koffi with `ffi()` or `import koffi from 'koffi'`.
     */
    script: (script, { args = [], ...options } = {}) =>
      wine.node([windowsPath(bundle(script, scripts)), ...args], options),
    /** Starts the built command. Pass paths through `windowsPath`. */
    inroad(args, { home = tempFolder(), env, cwd } = {}) {
      // Registered first, so that it runs once the command itself has gone.
      onTestFinished(() => killAll(() => wine.nodeProcesses().filter(({ command }) => command.includes('workers'))));
      const running = wine.node([windowsPath(cli), ...args], { cwd, env: { INROAD_HOME: windowsPath(home), ...env } });
      const stateOf = (device) =>
        [...running.stdout.matchAll(new RegExp(`^# \\S+ device ${device} (\\S+)`, 'gm'))].at(-1)?.[1];
      return Object.assign(running, {
        home,
        trace: () => untimed(running.stdout),
        until: (device, state = 'connected') =>
          eventually(() => expect(stateOf(device), running.stderr).toBe(state), PATIENCE),
      });
    },
    /** As `runProfile` in router.js. */
    runProfile(profile, { live = false, files, ...options } = {}) {
      const file = join(tempFolder({ 'profile.yaml': profile, ...files }), 'profile.yaml');
      return Object.assign(wine.inroad(['run', windowsPath(file), live ? '--trace' : '--dry-run'], options), { file });
    },
    /** Makes a pty from `openPty()` a COM port, and returns the port's name. */
    comPort(pty, number = 9) {
      const link = join(prefix, 'dosdevices', `com${number}`);
      fs.rmSync(link, { force: true });
      fs.symlinkSync(pty.path, link);
      onTestFinished(() => fs.rmSync(link, { force: true }));
      return `COM${number}`;
    },
    /** The virtual keys that are down. */
    async keysDown() {
      const output = await wine.start(compileHelper('keys-down')).output();
      return output.split('\n').filter(Boolean).map(Number);
    },
    /** Every node.exe in this prefix, those that Windows programs started too, with its Unix process id. */
    nodeProcesses: () => nodesIn(slot.folder).filter(({ pid }) => !leftOver.includes(pid)),
    async stop() {
      process.off('exit', shutDown);
      shutDown();
      await killAll(wine.nodeProcesses);
      await x.stop();
      fs.rmSync(scripts, { recursive: true, force: true });
      slot.release();
    },
  };
  return wine;
}
