import { randomBytes } from 'node:crypto';
import { closeSync, openSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { DeviceSpec } from '../../profile/model.js';
import { type DeviceNote, HELD, type Inventory, RELEASED } from './protocol.js';

const BYTES = Buffer.from([RELEASED, HELD]);

function create(): { path: string; fd: number } | undefined {
  for (const folder of process.platform === 'linux' ? ['/dev/shm', tmpdir()] : [tmpdir()]) {
    try {
      const path = join(folder, `inroad-held-${randomBytes(8).toString('hex')}`);
      return { path, fd: openSync(path, 'wx', 0o600) };
    } catch {}
  }
  return undefined;
}

/**
 * Tells the guardian what is held, through a small file that it reads only after the router has died. Writing a
 * byte wakes no other process, and is done before the press is sent, so the guardian never knows too little.
 */
export class HeldRecord {
  #file = create();
  readonly #devices = new Map<unknown, DeviceNote & { readonly size: number }>();

  constructor(private readonly changed: (inventory: Inventory) => void) {}

  get inventory(): Inventory {
    return { record: this.#file?.path, devices: [...this.#devices.values()] };
  }

  /** Gives the function that marks one of the device's targets. */
  add(key: unknown, { id, name, driver, options, folder, targets }: DeviceSpec): (target: string, on: boolean) => void {
    let offset = 0;
    for (const other of [...this.#devices.values()].sort((a, b) => a.offset - b.offset)) {
      if (other.offset < offset + targets.size) offset = Math.max(offset, other.offset + other.size);
    }
    const slots = new Map([...targets.keys()].map((target, i) => [target, offset + i]));
    this.#devices.set(key, {
      name,
      type: driver.type,
      isInput: id.startsWith('in:'),
      options,
      folder,
      offset,
      size: targets.size,
    });
    this.#write(Buffer.alloc(targets.size), 0, targets.size, offset);
    this.changed(this.inventory);
    return (target, on) => {
      const slot = slots.get(target);
      if (slot !== undefined) this.#write(BYTES, Number(on), 1, slot);
    };
  }

  forget(key: unknown): void {
    if (this.#devices.delete(key)) this.changed(this.inventory);
  }

  close(): void {
    if (!this.#file) return;
    closeSync(this.#file.fd);
    rmSync(this.#file.path, { force: true });
    this.#file = undefined;
  }

  #write(bytes: Buffer, from: number, length: number, position: number): void {
    try {
      if (this.#file && length > 0) writeSync(this.#file.fd, bytes, from, length, position);
    } catch {
      // Without a record the guardian releases every target, which is clumsy but safe.
      this.close();
      this.changed(this.inventory);
    }
  }
}
