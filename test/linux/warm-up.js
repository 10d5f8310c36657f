import { once } from 'node:events';
import { join } from 'node:path';
import { startInroad } from '../support/router.js';
import { tempFolder } from '../support/system.js';

/** The guest's first reading of Inroad's files is slow enough to pass the router's limit for loading a plugin. */
export async function warmUp(profile) {
  const file = join(tempFolder({ 'profile.yaml': profile }), 'profile.yaml');
  await once(startInroad(['check', file]).child, 'exit');
}
