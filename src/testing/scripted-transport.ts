import { map, NEVER, Observable, Subject, type Subscriber } from 'rxjs';
import type { HidLink } from '../drivers/transports/hid.js';
import type { HidInfo } from '../drivers/transports/hid-devices.js';
import type { Transports } from '../drivers/transports/index.js';
import type { SerialLink } from '../drivers/transports/serial.js';
import { DeviceError } from '../signals/health.js';

/** Bytes from hex digits, such as `hex('AA 02 31 0A')`. */
export function hex(digits: string): Buffer {
  return Buffer.from(digits.replace(/\s+/g, ''), 'hex');
}

const unplugged = (): DeviceError => new DeviceError('missing', 'The scripted device is unplugged. Plug it in.');

/** A joystick whose report is three bytes: eight buttons, x and y. */
const JOYSTICK: HidInfo = {
  ...{ path: 'scripted', vendor: 0x1209, product: 0x0001, release: 0x0100, usagePage: 1, usage: 4, collection: 1 },
  ...{ name: 'Scripted joystick', maker: '', serial: '', port: '' },
  descriptor: hex('0501 0904 A101 0509 1901 2908 1500 2501 7501 9508 8102 0501 0930 0931 26FF00 7508 9502 8102 C0'),
};

/** Plays the device's end of whichever transport a driver opens. */
export class ScriptedTransport {
  /** What the driver has written, one entry for each write. */
  readonly written: Buffer[] = [];
  /** The settings of each attempt to open. */
  readonly opened: unknown[] = [];
  /** Called with each write, to answer it. */
  onWrite: ((bytes: Buffer) => void) | undefined;
  baud: number | undefined;
  /** What a HID driver finds, whatever it looks for. What is left out is that of a joystick with 8 buttons, x and y. */
  hid: Partial<HidInfo> = {};
  /** The HID device's feature reports, by id. */
  readonly features = new Map<number, Buffer>();

  readonly #data = new Subject<Buffer>();
  readonly #open = new Set<Subscriber<SerialLink & HidLink>>();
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

  readonly #write = (bytes: Uint8Array | string): void => {
    this.written.push(Buffer.from(bytes));
    this.onWrite?.(Buffer.from(bytes));
  };

  readonly #connect = (settings: unknown): Observable<SerialLink & HidLink> =>
    new Observable((subscriber) => {
      this.opened.push(settings);
      if (!this.#plugged) return subscriber.error(unplugged());
      this.#open.add(subscriber);
      subscriber.add(() => this.#open.delete(subscriber));
      subscriber.next({
        label: 'the scripted device',
        data: this.#data,
        info: { ...JOYSTICK, ...this.hid },
        write: this.#write,
        writeSpaced: (report, _gap, left) => {
          this.#write(report);
          left?.();
        },
        getFeature: async (id) =>
          this.features.get(id) ?? Promise.reject(new Error(`There is no feature report ${id}.`)),
        drain: async () => {},
        setBaud: async (baud) => {
          this.baud = baud;
        },
      });
    });

  readonly transports: Transports = {
    serial: this.#connect,
    hid: this.#connect,
    tcp: this.#connect,
    udp: this.#connect,
    gatt: (settings) =>
      this.#connect(settings).pipe(map((link) => ({ ...link, write: async (_, bytes) => link.write(bytes) }))),
    // It opens and closes, but no request arrives: test those with `openLive` on a free port.
    http: (settings) =>
      this.#connect(settings).pipe(
        map(({ label }) => ({ label, port: settings.port, requests: NEVER, upgrades: NEVER })),
      ),
  };
}
