import type { Driver, Found } from '../drivers/contract.js';
import { messageOf } from '../signals/health.js';
import { inTime } from './in-time.js';

export interface Discovery {
  readonly devices: readonly (Found & { readonly type: string; readonly role: 'input' | 'output' })[];
  readonly problems: readonly string[];
}

const PATIENCE_MS = 5000;

/** Runs one of a driver's look-ups, which may be slow, broken or a plugin's. */
export async function patiently<T>(ask: () => Promise<T> | undefined): Promise<T | undefined> {
  return inTime(ask(), PATIENCE_MS, 'It did not answer. Unplug the device and try again.');
}

/** Asks every driver what is plugged in. */
export async function discoverDevices(drivers: readonly Driver[]): Promise<Discovery> {
  const problems = new Set<string>();
  const found = await Promise.all(
    drivers.map(async (driver) => {
      const devices = await patiently(() => driver.discover?.()).catch(
        (error: unknown) => void problems.add(`${driver.type}: ${messageOf(error)}`),
      );
      return (devices ?? []).map((device) => ({
        type: driver.type,
        role: driver.controls ? ('input' as const) : ('output' as const),
        ...device,
      }));
    }),
  );
  return { devices: found.flat(), problems: [...problems] };
}
