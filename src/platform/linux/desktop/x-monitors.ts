import { hasArea, type Monitor } from '../../screens.js';
import type { XClient } from './x-client.js';

const CORE = { changeAttributes: 2, geometry: 14, extension: 98 };
const RANDR = { queryVersion: 0, getMonitors: 42 };
const SET_EVENT_MASK = 0x800;
const STRUCTURE_NOTIFY = 0x20000;

export const CONFIGURE_NOTIFY = 22;

/** An extension's opcode, or 0 if the server lacks it. */
export const extensionOf = async (client: XClient, name: string): Promise<number> =>
  (await client.ask(CORE.extension, 0, [name.length], name))?.[9] ?? 0;

/**
 * Gives a function that reads the monitors. From now on the root window gets CONFIGURE_NOTIFY whenever they change,
 * and the events of `mask` too.
 */
export async function watchMonitors(client: XClient, mask = 0): Promise<() => Promise<Monitor[]>> {
  const randr = await extensionOf(client, 'RANDR');
  if (randr) void client.ask(randr, RANDR.queryVersion, [1, 5]);
  client.tell(CORE.changeAttributes, [client.root, SET_EVENT_MASK, STRUCTURE_NOTIFY | mask]);
  const areaAt = (bytes: Buffer, at: number, primary: boolean): Monitor => ({
    left: bytes.readInt16LE(at),
    top: bytes.readInt16LE(at + 2),
    width: bytes.readUInt16LE(at + 4),
    height: bytes.readUInt16LE(at + 6),
    primary,
  });
  return async () => {
    const reply = randr ? await client.ask(randr, RANDR.getMonitors, [client.root, 1]) : undefined;
    const found: Monitor[] = [];
    for (let at = 32; reply && at + 24 <= reply.length; at += 24 + 4 * reply.readUInt16LE(at + 6)) {
      found.push(areaAt(reply, at + 8, reply[at + 4] === 1));
    }
    if (found.some(hasArea)) return found.filter(hasArea);
    const root = await client.ask(CORE.geometry, 0, [client.root]);
    return root ? [areaAt(root, 12, true)].filter(hasArea) : [];
  };
}
