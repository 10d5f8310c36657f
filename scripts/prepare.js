// Makes dist/ as it is published: with the public API's types and no others, and the licences of what is bundled.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { manifestOf, withDependencies } from './packages.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const manifest = manifestOf(root);

const filesIn = (folder) =>
  readdirSync(join(root, folder), { recursive: true }).map((file) => join(root, folder, file));
const importsOf = (file) =>
  [...readFileSync(file, 'utf8').matchAll(/(?:\bfrom |\bimport\(?\s?)['"]([^'"]+)['"]/g)].map(([, name]) => name);

function dropPrivateTypes() {
  const wanted = new Set(Object.values(manifest.exports).flatMap(({ types }) => (types ? join(root, types) : [])));
  for (const file of wanted) {
    const own = importsOf(file).filter((name) => name.startsWith('.'));
    for (const name of own) wanted.add(join(dirname(file), name.replace(/\.js$/, '.d.ts')));
  }
  // The deepest first, so that a folder is empty by its turn.
  for (const path of filesIn('dist/types').sort().reverse()) {
    if (statSync(path).isFile() ? !wanted.has(path) : readdirSync(path).length === 0) rmSync(path, { recursive: true });
  }
}

/** A development dependency that the source imports is in dist/, and is not installed beside it with its licence. */
function writeLicences() {
  const imported = new Set(
    ['src', 'plugins']
      .flatMap(filesIn)
      .filter((file) => /\.tsx?$/.test(file))
      .flatMap(importsOf)
      .map((name) => /^(@[^/]+\/)?[^/]*/.exec(name)[0]),
  );
  const names = Object.keys(manifest.devDependencies).filter((name) => imported.has(name));
  const notices = [...withDependencies(names, root)].sort().map((folder) => {
    const { name, version, license } = manifestOf(folder);
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim());
    return [`======== ${name} ${version} (${license})`, ...texts].join('\n\n');
  });
  writeFileSync(join(root, 'dist', 'LICENSES.txt'), `${notices.join('\n\n')}\n`);
}

// From a git URL, npm would link the global package to a temporary clone, build that twice at once, and delete it.
const { _PACOTE_NO_PREPARE_: fromGit, npm_config_global: isGlobal, npm_config_install_links: copies } = process.env;
if (fromGit && isGlobal === 'true' && copies !== 'true') {
  console.error('To install Inroad globally from a git URL, add --install-links to the same command.');
  process.exit(1);
}
// `npm install --global` builds a checkout without first installing what that needs.
if (!existsSync(join(root, 'node_modules', 'esbuild'))) await import('./install.js');
execFileSync(process.execPath, [join(root, 'scripts', 'build.js'), '--types'], { stdio: ['ignore', 2, 2] });
dropPrivateTypes();
writeLicences();
