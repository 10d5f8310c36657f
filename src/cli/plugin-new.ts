import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { writeAtomically } from '../platform/files.js';
import { packageFile } from '../platform/package.js';
import { homeFolder } from '../service/home.js';
import { linkPackage, loadCatalogue, pluginsFolder } from '../service/plugins.js';
import { UserError } from '../signals/text.js';
import { say } from './support/console.js';

/** The tutorial's finished plugin is the template, so that both are tested at once. */
const TEMPLATE = packageFile('docs', 'example-plugin');
const TEMPLATE_NAME = 'example-plugin';

export default async function pluginNew(name: string, options: { in?: string }): Promise<void> {
  if (!/^[a-z][a-z0-9-]{0,40}$/.test(name))
    throw new UserError(
      `"${name}" cannot name a plugin. Use lower-case letters, digits and hyphens, such as foot-pedal.`,
    );
  const home = homeFolder();
  const folder = resolve(options.in ?? pluginsFolder(home), name);
  if (existsSync(folder)) throw new UserError(`${folder} exists already. Choose another name, or delete it.`);
  if (name === 'inroad' || (await loadCatalogue(home)).drivers.some(({ type }) => type === name)) {
    throw new UserError(`The name ${name} is taken. Choose another.`);
  }
  for (const file of readdirSync(TEMPLATE)) {
    writeAtomically(join(folder, file), readFileSync(join(TEMPLATE, file), 'utf8').replaceAll(TEMPLATE_NAME, name));
  }
  linkPackage(options.in === undefined ? home : folder);
  say(
    `Made ${folder}\nIn that folder:\n  npm test                  runs its test\n  inroad run profile.yaml   tries it`,
  );
  if (options.in !== undefined) say(`Inroad loads it once it is moved or linked into ${pluginsFolder(home)}`);
}
