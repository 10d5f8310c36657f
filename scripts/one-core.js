import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

const importedLater = (file) =>
  [...readFileSync(file, 'utf8').matchAll(/\bimport\('(\.[^']+)\.js'\)/g)].map(([, path]) =>
    resolve(dirname(file), `${path}.ts`),
  );

/**
 * esbuild makes a chunk for each set of entry points that share a file, and Node pays for every chunk and every import
 * between two. With this plugin, each entry point and each file that is imported later also imports all that
 * `coreOf(path)` lists, which so stays in one piece.
 */
export function oneCore(sources, coreOf) {
  return {
    name: 'one-core',
    setup(build) {
      const entries = new Set([
        ...build.initialOptions.entryPoints.map((entry) => resolve(entry.in)),
        ...sources.flatMap(importedLater),
      ]);
      build.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        if (!entries.has(path)) return undefined;
        const imports = coreOf(path.replaceAll('\\', '/')).map((file) => `import ${JSON.stringify(resolve(file))};`);
        return { contents: [readFileSync(path, 'utf8'), ...imports].join('\n'), loader: 'ts' };
      });
    },
  };
}
