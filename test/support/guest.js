// Runs scripts on a real Linux kernel, under QEMU. It needs no vitest, so that benchmarks can use it too.
//
// The guest sees this machine's files at their usual paths, the built command among them, and may write anywhere:
// nothing that it writes reaches the host. It runs as root, with loopback as its only network and no udev.
// A script may import src/, `inroad`, `inroad/testing` and test/support/. There, `vitest` is guest/vitest.js.
import { execFile } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { extname, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { banner } from '../../scripts/banner.js';
import { guestImage } from './guest/image.js';
import { root } from './machine.js';

const quoted = (word) => `'${word.replaceAll("'", "'\\''")}'`;

/** Each file keeps its own `import.meta.url`, so that paths mean in the bundle what they mean outside it. */
const ownUrls = {
  name: 'own-urls',
  setup: (bundler) =>
    bundler.onLoad({ filter: /\.[jt]s$/ }, ({ path }) => {
      if (path.includes('node_modules')) return undefined;
      const url = JSON.stringify(pathToFileURL(path));
      return {
        contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', url),
        loader: extname(path).slice(1),
      };
    }),
};

function bundle(script, outfile) {
  const support = (file) => join(root, 'test', 'support', 'guest', file);
  const contents = `import * as script from ${JSON.stringify(script)};
    import { runExports } from ${JSON.stringify(support('runner.js'))};
    await runExports(script);`;
  return build({
    stdin: { contents, resolveDir: root },
    absWorkingDir: root,
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    alias: {
      vitest: support('vitest.js'),
      rxjs: './node_modules/rxjs/dist/esm/index.js',
      inroad: './src/index.ts',
      'inroad/rxjs': './src/rxjs.ts',
      'inroad/testing': './src/testing/index.ts',
    },
    external: ['koffi', 'node-hid', 'serialport', 'esbuild', '@julusian/midi', '@stoprocent/noble'],
    banner,
    plugins: [ownUrls],
    logLevel: 'silent',
  });
}

function startScript(image, modules) {
  return `set -e
export PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin HOME=/root LANG=C.UTF-8
# Emulation is slow enough to pass for a hung router.
export INROAD_HANG_MS=120000
mkdir -p /lib/modules /run/script
mount --bind ${quoted(image.modules)} /lib/modules
${modules.map((module) => `modprobe ${module}`).join('\n')}
cp /run/job/script.mjs /run/script/
cd ${quoted(root)}
ln -s "$PWD/node_modules" /run/script/
exec ${quoted(process.execPath)} /run/script/script.mjs
`;
}

/** Resolves to why the guest ended badly, if it did. */
function boot(image, job, timeout) {
  const share = (tag, path, extra = '') => [
    '-virtfs',
    `local,path=${path},mount_tag=${tag},security_model=none${extra}`,
  ];
  const args = [
    ...'-accel tcg -cpu Nehalem -smp 2 -m 2048 -nic none -display none -monitor none -no-reboot'.split(' '),
    ...['-serial', `file:${join(job, 'console.txt')}`, '-kernel', image.kernel, '-initrd', image.initramfs],
    ...['-append', 'console=ttyS0 quiet panic=-1 mitigations=off no_timer_check'],
    ...share('host', '/', ',readonly=on,multidevs=remap'),
    ...share('job', job),
  ];
  // `timeout` ends the guest even if this process has been killed.
  const limited = ['-s', 'KILL', String(timeout / 1000), 'qemu-system-x86_64', ...args];
  return new Promise((done) => {
    execFile('timeout', limited, (error) => {
      done(error && (error.signal ? `the guest was stopped after ${timeout} ms` : error.message));
    });
  });
}

/**
 * Boots one guest and calls each function that `script` (a path or file URL) exports, in name order, with `input`.
 * Resolves to `result(name)`, which returns what that function returned, through JSON, or throws what it threw.
 * `result.output` is all that the script printed.
 *
 * `modules` are loaded first; each may carry parameters, as in 'dummy_hcd num=2'. `only` lists the functions to run;
 * GUEST_ONLY=a,b does the same from the command line, and GUEST_LOG=1 prints the output.
 */
export async function runCasesInGuest(script, options = {}) {
  const {
    modules = ['evdev', 'uinput'],
    input,
    only = process.env.GUEST_ONLY?.split(','),
    timeout = 560_000,
  } = options;
  const image = guestImage();
  const job = mkdtempSync(join(tmpdir(), 'inroad-guest-'));
  const read = (file) => (existsSync(join(job, file)) ? readFileSync(join(job, file), 'utf8') : '');
  try {
    await bundle(String(script).startsWith('file:') ? fileURLToPath(script) : resolve(script), join(job, 'script.mjs'));
    writeFileSync(join(job, 'job.json'), JSON.stringify({ input, only }));
    writeFileSync(join(job, 'run.sh'), startScript(image, modules));
    const failure = await boot(image, job, timeout);
    const results = JSON.parse(read('results.json') || '{}');
    const output = read('output.txt');
    const log = `Guest output:\n${output.slice(-6000)}\nGuest console:\n${read('console.txt').slice(-2000)}`;
    if (process.env.GUEST_LOG) console.log(log);
    const result = (name) => {
      const { value, error } = results[name] ?? { error: `no result (${failure ?? 'the script ended early'})` };
      if (error) throw new Error(`${name}, in the guest: ${error}\n${log}`);
      return value;
    };
    return Object.assign(result, { output });
  } finally {
    rmSync(job, { recursive: true, force: true });
  }
}

/** As `runCasesInGuest`, for a script with only a default export. Resolves to what that returns. */
export async function runInGuest(script, options) {
  return (await runCasesInGuest(script, { ...options, only: ['default'] }))('default');
}
