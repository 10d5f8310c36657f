// Bundles src/ and plugins/ into dist/. A few large files start several times faster than hundreds of small ones.
// With --types it also writes the declarations that plugin authors compile against.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { banner } from './banner.js';
import { writeFaceModels } from './face-models.js';
import { oneCore } from './one-core.js';
import { dependenciesOf } from './packages.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const files = ['src', 'plugins']
  .filter(existsSync)
  .flatMap((top) => readdirSync(top, { recursive: true }).map((file) => join(top, file).replaceAll('\\', '/')));
const ending = (suffix, out) =>
  files.filter((file) => file.endsWith(suffix)).map((file) => ({ in: file, out: out(basename(file, suffix), file) }));

// Loaded at every start, or while presses are being routed.
const bundled = ['rxjs', 'yaml', '@sinclair/typebox', 'commander', 'ws'];

// A build without --types keeps the last ones, which plugins on this computer may be compiled against.
const withTypes = process.argv.includes('--types');
for (const name of existsSync('dist') ? readdirSync('dist') : []) {
  if (withTypes || name !== 'types') rmSync(join('dist', name), { recursive: true, force: true });
}
const forNode = {
  outdir: 'dist',
  bundle: true,
  splitting: true,
  // Less to parse at each start. Names are kept, for stack traces.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 240,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  conditions: ['es2015', 'module'],
  // These are their builds as ES modules, from which what is unused can be left out.
  alias: { rxjs: './node_modules/rxjs/dist/esm/index.js', yaml: './node_modules/yaml/browser/index.js' },
  external: dependenciesOf('.').filter((name) => !bundled.includes(name)),
  banner,
  logLevel: 'warning',
};

// Threads and helper processes; see workerFile().
const workers = ending('.worker.ts', (name) => `workers/${name}`);
// A process that can load a plugin must run the same copy of Inroad that the plugin imports.
const loadsPlugins = ({ out }) => /^workers\/(router|clerk|scout|guardian|keeper)$/.test(out);

// What each of the two processes loads before the first press. A guardian, and a command that only talks to the
// service, goes without the router's share.
const GUARDIAN = ['src/router/guardian/guardian.ts', 'src/cli/support/console.ts', 'src/service/instance.ts'];
const ROUTER = ['src/index.ts', 'src/rxjs.ts', 'src/router/plugins/catalogue.ts', 'src/service/service.ts'];
const LIGHT = /\/(src\/cli\/(main|start|run|stop|status|send|use|support\/client)|(guardian|keeper)\.worker)\.ts$/;

await build({
  ...forNode,
  entryPoints: [
    { in: 'src/cli/main.ts', out: 'cli' },
    { in: 'src/index.ts', out: 'index' },
    { in: 'src/embed.ts', out: 'embed' },
    { in: 'src/rxjs.ts', out: 'rxjs' },
    { in: 'src/testing/index.ts', out: 'testing' },
    ...workers.filter(loadsPlugins),
    ...files
      .filter((file) => /^plugins\/[^/]+\/index\.ts$/.test(file))
      .map((file) => ({ in: file, out: `plugins/${file.split('/')[1]}` })),
  ],
  chunkNames: 'chunks/[name]-[hash]',
  plugins: [
    oneCore(
      files.filter((file) => file.endsWith('.ts')),
      (path) => (LIGHT.test(path) ? GUARDIAN : [...GUARDIAN, ...ROUTER]),
    ),
  ],
});
await build({
  ...forNode,
  entryPoints: workers.filter((worker) => !loadsPlugins(worker)),
  chunkNames: 'workers/chunks/[name]-[hash]',
});
// Loaded only when it is needed, and then at once; see lazyAjv().
await build({
  entryPoints: ['ajv'],
  outfile: 'dist/ajv.cjs',
  bundle: true,
  minify: true,
  platform: 'node',
  logLevel: 'warning',
});
chmodSync('dist/cli.js', 0o755);
writeFaceModels('dist/face');

// Scripts and styles for browsers; see pageFile().
await build({
  entryPoints: ending('.page.tsx', (name) => name),
  outdir: 'dist/pages',
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2020',
  logLevel: 'warning',
});
for (const page of ending('.page.html', (name) => `dist/pages/${name}.html`)) cpSync(page.in, page.out);

if (withTypes) {
  const tsc = ['node_modules/typescript/bin/tsc', '--declaration', '--emitDeclarationOnly', '--outDir', 'dist/types'];
  execFileSync(process.execPath, tsc, { stdio: ['ignore', 2, 2] });
}
