import { catchError, filter, firstValueFrom, map, Observable, ReplaySubject, Subject, switchMap } from 'rxjs';
import { type Bus, connectBus, DAEMON, PROPERTIES, valueIn } from '../../platform/linux/desktop/bus.js';
import { DeviceError, messageOf } from '../../signals/health.js';
import type { GattLink, GattSettings } from './gatt.js';
import { unfamiliar, unpaired, unreachable, unwritten } from './gatt-errors.js';
import type { Connection } from './link.js';

const BLUEZ = 'org.bluez';
const DEVICE = 'org.bluez.Device1';
const CHARACTERISTIC = 'org.bluez.GattCharacteristic1';

type Pairs<T> = readonly (readonly [string, T])[];
type Properties = Readonly<Record<string, unknown>>;

const propertiesIn = (pairs: unknown): Properties =>
  Object.fromEntries((pairs as Pairs<unknown>).map(([name, variant]) => [name, valueIn(variant)]));

/** The properties of each object that has an interface, with its `path`. */
async function objectsWith(bus: Bus, wanted: string): Promise<(Properties & { path: string })[]> {
  const manager = { destination: BLUEZ, path: '/', interface: 'org.freedesktop.DBus.ObjectManager' };
  const [objects] = await bus.call(manager, 'GetManagedObjects');
  return (objects as Pairs<Pairs<unknown>>).flatMap(([path, interfaces]) =>
    interfaces.filter(([name]) => name === wanted).map(([, pairs]) => ({ ...propertiesIn(pairs), path })),
  );
}

const changesOf = (bus: Bus, path: string, name: string): Observable<Properties> =>
  bus
    .signals({ sender: BLUEZ, path, interface: PROPERTIES, member: 'PropertiesChanged' }, name)
    .pipe(map(([, changed]) => propertiesIn(changed)));

/** Only a paired device is taken by its name, which anyone nearby could give to theirs. */
async function findDevice(bus: Bus, { name, address }: GattSettings): Promise<string> {
  const fitting = (await objectsWith(bus, DEVICE)).filter((device) =>
    address ? device.Address === address.toUpperCase() : device.Name === name && device.Paired,
  );
  const device = fitting.find(({ Connected }) => Connected) ?? fitting[0];
  if (!device) throw unpaired(address ?? name);
  return device.path;
}

/** Closing leaves the device connected to the system, which may be using it as a keyboard. */
function openDevice(bus: Bus, path: string, { name, notify }: GattSettings): Connection<GattLink> {
  return new Observable((subscriber) => {
    const fail = (): void => subscriber.error(unreachable(name));
    const resolved = new ReplaySubject<void>(1);
    subscriber.add(bus.signals({ sender: DAEMON.destination, member: 'NameOwnerChanged' }, BLUEZ).subscribe(fail));
    subscriber.add(
      changesOf(bus, path, DEVICE).subscribe(({ Connected, ServicesResolved }) => {
        if (Connected === false || ServicesResolved === false) fail();
        else if (ServicesResolved) resolved.next();
      }),
    );

    async function open(): Promise<GattLink> {
      const [pairs] = await bus.call({ destination: BLUEZ, path, interface: PROPERTIES }, 'GetAll', 's', DEVICE);
      const { Connected, ServicesResolved } = propertiesIn(pairs);
      if (!Connected) await bus.call({ destination: BLUEZ, path, interface: DEVICE }, 'Connect');
      if (!ServicesResolved) await firstValueFrom(resolved);
      const own = (await objectsWith(bus, CHARACTERISTIC)).filter((found) => found.path.startsWith(`${path}/`));
      const target = (uuid: string) => {
        const found = own.find(({ UUID }) => UUID === uuid);
        if (!found) throw unfamiliar(name);
        return { destination: BLUEZ, path: found.path, interface: CHARACTERISTIC };
      };
      const data = new Subject<Buffer>();
      if (notify) {
        const values = changesOf(bus, target(notify).path, CHARACTERISTIC).pipe(
          map(({ Value }) => Value),
          filter(Buffer.isBuffer),
        );
        subscriber.add(values.subscribe((value) => data.next(value)));
        await bus.call(target(notify), 'StartNotify');
      }
      async function write(uuid: string, bytes: Buffer): Promise<void> {
        await bus
          .call(target(uuid), 'WriteValue', 'aya{sv}', bytes, [['type', ['s', 'request']]])
          .catch((error: unknown) => {
            throw unwritten(name, error);
          });
      }
      return { label: name, data, write };
    }

    open().then(
      (link) => subscriber.next(link),
      (error: unknown) => subscriber.error(error instanceof DeviceError ? error : unreachable(name)),
    );
  });
}

export function connectBlueZ(settings: GattSettings): Connection<GattLink> {
  return connectBus(process.env.DBUS_SYSTEM_BUS_ADDRESS || 'unix:path=/var/run/dbus/system_bus_socket').pipe(
    switchMap(async (bus) => ({ bus, path: await findDevice(bus, settings) })),
    switchMap(({ bus, path }) => openDevice(bus, path, settings)),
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
