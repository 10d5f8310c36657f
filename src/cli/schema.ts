import { profileSchema } from '../profile/schema.js';
import { loadLanguage } from './support/profiles.js';

export default async function schema(): Promise<void> {
  process.stdout.write(profileSchema(await loadLanguage()));
}
