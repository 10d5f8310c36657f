import { catchError, map, type Observable, switchMap } from 'rxjs';
import { DeviceError, messageOf } from '../../signals/health.js';
import { type Bus, connectBus, DAEMON, PROPERTIES, systemBusAddress, type Target, valueIn } from './desktop/bus.js';

// The system's Bluetooth service, as its D-Bus interface shows it.

export const BLUEZ = 'org.bluez';
export const DEVICE = 'org.bluez.Device1';
export const OBJECTS = 'org.freedesktop.DBus.ObjectManager';

type Pairs<T> = readonly (readonly [string, T])[];
type Properties = Readonly<Record<string, unknown>>;
export type BluezObject = Properties & { readonly path: string };

export const at = (path: string, name: string): Target => ({ destination: BLUEZ, path, interface: name });

export const propertiesIn = (pairs: unknown): Properties =>
  Object.fromEntries((pairs as Pairs<unknown>).map(([name, variant]) => [name, valueIn(variant)]));

/** The properties of each object that has the interface `name`, with its `path`. */
export async function objectsWith(bus: Bus, name: string): Promise<BluezObject[]> {
  const [objects] = await bus.call(at('/', OBJECTS), 'GetManagedObjects');
  return (objects as Pairs<Pairs<unknown>>).flatMap(([path, interfaces]) =>
    interfaces.filter(([found]) => found === name).map(([, pairs]) => ({ ...propertiesIn(pairs), path })),
  );
}

/** The properties that have changed, each time some of an object's do. */
export const changesOf = (bus: Bus, path: string, name: string): Observable<Properties> =>
  bus
    .signals({ sender: BLUEZ, path, interface: PROPERTIES, member: 'PropertiesChanged' }, name)
    .pipe(map(([, changed]) => propertiesIn(changed)));

/** Emits when the service stops or starts. */
export const restarts = (bus: Bus): Observable<unknown> =>
  bus.signals({ sender: DAEMON.destination, interface: DAEMON.interface, member: 'NameOwnerChanged' }, BLUEZ);

/** Runs `use` on a connection of its own. Errors only with a DeviceError. */
export function withBluez<T>(use: (bus: Bus) => Observable<T>): Observable<T> {
  return connectBus(systemBusAddress(process.env)).pipe(
    switchMap(use),
    catchError((error: unknown) => {
      if (error instanceof DeviceError) throw error;
      throw messageOf(error).endsWith('AccessDenied')
        ? new DeviceError(
            'no-permission',
            'You may not use Bluetooth. Run "sudo usermod -aG bluetooth $USER" and log in again.',
          )
        : new DeviceError('missing', 'The Bluetooth service is not running. Run "sudo systemctl start bluetooth".');
    }),
  );
}
