import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { banner } from '../../scripts/banner.js';
import { root } from '../support/machine.js';
import { compare, here, report, summary } from './rig.js';

test('engine alone', () => {
  const outfile = join(root, '.cache', 'engine-alone.mjs');
  const alias = { rxjs: './node_modules/rxjs/dist/esm/index.js' };
  buildSync({
    entryPoints: [here('engine-alone.js')],
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    banner,
    alias,
    absWorkingDir: root,
  });
  const { small, large, stick } = JSON.parse(execFileSync(process.execPath, ['--max-semi-space-size=4', outfile]));
  compare('engine alone, 1,000 bindings and 30 layers', large, '100 bindings and 3 layers', small, 'µs');
  report('  a stick moving, with a dead zone', summary(stick, 'µs'));
  expect(small).toHaveLength(200);
});
