import {
  catchError,
  concat,
  concatMap,
  defer,
  filter,
  finalize,
  from,
  ignoreElements,
  map,
  merge,
  NEVER,
  type Observable,
  of,
  switchMap,
} from 'rxjs';
import { type Bus, connectBus, DAEMON, PROPERTIES, type Served, valueIn } from '../../../platform/linux/desktop/bus.js';
import { DeviceError, messageOf } from '../../../signals/health.js';
import { printable } from '../../../signals/text.js';
import { HID_UUID } from './sdp.js';

const BLUEZ = 'org.bluez';
const ADAPTER = 'org.bluez.Adapter1';
const OBJECTS = 'org.freedesktop.DBus.ObjectManager';
const [PROFILE_PATH, AGENT_PATH] = ['/org/inroad/hid', '/org/inroad/agent'];
const at = (path: string, name: string) => ({ destination: BLUEZ, path, interface: name });
const NO_SERVICE = 'The Bluetooth service is not running. Run "sudo systemctl start bluetooth".';

/** A device that is paired with the adapter. */
export interface Host {
  readonly address: string;
  readonly name: string;
  readonly path: string;
}

type Pairs<T> = readonly (readonly [string, T])[];
type Properties = Readonly<Record<string, unknown>> & { readonly path: string };

async function objectsWith(bus: Bus, name: string): Promise<Properties[]> {
  const [objects] = await bus.call(at('/', OBJECTS), 'GetManagedObjects');
  return (objects as Pairs<Pairs<Pairs<unknown>>>).flatMap(([path, interfaces]) => {
    const properties = new Map(interfaces).get(name);
    return properties ? [{ ...Object.fromEntries(properties.map(([key, value]) => [key, valueIn(value)])), path }] : [];
  });
}

/** An object whose methods, given by signature, all succeed and return nothing. BlueZ takes any other as a refusal. */
function agreeing(path: string, name: string, methods: Record<string, string[]>): Served {
  const entries = Object.entries(methods).map(([member, takes]) => [member, { takes, gives: [], run: () => [] }]);
  return { path, interface: name, properties: () => ({}), methods: Object.fromEntries(entries), signals: {} };
}

/** One of this computer's Bluetooth adapters, as BlueZ manages it. */
export class Adapter {
  readonly address: string;
  /** What other computers call this one. */
  readonly name: string;
  readonly #path: string;

  constructor(
    private readonly bus: Bus,
    properties: Properties,
  ) {
    [this.address, this.name, this.#path] = [
      String(properties.Address),
      printable(String(properties.Alias)),
      properties.path,
    ];
  }

