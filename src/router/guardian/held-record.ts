import { writeFileSync } from 'node:fs';
import { serialize } from 'node:v8';
import { replaceFile } from '../../platform/files.js';
import { SharedFile } from '../../platform/shared-file.js';
import type { DeviceSpec } from '../../profile/model.js';
import { recordFiles, removeRecord } from './leftovers.js';
import { type DeviceNote, HELD, RELEASED } from './protocol.js';

/** Gives the function that marks one of a device's targets. */
export type Markers = (target: string) => ((on: boolean) => void) | undefined;

export type Recorder = Pick<HeldRecord, 'add' | 'forget'>;

/** The record's first byte is no device's. */
const SPARE = 0;

/**
 * Says what is held, in files that are read only after the router has died. Marking a byte wakes no other process,
 * and is done before the press is sent, so the guardian never knows too little.
 */
export class HeldRecord {
  /** For a rehearsal: it marks in the same way, but only the spare byte. */
  readonly understudy: Recorder = {
    add: (_, { targets }) => this.#markers(targets, () => SPARE),
    forget() {},
  };

  #held: SharedFile | undefined;
  #failed = false;
  readonly #devices = new Map<unknown, DeviceNote & { readonly size: number }>();

  /** `unrecorded` is called, from then on at each change of devices, if the files cannot be written. */
  constructor(
    private readonly home: string,
    private readonly unrecorded: (devices: Buffer) => void,
  ) {}

  add(key: unknown, { id, name, driver, options, folder, targets }: DeviceSpec): Markers {
    const { size } = targets;
    let offset = SPARE + 1;
    for (const other of [...this.#devices.values()].sort((a, b) => a.offset - b.offset)) {
      if (other.offset < offset + size) offset = Math.max(offset, other.offset + other.size);
    }
    this.#devices.set(key, { name, type: driver.type, isInput: id.startsWith('in:'), options, folder, offset, size });
    this.#clear(offset, size);
    this.announce();
    return this.#markers(targets, (i) => offset + i);
  }

  forget(key: unknown): void {
    if (this.#devices.delete(key)) this.announce();
  }

  /** Makes the list of devices known. */
  announce(): void {
    const devices = serialize([...this.#devices.values()]);
    if (this.#failed) return this.unrecorded(devices);
    const file = recordFiles(this.home, process.pid).devices;
    try {
      writeFileSync(`${file}.new`, devices, { mode: 0o600 });
      replaceFile(`${file}.new`, file);
    } catch {
      this.#fail();
    }
  }

  close(): void {
    this.#held?.close();
    this.#held = undefined;
    removeRecord(this.home, process.pid);
  }

  #markers(targets: DeviceSpec['targets'], slotOf: (index: number) => number): Markers {
    const slots = new Map([...targets.keys()].map((target, i) => [target, slotOf(i)]));
    return (target) => {
      const slot = slots.get(target);
      return slot === undefined ? undefined : (on) => this.#mark(slot, on);
    };
  }

  #fail(): void {
    this.#failed = true;
    this.close();
    this.announce();
  }

  #clear(offset: number, size: number): void {
    if (this.#failed) return;
    try {
      this.#held ??= new SharedFile(recordFiles(this.home, process.pid).held);
      this.#held.clear(offset, size);
    } catch {
      this.#fail();
    }
  }

  #mark(slot: number, on: boolean): void {
    try {
      this.#held?.set(slot, on ? HELD : RELEASED);
    } catch {
      this.#fail();
    }
  }
}
