import { dialBus, loadModule } from 'inroad';

interface Client {
  readonly connection: NodeJS.EventEmitter & { end(): void };
  invoke(message: object, done: (error: unknown, ...results: unknown[]) => void): void;
}

/** A name on the bus, and the path of one of its objects. */
export type Address = readonly [name: string, path: string];

/** A D-Bus connection. Calls have no time limit of their own: the helper as a whole has one. */
export class Bus {
  readonly #client: Client;
  readonly #waiting = new Set<(error: Error) => void>();
  #lost: Error | undefined;

  /** `direct` is for a connection straight to one program, with no bus between. */
  constructor(address: string, direct = false) {
    const dbus = loadModule<{ createClient(options: object): Client }>('@homebridge/dbus-native');
    this.#client = dbus.createClient({ stream: dialBus(address), authMethods: ['EXTERNAL'], direct });
    const lose = (): void => {
      this.#lost = new Error('the bus has gone');
      for (const reject of this.#waiting) reject(this.#lost);
    };
    this.#client.connection.on('error', lose).on('end', lose);
  }

  close(): void {
    this.#client.connection.end();
  }

  get isOpen(): boolean {
    return !this.#lost;
  }

  /** `method` is the interface and member, joined by a dot. Resolves to the first result. */
  call<T>([destination, path]: Address, method: string, signature?: string, ...body: unknown[]): Promise<T> {
    const dot = method.lastIndexOf('.');
    const message = { destination, path, interface: method.slice(0, dot), member: method.slice(dot + 1) };
    return new Promise((resolve, reject) => {
      if (this.#lost) return reject(this.#lost);
      this.#waiting.add(reject);
      this.#client.invoke({ ...message, ...(signature && { signature, body }) }, (error, result) => {
        this.#waiting.delete(reject);
        if (error) reject(new Error(`${message.member} failed: ${(error as Error).message ?? error}`));
        else resolve(result as T);
      });
    });
  }

  async get<T>(object: Address, owner: string, property: string): Promise<T> {
    const [, [value]] = await this.call<[unknown, [T]]>(object, `${PROPERTIES}.Get`, 'ss', owner, property);
    return value;
  }

  async set(object: Address, owner: string, property: string, value: [signature: string, value: unknown]) {
    await this.call(object, `${PROPERTIES}.Set`, 'ssv', owner, property, value);
  }

  pidOf(name: string): Promise<number> {
    const daemon: Address = ['org.freedesktop.DBus', '/org/freedesktop/DBus'];
    return this.call(daemon, 'org.freedesktop.DBus.GetConnectionUnixProcessID', 's', name);
  }
}

const PROPERTIES = 'org.freedesktop.DBus.Properties';

/** Connects on first use, and again if the bus has gone since. */
export function lastingBus(address: () => string | Promise<string>): () => Promise<Bus> {
  let bus: Bus | undefined;
  return async () => {
    if (!bus?.isOpen) bus = new Bus(await address());
    return bus;
  };
}

export const sessionBus = lastingBus(() => {
  const { DBUS_SESSION_BUS_ADDRESS, XDG_RUNTIME_DIR } = process.env;
  return DBUS_SESSION_BUS_ADDRESS || (XDG_RUNTIME_DIR ? `unix:path=${XDG_RUNTIME_DIR}/bus` : '');
});