  async paired(): Promise<Host[]> {
    // A device that is paired but not bonded has only a key made up for the present connection.
    return (await objectsWith(this.bus, 'org.bluez.Device1'))
      .filter((device) => device.Adapter === this.#path && device.Paired === true && device.Bonded !== false)
      .map(({ Address, Alias, path }) => ({ address: String(Address), name: printable(String(Alias)), path }));
  }

  async unpair(host: Host): Promise<void> {
    await this.bus.call(at(this.#path, ADAPTER), 'RemoveDevice', 'o', host.path);
  }

  /** The record lasts until the bus connection closes. */
  async publish(record: string): Promise<void> {
    this.bus.serve(agreeing(PROFILE_PATH, 'org.bluez.Profile1', { Release: [], RequestDisconnection: ['o'] }));
    const settings = [
      ['ServiceRecord', ['s', record]],
      ['Role', ['s', 'server']],
    ];
    await this.bus
      .call(
        at('/org/bluez', 'org.bluez.ProfileManager1'),
        'RegisterProfile',
        'osa{sv}',
        PROFILE_PATH,
        HID_UUID,
        settings,
      )
      .catch((error: unknown) => {
        throw new DeviceError(
          'failed',
          `BlueZ would not offer a keyboard (${messageOf(error)}). Close any other program that does, and start bluetoothd with --noplugin=input.`,
        );
      });
  }

  /** While subscribed to, this computer is visible and accepts any device that asks to pair. It emits nothing. */
  pairable(): Observable<never> {
    const agents = at('/org/bluez', 'org.bluez.AgentManager1');
    const set = (name: string, on: boolean): Promise<unknown> =>
      this.bus.call(at(this.#path, PROPERTIES), 'Set', 'ssv', ADAPTER, name, ['b', on]);
    const asks = { Release: [], Cancel: [], RequestAuthorization: ['o'], RequestConfirmation: ['o', 'u'] };
    return defer(() => objectsWith(this.bus, ADAPTER)).pipe(
      switchMap((adapters) => {
        const off = ['Pairable', 'Discoverable'].filter(
          (name) => !adapters.find(({ path }) => path === this.#path)?.[name],
        );
        this.bus.serve(agreeing(AGENT_PATH, 'org.bluez.Agent1', asks));
        const steps = [
          () => this.bus.call(agents, 'RegisterAgent', 'os', AGENT_PATH, 'NoInputNoOutput'),
          () => this.bus.call(agents, 'RequestDefaultAgent', 'o', AGENT_PATH),
          ...off.map((name) => () => set(name, true)),
        ];
        return concat(from(steps).pipe(concatMap((step) => step())), NEVER).pipe(
          ignoreElements(),
          finalize(() => {
            const undone = [
              ...off.map((name) => set(name, false)),
              this.bus.call(agents, 'UnregisterAgent', 'o', AGENT_PATH),
            ];
            void Promise.allSettled(undone);
          }),
        );
      }),
    );
  }
}

function chooseAdapter(adapters: Properties[], wanted: string | undefined): Properties {
  const fits = ({ path, Address }: Properties): boolean =>
    wanted === undefined || path.endsWith(`/${wanted.toLowerCase()}`) || Address === wanted.toUpperCase();
  const candidates = adapters.filter(fits).sort((a, b) => a.path.localeCompare(b.path));
  const powered = candidates.find((adapter) => adapter.Powered);
  if (powered) return powered;
  if (candidates.length > 0)
    throw new DeviceError('missing', 'Bluetooth is off. Turn it on, or run "bluetoothctl power on".');
  const which = wanted === undefined ? '' : ` ${wanted}`;
  throw new DeviceError(
    'missing',
    `There is no Bluetooth adapter${which}. Plug one in; "bluetoothctl list" shows them.`,
  );
}

/** Errors when BlueZ stops, or the adapter is unplugged or turned off. */
function departure(bus: Bus, path: string): Observable<never> {
  const turnedOff = ([name, changed]: unknown[]): boolean =>
    name === ADAPTER && valueIn(new Map(changed as Pairs<unknown>).get('Powered')) === false;
  return merge(
    bus.signals({ sender: DAEMON.destination, interface: DAEMON.interface, member: 'NameOwnerChanged' }, BLUEZ),
    bus
      .signals({ sender: BLUEZ, interface: OBJECTS, member: 'InterfacesRemoved' })
      .pipe(filter(([removed, names]) => removed === path && (names as string[]).includes(ADAPTER))),
    bus.signals({ sender: BLUEZ, path, interface: PROPERTIES, member: 'PropertiesChanged' }).pipe(filter(turnedOff)),
  ).pipe(
    map(() => {
      throw new DeviceError('missing', 'Bluetooth has stopped. Turn it on again and it will be picked up.');
    }),
  );
}

/** Emits the adapter named `wanted`, or else the first that is on. Errors with a DeviceError when it goes. */
export function openAdapter(wanted: string | undefined): Observable<Adapter> {
  return defer(() => {
    if (process.platform !== 'linux') {
      throw new DeviceError('failed', 'Only Linux can be a Bluetooth keyboard itself. Use a relaykeys dongle instead.');
    }
    return connectBus(process.env.DBUS_SYSTEM_BUS_ADDRESS || 'unix:path=/var/run/dbus/system_bus_socket');
  }).pipe(
    switchMap((bus) =>
      from(objectsWith(bus, ADAPTER)).pipe(
        map((adapters) => chooseAdapter(adapters, wanted)),
        switchMap((found) => merge(departure(bus, found.path), of(new Adapter(bus, found)))),
      ),
    ),
    catchError((error: unknown) => {
      if (error instanceof DeviceError) throw error;
      if (!/AccessDenied/.test(messageOf(error))) throw new DeviceError('missing', NO_SERVICE);
      throw new DeviceError(
        'no-permission',
        'You may not use Bluetooth. Run "sudo usermod -aG bluetooth $USER" and log in again.',
      );
    }),
  );
}
