import { closeSync, openSync, writeSync } from 'node:fs';
import type { Mapping } from './ffi.js';
import { mapOnLinux } from './linux/mapping.js';
import { mapOnWindows } from './windows/mapping.js';

/** A file of bytes that are set one at a time. Where the system will map it, setting one takes no system call. */
export class SharedFile {
  readonly #fd: number;
  #size = 0;
  #mapping: Mapping | undefined;

  /** Empties the file. This and every method throw if it cannot be written. */
  constructor(private readonly path: string) {
    this.#fd = openSync(path, 'w+', 0o600);
  }

  /** Sets some bytes to 0. Only bytes that have been cleared may be set. */
  clear(offset: number, length: number): void {
    // Really written, since a mapped page that a full disk cannot supply would end the process.
    if (writeSync(this.#fd, Buffer.alloc(length), 0, length, offset) < length) throw new Error('The disk is full.');
    if (length === 0 || offset + length <= this.#size) return;
    this.#size = offset + length;
    this.#unmap();
    try {
      this.#mapping =
        process.platform === 'win32' ? mapOnWindows(this.path, this.#size) : mapOnLinux(this.#fd, this.#size);
    } catch {
      // Electron allows no such memory, and native code may be blocked.
    }
  }

  set(offset: number, byte: number): void {
    if (this.#mapping) this.#mapping.bytes[offset] = byte;
    else writeSync(this.#fd, Uint8Array.of(byte), 0, 1, offset);
  }

  close(): void {
    this.#unmap();
    closeSync(this.#fd);
  }

  #unmap(): void {
    const mapping = this.#mapping;
    this.#mapping = undefined;
    mapping?.unmap();
  }
}
