import { join, resolve } from 'node:path';
import { writeAtomically } from '../platform/files.js';
import type { DeviceSpec, Profile } from '../profile/model.js';
import { readStored, storedText } from './home.js';

interface Allowance {
  /** The same words can name another program when they come from another folder. */
  readonly folder: string;
  readonly wish: string;
}

export const ALLOWED_FILE = 'allowed.json';

/** What the user has allowed profiles to do, beyond pressing keys. */
export class Consent {
  readonly #file: string;
  #allowed: Allowance[] = [];

  constructor(home: string) {
    this.#file = join(home, ALLOWED_FILE);
    this.reload();
  }

  reload(): void {
    const { allowed } = readStored(this.#file);
    this.#allowed = Array.isArray(allowed) ? allowed : [];
  }

  /** Those of `wishes` that the user has not allowed. */
  lacking(device: DeviceSpec, wishes: readonly string[]): string[] {
    const folder = resolve(device.folder);
    return wishes.filter(
      (wish) => !this.#allowed.some((allowance) => allowance?.folder === folder && allowance.wish === wish),
    );
  }

  pending(profile: Profile): string[] {
    return [...new Set(profile.consents.flatMap(({ device, wish }) => this.lacking(device, [wish])))];
  }

  /** Allows all that the profile asks for now, or takes that back. */
  set(profile: Profile, allow: boolean): void {
    this.reload();
    const asked = profile.consents.map(({ device, wish }) => ({ folder: resolve(device.folder), wish }));
    const others = this.#allowed.filter(
      (old) => !asked.some(({ folder, wish }) => old?.folder === folder && old.wish === wish),
    );
    const allowed = allow ? [...others, ...asked] : others;
    writeAtomically(this.#file, storedText({ allowed }), 0o600);
    this.#allowed = allowed;
  }
}

export function askForConsent(wishes: readonly string[]): string {
  return `This profile wants to ${wishes.join(', and to ')}. If you trust it, allow that on the dashboard or with "inroad allow PROFILE".`;
}
