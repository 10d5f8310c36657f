// Wayland's wire format: an object's id, then a length and an opcode, then 32-bit words. Node's own sockets cannot pass
// the file that holds a picture, so this one is read and written through the C library.
import { closeSync, writeSync } from 'node:fs';
import { resolve } from 'node:path';
import { ffi } from '../../ffi.js';
import { once } from '../../package.js';
import { readDescriptor } from '../descriptor.js';
import { connectUnix } from '../desktop/sockets.js';
import { lastError, libc } from '../libc.js';

const DISPLAY = 1;
const [SOL_SOCKET, SCM_RIGHTS, MSG_NOSIGNAL, MFD_CLOEXEC, POLLOUT] = [1, 1, 0x4000, 1, 4];
const PATIENCE_MS = 2000;

const calls = once(() => {
  const part = ffi().struct({ base: 'void *', length: 'size_t' });
  const message = ffi().struct({
    ...{ name: 'void *', nameLength: 'uint32_t', parts: ffi().pointer(part), count: 'size_t' },
    ...{ control: 'void *', controlLength: 'size_t', flags: 'int' },
  });
  return {
    sendmsg: libc().func('sendmsg', 'long', ['int', ffi().pointer(message), 'int']),
    memfd: libc().func('int memfd_create(const char *, uint)'),
    poll: libc().func('int poll(void *, ulong, int)'),
  };
});

export type Listener = (opcode: number, body: Buffer) => void;

function encode(argument: number | string): Buffer {
  if (typeof argument === 'number') return Buffer.from(Int32Array.of(argument).buffer);
  const text = Buffer.from(`${argument}\0`);
  return Buffer.concat([encode(text.length), text, Buffer.alloc(-text.length & 3)]);
}

export class WaylandClient {
  readonly #fd: number;
  readonly #listeners = new Map<number, Listener>();
  readonly #free: number[] = [];
  readonly #reading;
  #last = DISPLAY;
  #unread: Buffer = Buffer.alloc(0);

  /** Throws if no compositor listens. */
  constructor(env: NodeJS.ProcessEnv, lost: () => void) {
    this.#fd = connectUnix(resolve(env.XDG_RUNTIME_DIR ?? '', env.WAYLAND_DISPLAY ?? ''));
    this.#listeners.set(DISPLAY, (opcode, body) => {
      if (opcode === 0) return lost();
      this.#listeners.delete(body.readUInt32LE(0));
      this.#free.push(body.readUInt32LE(0));
    });
    this.#reading = readDescriptor(this.#fd).subscribe({
      next: (bytes) => {
        try {
          this.#take(bytes);
        } catch {
          // A message was too short, or the compositor went while one was being answered.
          lost();
        }
      },
      error: lost,
      complete: lost,
    });
  }

  /** An id for a new object. Send the request that makes it before making another. */
  make(listener?: Listener): number {
    const id = this.#free.pop() ?? ++this.#last;
    if (listener) this.#listeners.set(id, listener);
    return id;
  }

  /** `shared` goes beside it, as a file. */
  send(object: number, opcode: number, args: readonly (number | string)[] = [], shared?: Uint8Array): void {
    const body = Buffer.concat(args.map(encode));
    let bytes = Buffer.concat([encode(object), encode(((body.length + 8) << 16) | opcode), body]);
    const file: number | undefined = shared && calls().memfd('inroad-overlay', MFD_CLOEXEC);
    try {
      for (let at = 0; shared && file !== undefined && at < shared.length; ) at += writeSync(file, shared, at);
      let control =
        file === undefined ? null : Buffer.from(Int32Array.of(20, 0, SOL_SOCKET, SCM_RIGHTS, file, 0).buffer);
      while (bytes.length > 0) {
        const message = {
          name: null,
          nameLength: 0,
          parts: { base: bytes, length: bytes.length },
          count: 1,
          control,
          controlLength: control?.length ?? 0,
          flags: 0,
        };
        const sent: number = calls().sendmsg(this.#fd, message, MSG_NOSIGNAL);
        if (sent >= 0) [bytes, control] = [bytes.subarray(sent), null];
        else this.#waitForRoom(lastError('sendmsg'));
      }
    } finally {
      if (file !== undefined) closeSync(file);
    }
  }

  /** Calls `listener` with the name, interface and version of each thing that the compositor has. */
  registry(listener: Listener): number {
    const id = this.make(listener);
    this.send(DISPLAY, 1, [id]);
    return id;
  }

  /** Resolves once the compositor has answered all that was sent. */
  roundTrip(): Promise<void> {
    return new Promise((done) => this.send(DISPLAY, 0, [this.make(() => done())]));
  }

  close(): void {
    this.#reading.unsubscribe();
    closeSync(this.#fd);
  }

  #waitForRoom(error: Error): void {
    const full = /EAGAIN|EINTR/.test(error.message);
    if (!full || calls().poll(Int32Array.of(this.#fd, POLLOUT), 1, PATIENCE_MS) === 0) throw error;
  }

  #take(bytes: Buffer): void {
    this.#unread = Buffer.concat([this.#unread, bytes]);
    while (this.#unread.length >= 8 && this.#unread.length >= Math.max(8, this.#unread.readUInt16LE(6))) {
      const message = this.#unread.subarray(0, Math.max(8, this.#unread.readUInt16LE(6)));
      this.#unread = this.#unread.subarray(message.length);
      this.#listeners.get(message.readUInt32LE(0))?.(message.readUInt16LE(4), message.subarray(8));
    }
  }
}
