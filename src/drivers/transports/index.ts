import { connectGatt, type GattLink, type GattSettings } from './gatt.js';
import { type HidLink, type HidSettings, openHid } from './hid.js';
import { type HttpLink, type HttpSettings, listenHttp } from './http.js';
import type { Connection } from './link.js';
import { type Address, connectTcp, listenUdp } from './network.js';
import { openSerial, type SerialLink, type SerialSettings } from './serial.js';

/** Ways to reach a device. Drivers take them from their context, so that a test can script the other end. */
export interface Transports {
  serial(settings: SerialSettings): Connection<SerialLink>;
  hid(settings: HidSettings): Connection<HidLink>;
  tcp(address: Address): Connection;
  /** Listens; each buffer is one datagram. */
  udp(address: Address): Connection;
  /** Listens for programs, and refuses web pages. */
  http(settings: HttpSettings): Connection<HttpLink>;
  /** A paired Bluetooth Low Energy device. */
  gatt(settings: GattSettings): Connection<GattLink>;
}

export const transports: Transports = {
  serial: openSerial,
  hid: openHid,
  tcp: connectTcp,
  udp: listenUdp,
  http: listenHttp,
  gatt: connectGatt,
};
