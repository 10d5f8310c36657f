import { closeSync } from 'node:fs';
import { Observable } from 'rxjs';
import { codeOf } from '../../signals/health.js';
import { ffi } from '../ffi.js';
import { once } from '../package.js';
import { readDescriptor } from './descriptor.js';
import { lastError, libc } from './libc.js';

// Bluetooth Classic channels, which Node's own sockets cannot open. All of them demand encryption.

const AF_BLUETOOTH = 31;
const SOCK_SEQPACKET = 5;
const NONBLOCK_CLOEXEC = 0o4000 | 0o2000000;
const [SOL_SOCKET, SO_SNDBUF] = [1, 7];
const [SOL_BLUETOOTH, BT_SECURITY, BT_SECURITY_MEDIUM] = [274, 4, 2];
const MSG_NOSIGNAL = 0x4000;
const ADDRESS_SIZE = 14;

const calls = once(() => ({
  socket: libc().func('int socket(int, int, int)'),
  setsockopt: libc().func('int setsockopt(int, int, int, const void *, uint)'),
  bind: libc().func('int bind(int, const void *, uint)'),
  listen: libc().func('int listen(int, int)'),
  accept4: libc().func('int accept4(int, void *, void *, int)'),
  connect: libc().func('int connect(int, const void *, uint)'),
  getpeername: libc().func('int getpeername(int, void *, void *)'),
  send: libc().func('long send(int, const void *, size_t, int)'),
}));

function call(name: keyof ReturnType<typeof calls>, ...args: unknown[]): number {
  const result = Number(calls()[name](...args));
  if (result < 0) throw lastError(name);
  return result;
}

/** A sockaddr_l2 for an address such as 11:22:33:44:55:66. */
export function socketAddress(address: string, psm: number): Buffer {
  const bytes = Buffer.alloc(ADDRESS_SIZE);
  bytes.writeUInt16LE(AF_BLUETOOTH, 0);
  bytes.writeUInt16LE(psm, 2);
  bytes.set(Buffer.from(address.replaceAll(':', ''), 'hex').reverse(), 4);
  return bytes;
}

/** An open channel. Whoever is given one must close it. */
export interface L2capSocket {
  /** The other end's address. */
  readonly peer: string;
  /** One buffer for each message. Subscribe once, and unsubscribe before closing. Ends when the other end goes. */
  readonly messages: Observable<Buffer>;
  /** Returns false if there is no room yet. Throws if the channel is gone. */
  send(message: Uint8Array): boolean;
  close(): void;
}

function wrap(fd: number, peer: string): L2capSocket {
  let open = true;
  return {
    peer,
    messages: readDescriptor(fd, 1024),
    send(message) {
      if (!open) throw new Error('The channel is closed.');
      try {
        return call('send', fd, message, message.length, MSG_NOSIGNAL) > 0;
      } catch (error) {
        if (codeOf(error) === 'EAGAIN') return false;
        throw error;
      }
    },
    close() {
      if (open) closeSync(fd);
      open = false;
    },
  };
}

function boundSocket(adapter: string, psm: number): number {
  const fd = call('socket', AF_BLUETOOTH, SOCK_SEQPACKET | NONBLOCK_CLOEXEC, 0);
  try {
    call('bind', fd, socketAddress(adapter, psm), ADDRESS_SIZE);
    call('setsockopt', fd, SOL_BLUETOOTH, BT_SECURITY, Uint8Array.of(BT_SECURITY_MEDIUM, 0), 2);
    return fd;
  } catch (error) {
    closeSync(fd);
    throw error;
  }
}

/** On a poor link, reports should wait in our queue, which sums motion, and not in the kernel's. */
function keepBufferSmall(fd: number): void {
  calls().setsockopt(fd, SOL_SOCKET, SO_SNDBUF, Int32Array.of(4096), 4);
}

/** Emits each channel that another device opens to this adapter. Errors have a `code`, such as EADDRINUSE. */
export function listenL2cap(adapter: string, psm: number): Observable<L2capSocket> {
  return new Observable((subscriber) => {
    const fd = boundSocket(adapter, psm);
    let watcher: { close(): void } | undefined;
    subscriber.add(() => {
      watcher?.close();
      closeSync(fd);
    });
    call('listen', fd, 2);
    watcher = ffi().node.poll(fd, { readable: true }, () => {
      const from = Buffer.alloc(ADDRESS_SIZE);
      try {
        const accepted = call('accept4', fd, from, Uint32Array.of(ADDRESS_SIZE), NONBLOCK_CLOEXEC);
        keepBufferSmall(accepted);
        const peer = from
          .subarray(4, 10)
          .reverse()
          .toString('hex')
          .toUpperCase()
          .replace(/(..)(?=.)/g, '$1:');
        subscriber.next(wrap(accepted, peer));
      } catch (error) {
        if (!['EAGAIN', 'EINTR', 'ECONNABORTED'].includes(codeOf(error) ?? '')) subscriber.error(error);
      }
    });
  });
}

/** Emits a channel to another device and completes, or errors if that device refuses or is out of reach. */
export function connectL2cap(adapter: string, peer: string, psm: number): Observable<L2capSocket> {
  return new Observable((subscriber) => {
    const fd = boundSocket(adapter, 0);
    const socket = wrap(fd, peer);
    let watcher: { close(): void } | undefined;
    let given = false;
    subscriber.add(() => {
      if (given) return;
      watcher?.close();
      socket.close();
    });
    keepBufferSmall(fd);
    try {
      call('connect', fd, socketAddress(peer, psm), ADDRESS_SIZE);
    } catch (error) {
      if (codeOf(error) !== 'EINPROGRESS') throw error;
    }
    watcher = ffi().node.poll(fd, { writable: true }, () => {
      try {
        // A channel that failed to open has no peer.
        call('getpeername', fd, Buffer.alloc(ADDRESS_SIZE), Uint32Array.of(ADDRESS_SIZE));
      } catch (error) {
        return subscriber.error(error);
      }
      given = true;
      watcher?.close();
      subscriber.next(socket);
      subscriber.complete();
    });
  });
}
