// Runs a script that imports the TypeScript source. Bundled as dist/ is, it runs several times faster than under vitest.
import { basename, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { banner } from './banner.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const [script] = process.argv.slice(2);
// As deep as test/support/, whose helpers find the project from their own place.
const outfile = join(root, '.cache', 'bundled', basename(script));

await build({
  entryPoints: [script],
  absWorkingDir: root,
  outfile,
  bundle: true,
  format: 'esm',
  platform: 'node',
  alias: { rxjs: './node_modules/rxjs/dist/esm/index.js' },
  banner,
  logLevel: 'warning',
});
await import(pathToFileURL(outfile).href);
