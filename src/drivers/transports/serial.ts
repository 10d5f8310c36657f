import { NEVER, Observable, Subject, Subscription, startWith, switchMap } from 'rxjs';
import { readDescriptor, writeDescriptor } from '../../platform/linux/descriptor.js';
import { type Echo, echo } from '../../platform/linux/echo.js';
import { askForLowLatency, speedOf } from '../../platform/linux/tty.js';
import { prepareComPort } from '../../platform/windows/com-port.js';
import { codeOf, DeviceError, messageOf } from '../../signals/health.js';
import type { Connection, Link } from './link.js';
import { findSerialPorts, serialBinding } from './serial-ports.js';

export interface SerialSettings {
  /** The user's `port` option. */
  readonly port: string | undefined;
  /** `vendor` or `vendor:product` ids to search for when there is no `port`. */
  readonly usbIds?: readonly string[];
  readonly baud: number;
  readonly parity?: 'none' | 'even' | 'odd';
  readonly stopBits?: 1 | 2;
}

export interface SerialLink extends Link {
  /** Changes speed once what was written has left. */
  setBaud(baud: number): Promise<void>;
  /** What to tell the player if nothing is heard, when the adapter has not taken the speed that it was opened with. */
  readonly wrongSpeed?: string;
}

type Port = Awaited<ReturnType<Awaited<ReturnType<typeof serialBinding>>['open']>>;

/** A device that takes nothing for this many bytes is not listening. */
const BACKLOG_LIMIT = 64 * 1024;

function openError(path: string, error: unknown): DeviceError {
  const reason = messageOf(error);
  if (/no such|not found|not exist|code (2|3)\b/i.test(reason)) {
    return new DeviceError('missing', `${path} is not there. Plug the device in; "inroad devices" lists the ports.`);
  }
  if (/permission denied/i.test(reason)) {
    return new DeviceError(
      'no-permission',
      `You may not open ${path}. Run "sudo usermod -aG dialout $USER" (on Arch, uucp for dialout) and log in again.`,
    );
  }
  if (/lock|busy|access denied/i.test(reason)) {
    return new DeviceError('failed', `Another program has ${path} open. Close it: a serial monitor is the usual one.`, {
      busy: true,
    });
  }
  return new DeviceError('failed', `${path} did not open (${reason}). Check "port:" and "baud:" in the profile.`);
}

async function openPort(settings: SerialSettings): Promise<{ port: Port; path: string }> {
  const { baud: baudRate, parity = 'none', stopBits = 1 } = settings;
  let failure: DeviceError | undefined;
  // Of two identical devices, the first may already be taken by another role.
  for (const path of await findSerialPorts(settings.port, settings.usbIds)) {
    try {
      const port = await (await serialBinding()).open({ path, baudRate, parity, stopBits });
      if (process.platform === 'win32') await prepareComPort(port);
      // Bytes from before the port was opened are stale presses.
      await port.flush().catch(() => {});
      const fd = descriptorOf(port);
      if (fd !== undefined) await askForLowLatency(fd);
      return { port, path };
    } catch (error) {
      failure ??= error instanceof DeviceError ? error : openError(path, error);
    }
  }
  throw failure;
}

function descriptorOf(port: Port): number | undefined {
  return process.platform === 'linux' && 'fd' in port && typeof port.fd === 'number' ? port.fd : undefined;
}

/** Serial lines tolerate a difference of about this much. */
const SPEED_TOLERANCE = 0.04;

/** No reason to refuse the port: some USB devices have no speed at all, and report any. */
function wrongSpeedOf(port: Port, path: string, baud: number): string | undefined {
  const fd = descriptorOf(port);
  const actual = (fd !== undefined && speedOf(fd)) || baud;
  if (Math.abs(actual - baud) <= baud * SPEED_TOLERANCE) return undefined;
  return `The adapter on ${path} cannot do ${baud} baud, and runs at ${actual}. Use one that can, such as an FT232R or a CP2102N.`;
}

function read(port: Port): Observable<Buffer> {
  const fd = descriptorOf(port);
  if (fd !== undefined) return readDescriptor(fd);
  return new Observable((subscriber) => {
    const buffer = Buffer.alloc(4096);
    (async () => {
      while (!subscriber.closed) {
        const { bytesRead } = await port.read(buffer, 0, buffer.length);
        subscriber.next(buffer.subarray(0, bytesRead));
      }
    })().catch((error: unknown) => subscriber.error(error));
  });
}

