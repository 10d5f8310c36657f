import type { Driver } from '../../drivers/contract.js';
import { homeFolder } from '../../platform/home.js';
import type { DeviceSpec } from '../../profile/model.js';
import { askForConsent, Consent } from '../../router/consent.js';
import { idleContext } from '../../router/idle-context.js';
import { messageOf } from '../../signals/health.js';
import { suggest } from '../../text/nearest.js';
import { UserError } from '../../text/text.js';
import { remark, say } from './console.js';

export const commandsOf = ({ driver }: DeviceSpec): Map<string, NonNullable<Driver['commands']>[string]> =>
  new Map(Object.entries((driver as Driver).commands ?? {}));

/** Runs one of a driver's own commands. Throws a UserError. */
export async function runDriverCommand(device: DeviceSpec, word: string, args: readonly string[]): Promise<void> {
  const { name, folder, driver, options } = device;
  const command = commandsOf(device).get(word.toLowerCase());
  if (!command)
    throw new UserError(`${name} has no command called ${word}: ${suggest(word, commandsOf(device).keys())}`);
  const home = homeFolder();
  const lacking = new Consent(home).lacking(device, driver.consent?.(options) ?? []);
  if (lacking.length > 0 && !command.harmless) throw new UserError(askForConsent(lacking));
  try {
    await command.run(options, idleContext({ name, folder, home, warn: remark }), args, say);
  } catch (error) {
    throw new UserError(messageOf(error), { cause: error });
  }
}
