// Bundles src/ and plugins/ into dist/. A few large files start several times faster than hundreds of small ones.
// With --types it also writes the declarations that plugin authors compile against.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { writeFaceModels } from './face-models.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const files = ['src', 'plugins']
  .filter(existsSync)
  .flatMap((top) => readdirSync(top, { recursive: true }).map((file) => join(top, file).replaceAll('\\', '/')));
const ending = (suffix, out) =>
  files.filter((file) => file.endsWith(suffix)).map((file) => ({ in: file, out: out(basename(file, suffix), file) }));

const { dependencies, optionalDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
// Loaded at every start, or while presses are being routed.
const bundled = ['rxjs', 'yaml', 'ajv', '@sinclair/typebox', 'commander', 'ws'];

// A build without --types keeps the last ones, which plugins on this computer may be compiled against.
const withTypes = process.argv.includes('--types');
for (const name of existsSync('dist') ? readdirSync('dist') : []) {
  if (withTypes || name !== 'types') rmSync(join('dist', name), { recursive: true, force: true });
}
await build({
  entryPoints: [
    { in: 'src/cli/main.ts', out: 'cli' },
    { in: 'src/index.ts', out: 'index' },
    { in: 'src/embed.ts', out: 'embed' },
    { in: 'src/rxjs.ts', out: 'rxjs' },
    { in: 'src/testing/index.ts', out: 'testing' },
    // Threads and helper processes; see workerFile().
    ...ending('.worker.ts', (name) => `workers/${name}`),
    ...files
      .filter((file) => /^plugins\/[^/]+\/index\.ts$/.test(file))
      .map((file) => ({ in: file, out: `plugins/${file.split('/')[1]}` })),
  ],
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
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
  alias: { rxjs: './node_modules/rxjs/dist/esm/index.js' },
  external: Object.keys({ ...dependencies, ...optionalDependencies }).filter((name) => !bundled.includes(name)),
  // The bundled CommonJS packages require Node's own modules.
  banner: {
    js: "import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);",
  },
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
