import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { workerFile } from 'inroad';

export interface Listing {
  readonly names: readonly string[];
  /** Why they cannot be used, and what to do. */
  readonly trouble?: string;
}

/** The microphones that are plugged in. None is opened. */
export async function listMicrophones(): Promise<Listing> {
  try {
    const limits = { timeout: 10_000, windowsHide: true };
    const { stdout } = await promisify(execFile)(process.execPath, [workerFile('microphone-list')], limits);
    return JSON.parse(stdout) as Listing;
  } catch {
    return { names: [], trouble: 'The sound system did not list its microphones. Restart the computer.' };
  }
}
