// Takes out of the Windows zip's node_modules whatever no player or plugin author can use.
import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { dependenciesOf, withDependencies } from './packages.js';

/** The first two serve installing and compiling. The last is Bluetooth for Linux, and for Windows before 2017. */
const UNWANTED = ['patch-package', 'node-addon-api', '@stoprocent/bluetooth-hci-socket'];

const NEEDLESS = [
  // Other systems' binaries.
  /(^|\/)prebuilds\/(?![^/]*win32-x64)[^/]+$/,
  /pvrecorder-node\/lib\/(linux|mac|raspberry-pi|windows\/arm64)$/,
  // What the binaries and scripts were made from, and their own tests and manuals.
  /\.(map|md|c|cc|cpp|h|hh|hpp|inc|m|mm|S|asm|lib|gypi?)$|(?<!\.d)\.ts$/,
  /(^|\/)\.[^/]+$|^(@[^/]+\/)?[^/]+\/(tests?|examples?|docs?|assets)$|^node-hid\/hidapi\/.+\/test$/,
  // Builds for browsers.
  /^rxjs\/dist\/(bundles|esm|esm5)$|^yaml\/browser$|xml2js\.bc\.js$/,
];
const LICENCE = /^(licen[cs]e|copying|notice)/i;

export function prune(app) {
  const modules = join(app, 'node_modules');
  const wanted = withDependencies(dependenciesOf(app), app, UNWANTED);
  // The deepest first, so that a folder is empty by its turn.
  for (const name of readdirSync(modules, { recursive: true }).sort().reverse()) {
    const path = join(modules, name);
    const isPackage = /node_modules\/(@[^/]+\/)?[^/@][^/]*$/.test(relative(app, path).replaceAll('\\', '/'));
    const needless = isPackage
      ? !wanted.has(path)
      : !LICENCE.test(basename(path)) && NEEDLESS.some((pattern) => pattern.test(name.replaceAll('\\', '/')));
    const empty = () => existsSync(path) && statSync(path).isDirectory() && readdirSync(path).length === 0;
    if (needless || empty()) rmSync(path, { recursive: true, force: true });
  }
}
