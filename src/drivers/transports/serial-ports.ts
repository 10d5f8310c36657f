import type { autoDetect } from '@serialport/bindings-cpp';
import { Type } from '@sinclair/typebox';
import { loadInSteps, once } from '../../platform/package.js';
import { DeviceError } from '../../signals/health.js';

/** `port` and `baud`, to spread into a driver's options. */
export const serialOptions = {
  port: Type.Optional(
    Type.String({
      description:
        'COM4, a path such as /dev/ttyUSB0, or a USB id to search for: 2341:0043 or 2341:0043:SERIALNUMBER. auto is the only USB serial port that there is.',
    }),
  ),
  baud: Type.Optional(Type.Integer({ minimum: 50, maximum: 4_000_000, description: 'The line speed.' })),
};

/** Opening a port restarts an Arduino. Its boot loader takes up to two seconds, and the PiGRRL Switch sketch five more. */
export const boardStarting = (label: string): { within: number; message: string } => ({
  within: 8000,
  message: `${label} is open. Waiting for the board to start, which can take a few seconds.`,
});

export interface SerialPortInfo {
  readonly path: string;
  /** `vendor:product`, with `:serial` if the device has a serial number. */
  readonly usbId?: string;
  readonly maker?: string;
}

/** serialport's own layer below its streams, which would add a third of a millisecond. */
export const serialBinding = once(async () =>
  (await loadInSteps<{ autoDetect: typeof autoDetect }>('@serialport/bindings-cpp')).autoDetect(),
);

export async function listSerialPorts(): Promise<SerialPortInfo[]> {
  // Listing fails where udevadm is absent, as in containers. Ports can still be opened by path there.
  const ports = await (await serialBinding()).list().catch(() => []);
  return ports
    .filter((port) => port.vendorId || !port.path.startsWith('/dev/ttyS'))
    .map(({ path, vendorId, productId, serialNumber, manufacturer }) => ({
      path,
      usbId: vendorId && [vendorId, productId, serialNumber].filter(Boolean).join(':').toLowerCase(),
      maker: manufacturer,
    }));
}

const USB_ID = /^[0-9a-f]{4}:[0-9a-f]{4}(:.+)?$/i;

/** It never guesses between two, since opening a port restarts many boards. Throws a DeviceError. */
export function onlyUsbPort(ports: readonly SerialPortInfo[]): string {
  const [only, ...others] = ports.filter(({ usbId }) => usbId).map(({ path }) => path);
  if (only === undefined) throw new DeviceError('missing', 'No USB serial device is plugged in. Plug it in.');
  if (others.length === 0) return only;
  throw new DeviceError(
    'missing',
    `Several serial devices are plugged in: ${[only, ...others].join(', ')}. Put yours after "port:" in the profile.`,
  );
}

/** The paths that a `port` option could mean, best first. With no option, those that match the driver's own ids. */
export async function findSerialPorts(port: string | undefined, usbIds: readonly string[] = []): Promise<string[]> {
  if (port?.toLowerCase() === 'auto') return [onlyUsbPort(await listSerialPorts())];
  if (port !== undefined && !USB_ID.test(port)) return [/^com\d+$/i.test(port) ? port.toUpperCase() : port];
  const wanted = (port === undefined ? usbIds : [port]).map((id) => `${id.toLowerCase()}:`);
  if (wanted.length === 0) {
    throw new DeviceError('missing', 'No serial port is named. Run "inroad devices", then add "port:" to the profile.');
  }
  const ports = await listSerialPorts();
  const paths = wanted.flatMap((id) => ports.filter(({ usbId }) => `${usbId}:`.startsWith(id)).map(({ path }) => path));
  if (paths.length > 0) return [...new Set(paths)];
  const ids = port ?? usbIds.join(' or ');
  throw new DeviceError('missing', `No serial device has the USB id ${ids}. Plug it in; "inroad devices" lists ports.`);
}
