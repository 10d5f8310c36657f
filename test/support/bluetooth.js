// Virtual Bluetooth adapters under the real BlueZ, and computers on them. For the guest, with hci_vhci loaded.
import { spawn } from 'node:child_process';
import { closeSync, existsSync, mkdirSync, readFileSync, readSync, writeSync } from 'node:fs';
import koffi from 'koffi';
import { expect, onTestFinished } from 'vitest';
import { connectBus, PROPERTIES, valueIn } from '../../src/platform/linux/desktop/bus.ts';
import { spaced } from './output-events.js';
import { eventually } from './system.js';

const SOCKET = '/run/dbus/system_bus_socket';
export const SYSTEM_BUS = `unix:path=${SOCKET}`;
const libc = koffi.load('libc.so.6');
const c = Object.fromEntries(
  Object.entries({
    socket: 'int, int, int',
    bind: 'int, void *, int',
    connect: 'int, void *, int',
    listen: 'int, int',
    accept4: 'int, void *, void *, int',
    poll: 'void *, long, int',
    setsockopt: 'int, int, int, void *, int',
  }).map(([name, types]) => [name, libc.func(`int ${name}(${types})`)]),
);

function start(program, ...args) {
  const child = spawn(program, args, { stdio: 'ignore' });
  const exited = new Promise((resolve) => child.on('exit', resolve));
  const stop = () => child.kill('SIGKILL') && exited;
  onTestFinished(stop);
  return stop;
}

const sockaddr = (address, psm) =>
  Buffer.from([31, 0, psm, 0, ...Buffer.from(address.split(':').reverse().join(''), 'hex'), 0, 0, 0, 0]);

function socketOn(address, psm, encrypted = true) {
  const fd = c.socket(31, 5 | 0o4000 | 0o2000000, 0);
  expect(c.bind(fd, sockaddr(address, psm), 14)).toBe(0);
  if (encrypted) c.setsockopt(fd, 274, 4, Buffer.of(2, 0), 2);
  return fd;
}

/** `read()` gives every message so far, in hex, and then 'closed'. */
function channel(fd) {
  const messages = [];
  const buffer = Buffer.alloc(1024);
  return {
    write: (bytes) => writeSync(fd, bytes),
    close: () => closeSync(fd),
    read() {
      // A hang-up is reported once ahead of the messages that came before it, and again after them.
      for (let ends = 0; messages.at(-1) !== 'closed'; ) {
        let length = 0;
        try {
          length = readSync(fd, buffer);
        } catch (error) {
          if (error.code === 'EAGAIN') break;
        }
        if (length > 0) messages.push(spaced(buffer.subarray(0, length)));
        else if (++ends === 2) messages.push('closed');
      }
      return messages;
    },
  };
}

function computer(bus, index, address) {
  const path = `/org/bluez/hci${index}`;
  const call = (at, name, ...rest) => bus.call({ destination: 'org.bluez', path: at, interface: name }, ...rest);
  const devicePath = (other) => `${path}/dev_${other.address.replaceAll(':', '_')}`;
  const get = async (at, name, property) => valueIn((await call(at, PROPERTIES, 'Get', 'ss', name, property))[0]);
  async function open(other, psm, encrypted) {
    const fd = socketOn(address, 0, encrypted);
    c.connect(fd, sockaddr(other.address, psm), 14);
    const POLLOUT = 4;
    await eventually(() => expect(c.poll(Int32Array.of(fd, POLLOUT), 1, 0)).toBe(1));
    return channel(fd);
  }
  return {
    address,
    get: (property) => get(path, 'org.bluez.Adapter1', property),
    set: (property, value) => call(path, PROPERTIES, 'Set', 'ssv', 'org.bluez.Adapter1', property, value),
    sees: (other, property) => get(devicePath(other), 'org.bluez.Device1', property),
    async pairWith(other) {
      await call(path, 'org.bluez.Adapter1', 'StartDiscovery');
      await eventually(() => this.sees(other, 'Address'));
      await call(path, 'org.bluez.Adapter1', 'StopDiscovery');
      await call(devicePath(other), 'org.bluez.Device1', 'Pair');
    },
    /** The service records that BlueZ read from the other adapter, in hex. */
    recordsOf: (other) => readFileSync(`/var/lib/bluetooth/${address}/cache/${other.address}`, 'utf8'),
    /** Opens the control channel, then the interrupt channel. */
    call: async (other, encrypted) => ({
      control: await open(other, 17, encrypted),
      interrupt: await open(other, 19, encrypted),
    }),
    /**
     * Keeps the radio link up, through a channel to the other's service directory. btvirt delivers data only if both
     * ends have given a link the same number, so an adapter's second link must be its peer's second too.
     */
    holdLink: async (other) => expect((await open(other, 1, false)).read()).toEqual([]),
    /** Listens from now on. The function returned waits for a call. */
    listen() {
      const listeners = [17, 19].map((psm) => socketOn(address, psm));
      for (const fd of listeners) c.listen(fd, 2);
      const accept = (fd) =>
        eventually(() => {
          const accepted = c.accept4(fd, null, null, 0o4000 | 0o2000000);
          expect(accepted >= 0, 'nobody has called').toBe(true);
          return channel(accepted);
        });
      return async () => ({ control: await accept(listeners[0]), interrupt: await accept(listeners[1]) });
    },
  };
}

/** Starts a system bus, BlueZ and an adapter for each name. `restart(...flags)` starts BlueZ anew. */
export async function startBluetooth(names) {
  mkdirSync('/run/dbus', { recursive: true });
  start('dbus-daemon', '--system', '--nofork', '--nopidfile', '--nosyslog');
  start('btvirt', `-l${names.length}`, '-B');
  await eventually(() =>
    expect(existsSync(SOCKET) && existsSync(`/sys/class/bluetooth/hci${names.length - 1}`)).toBe(true),
  );
  const bus = await new Promise((next, error) => connectBus(SYSTEM_BUS).subscribe({ next, error }));
  let stop;
  async function restart(...flags) {
    await stop?.();
    stop = start('/usr/libexec/bluetooth/bluetoothd', '--nodetach', ...flags);
    const computers = [];
    for (const [index, name] of names.entries()) {
      const made = computer(bus, index, await eventually(() => computer(bus, index).get('Address')));
      await eventually(() => made.set('Powered', ['b', true]));
      await made.set('Alias', ['s', name]);
      computers.push(made);
    }
    return computers;
  }
  return { restart };
}
