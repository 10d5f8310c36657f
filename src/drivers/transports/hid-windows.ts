// What node-hid hides, or does at a cost, on Windows.
import { HID_INTERFACE, idsIn, interfacePaths } from '../../platform/windows/device-tree.js';
import { hidParserOf, hidRefusal } from '../../platform/windows/hid.js';
import { DeviceError } from '../../signals/health.js';
import { DESKTOP, PAGE } from '../inputs/hid/elements.js';
import { type HidInfo, type HidSelector, labelOf, listHidDevices } from './hid-devices.js';

const ERROR_ACCESS_DENIED = 5;
/** No such file, no such path, and device not connected. */
const GONE = [2, 3, 1167];
/** A device that has just arrived may not answer yet. */
const STARTING_MS = 3000;
/** HidHide can show a device again without any path changing. */
const LISTING_LASTS_MS = 10_000;

let last: { paths: string; changedAt: number; listedAt: number; devices: HidInfo[] } | undefined;

/** A listing asks every device for its names over the wire, so one is kept while nothing comes or goes. */
export async function listSparingly(): Promise<HidInfo[]> {
  const [paths, now] = [interfacePaths(HID_INTERFACE).join(), performance.now()];
  const same = last?.paths === paths ? last : undefined;
  if (same && same.listedAt - same.changedAt >= STARTING_MS && now - same.listedAt < LISTING_LASTS_MS) {
    return same.devices;
  }
  const devices = await listHidDevices();
  last = { paths, changedAt: same?.changedAt ?? now, listedAt: now, devices };
  return devices;
}

/** Where it is refused a device, node-hid opens it with no access, and then every read and write fails. */
export function ensureUsable(info: HidInfo): void {
  const error = hidRefusal(info.path);
  if (error === 0) return;
  const label = labelOf(info);
  if (GONE.includes(error)) throw new DeviceError('missing', `${label} has gone. Plug it in again.`);
  const kind =
    info.usagePage === PAGE.desktop && (['keyboard', 'mouse'] as const).find((name) => DESKTOP[name] === info.usage);
  throw new DeviceError(
    'failed',
    kind
      ? `Windows lets no program read a ${kind} such as ${label} this way. Use "type: ${kind}".`
      : `${label} did not open (Windows error ${error}). Close any program that keeps it to itself, such as DS4Windows.`,
  );
}

/** Reading a collection that has no input report fails, which would pass for an unplug. */
export const isWriteOnly = ({ path }: HidInfo): boolean => hidParserOf(path)?.inputLength === 0;

/** Whether a device that may be the wanted one is there, but left out of `listed` because we may not look at it. */
export function isHidden({ vendor, product }: HidSelector, listed: readonly HidInfo[]): boolean {
  return interfacePaths(HID_INTERFACE).some((path) => {
    const ids = idsIn(path);
    const fits = (vendor === undefined || vendor === ids.vendor) && (product === undefined || product === ids.product);
    return fits && !listed.some((info) => info.path === path) && hidRefusal(path) === ERROR_ACCESS_DENIED;
  });
}
