import { deserialize, serialize } from 'node:v8';
import type { DriverInfo } from '../signals/driver.js';
import { driversFor } from './devices.js';
import type { Profile } from './model.js';

/** A checked profile in a form that can go from one process to another of the same release. It is never stored. */
export interface Packed extends Pick<Profile, 'name' | 'match'> {
  /** It says what its player can do, so games can be fitted to it. */
  readonly hasPlayer: boolean;
  /** The name of its game. */
  readonly game: string | undefined;
  /** Its player's pace, in ms. */
  readonly pace: number | undefined;
  readonly bytes: Uint8Array;
}

/** A driver is code, so only its type travels. Actions and consents point at these same devices. */
function swapDrivers({ inputs, outputs }: Profile, swap: (role: 'input' | 'output', type: string) => unknown): void {
  for (const spec of inputs.values()) Object.assign(spec, { driver: swap('input', spec.driver.type) });
  for (const spec of outputs.values()) Object.assign(spec, { driver: swap('output', spec.driver.type) });
}

/** Uses the profile up. */
export function pack(profile: Profile): Packed {
  swapDrivers(profile, (_, type) => ({ type }));
  return {
    name: profile.name,
    match: profile.match,
    hasPlayer: profile.player !== undefined,
    game: profile.game?.name,
    pace: profile.player?.pace,
    bytes: serialize(profile),
  };
}

/** `drivers` must have every type that the profile was read with. */
export function unpack({ bytes }: Packed, drivers: readonly DriverInfo[]): Profile {
  const profile: Profile = deserialize(bytes);
  const byRole = { input: driversFor('input', drivers), output: driversFor('output', drivers) };
  swapDrivers(profile, (role, type) => byRole[role].get(type));
  return profile;
}
