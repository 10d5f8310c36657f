import { map, NEVER, Observable, Subject, type Subscriber } from 'rxjs';
import type { Transports } from '../drivers/transports/index.js';
import type { SerialLink } from '../drivers/transports/serial.js';
import { DeviceError } from '../signals/health.js';

/** Bytes from hex digits, such as `hex('AA 02 31 0A')`. */
export function hex(digits: string): Buffer {
  return Buffer.from(digits.replace(/\s+/g, ''), 'hex');
}

const unplugged = (): DeviceError => new DeviceError('missing', 'The scripted device is unplugged. Plug it in.');

/** Plays the device's end of whichever transport a driver opens. */
export class ScriptedTransport {
  /** What the driver has written, one entry for each write. */
  readonly written: Buffer[] = [];
  /** The settings of each attempt to open. */
  readonly opened: unknown[] = [];
  /** Called with each write, to answer it. */
  onWrite: ((bytes: Buffer) => void) | undefined;
  baud: number | undefined;

  readonly #data = new Subject<Buffer>();
  readonly #open = new Set<Subscriber<SerialLink>>();
  #plugged = true;

  get isOpen(): boolean {
    return this.#open.size > 0;
  }

  /** The device sends these bytes. */
  receive(bytes: Uint8Array | string): void {
    const buffer = Buffer.from(bytes);
    this.#data.next(buffer);
    // Real transports reuse their buffer, so a driver that keeps it must fail here too.
    buffer.fill(0xee);
  }

  unplug(): void {
    this.#plugged = false;
    for (const subscriber of [...this.#open]) subscriber.error(unplugged());
  }

  plugIn(): void {
    this.#plugged = true;
  }

  readonly #connect = (settings: unknown): Observable<SerialLink> =>
    new Observable((subscriber) => {
      this.opened.push(settings);
      if (!this.#plugged) return subscriber.error(unplugged());
      this.#open.add(subscriber);
      subscriber.add(() => this.#open.delete(subscriber));
      subscriber.next({
        label: 'the scripted device',
        data: this.#data,
        write: (bytes) => {
          this.written.push(Buffer.from(bytes));
          this.onWrite?.(Buffer.from(bytes));
        },
        drain: async () => {},
        setBaud: async (baud) => {
          this.baud = baud;
        },
      });
    });

  readonly transports: Transports = {
    serial: this.#connect,
    tcp: this.#connect,
    udp: this.#connect,
    // It opens and closes, but no request arrives: test those with `openLive` on a free port.
    http: (settings) =>
      this.#connect(settings).pipe(
        map(({ label }) => ({ label, port: settings.port, requests: NEVER, upgrades: NEVER })),
      ),
  };
}