/** Writes in order: at once where the system allows it, otherwise through the thread pool. */
function writer(port: Port, fail: () => void): { write(bytes: Uint8Array | string): void; written(): Promise<void> } {
  let tail = Promise.resolve();
  let backlog = 0;
  const fd = descriptorOf(port);

  function writeNow(bytes: Uint8Array): number {
    try {
      return fd === undefined ? 0 : writeDescriptor(fd, bytes, bytes.length);
    } catch (error) {
      if (codeOf(error) === 'EAGAIN') return 0;
      throw error;
    }
  }

  // On Linux, serialport's own writing would go through the thread pool even when the port has room.
  async function writeLater(bytes: Buffer): Promise<void> {
    if (fd === undefined) return port.write(bytes);
    for (let rest = bytes; rest.length > 0 && port.isOpen; ) {
      rest = rest.subarray(writeNow(rest));
      if (rest.length > 0) await new Promise((resolve) => setTimeout(resolve, 5));
    }
  }

  return {
    written: () => tail,
    write(data) {
      if (!port.isOpen) return;
      const whole = data instanceof Uint8Array ? data : Buffer.from(data);
      let written = 0;
      try {
        if (backlog === 0) written = writeNow(whole);
      } catch {
        return queueMicrotask(fail);
      }
      if (written === whole.length) return;
      // A copy, since the caller may use its buffer again.
      const bytes = Buffer.from(whole.subarray(written));
      if (backlog > BACKLOG_LIMIT) return queueMicrotask(fail);
      backlog += bytes.length;
      tail = tail
        .then(() => writeLater(bytes))
        .catch(fail)
        .finally(() => {
          backlog -= bytes.length;
        });
    },
  };
}

/** Ports that are still closing. Opening waits for them, since a port can be open only once. */
const closing = new Set<Promise<unknown>>();

function close(port: Port, written: () => Promise<void>): void {
  const grace = new Promise((resolve) => setTimeout(resolve, 250).unref());
  // The first step is deferred, so that a session's own teardown can still write its last words.
  const closed: Promise<unknown> = Promise.resolve()
    .then(() => Promise.race([written(), grace]))
    .then(() => port.close())
    .catch(() => {})
    .finally(() => closing.delete(closed));
  closing.add(closed);
}

/** The port is read until `teardown`, and then closed. */
function linkOf(port: Port, label: string, teardown: Subscription, fail: () => void): SerialLink {
  const { write, written } = writer(port, fail);
  const drain = (): Promise<void> => written().then(() => port.drain().catch(() => {}));
  const data = new Subject<Buffer>();
  if (!teardown.closed)
    teardown.add(read(port).subscribe({ next: (chunk) => data.next(chunk), error: fail, complete: fail }));
  teardown.add(() => close(port, written));
  const setBaud = (baudRate: number): Promise<void> => drain().then(() => port.update({ baudRate }));
  return { label, data, write, drain, setBaud };
}

export function openSerial(settings: SerialSettings): Connection<SerialLink> {
  return new Observable((subscriber) => {
    const teardown = new Subscription();
    Promise.all(closing)
      .then(() => openPort(settings))
      .then(({ port, path }) => {
        const fail = (): void =>
          subscriber.error(new DeviceError('missing', `${path} was unplugged. Plug it in again.`));
        const link = linkOf(port, path, teardown, fail);
        subscriber.next({ ...link, wrongSpeed: wrongSpeedOf(port, path, settings.baud) });
      })
      .catch((error: unknown) => subscriber.error(error));
    return teardown;
  });
}

/** For a rehearsal: a link that reads back what is written to it, by a real port's own way where it can. */
export function echoSerial(): Connection<SerialLink> {
  const done = async (): Promise<void> => {};
  if (process.platform !== 'linux') {
    const data = new Subject<Buffer>();
    const write = (bytes: Uint8Array | string): void => data.next(Buffer.from(bytes));
    return NEVER.pipe(startWith({ label: '', data, write, drain: done, setBaud: done }));
  }
  const linkTo = ({ fd }: Echo): Connection<SerialLink> =>
    new Observable((subscriber) => {
      const port = { fd, isOpen: true, drain: done, update: done, close: done };
      subscriber.add(() => {
        port.isOpen = false;
      });
      const fail = (): void => subscriber.complete();
      subscriber.next({ ...linkOf(port as unknown as Port, '', subscriber, fail), wrongSpeed: undefined });
    });
  return echo.pipe(switchMap(linkTo));
}
