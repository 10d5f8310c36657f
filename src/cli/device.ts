import { devicesOf } from '../profile/needs.js';
import { suggest } from '../signals/nearest.js';
import { UserError } from '../signals/text.js';
import { commandsOf, runDriverCommand } from './support/commands.js';
import { say } from './support/console.js';
import { loadLanguage, requireProfile } from './support/profiles.js';

export default async function device(
  profile: string,
  name: string,
  command: string | undefined,
  args: string[],
): Promise<void> {
  const devices = devicesOf(requireProfile(profile, await loadLanguage()));
  const found = devices.find((each) => each.name === name.toLowerCase());
  if (!found)
    throw new UserError(
      `This profile has no device called ${name}: ${suggest(
        name,
        devices.map((each) => each.name),
      )}`,
    );
  if (command !== undefined) return runDriverCommand(found, command, args);
  for (const [word, { summary }] of commandsOf(found)) say(`${word}: ${summary}`);
  if (commandsOf(found).size === 0) say(`${found.name} has no commands of its own.`);
}
