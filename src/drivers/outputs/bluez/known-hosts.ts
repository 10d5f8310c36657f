import { join } from 'node:path';
import { writeAtomically } from '../../../platform/files.js';
import { messageOf } from '../../../signals/health.js';
import { readUserText } from '../../../signals/text.js';
import type { DriverContext } from '../../contract.js';

const ADDRESS = /^([0-9A-F]{2}:){5}[0-9A-F]{2}$/;

/** Which of the paired devices have used this computer as a keyboard, since BlueZ lists headphones and the like too. */
export class KnownHosts {
  /** Addresses, in the order that they first connected. */
  all: readonly string[] = [];
  /** The one to call after a break. */
  last: string | undefined;
  readonly #file: string;

  constructor(private readonly context: Pick<DriverContext, 'home' | 'warn'>) {
    this.#file = join(context.home, 'data', 'bluez', 'hosts.json');
    try {
      const { all, last } = JSON.parse(readUserText(this.#file, 65_536)) as { all: unknown[]; last: unknown };
      this.all = all.filter((address): address is string => typeof address === 'string' && ADDRESS.test(address));
      this.last = this.all.find((address) => address === last);
    } catch {
      // Without the file, hosts are learned again as they connect.
    }
  }

  remember(address: string): void {
    if (address !== this.last) this.#save(this.all.includes(address) ? this.all : [...this.all, address], address);
  }

  forget(address: string): void {
    this.#save(
      this.all.filter((other) => other !== address),
      this.last === address ? undefined : this.last,
    );
  }

  #save(all: readonly string[], last: string | undefined): void {
    [this.all, this.last] = [all, last];
    try {
      writeAtomically(this.#file, `${JSON.stringify({ all, last }, null, 2)}\n`);
    } catch (error) {
      this.context.warn(messageOf(error));
    }
  }
}
