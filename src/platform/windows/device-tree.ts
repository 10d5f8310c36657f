// Windows' tree of plugged-in devices.
import { dll } from './dll.js';

export const HID_INTERFACE = Buffer.from('b2551e4d6ff1cf1188cb001111000030', 'hex');

const CR_BUFFER_SMALL = 0x1a;
const CM_DRP_SERVICE = 5;
const ID_CHARACTERS = 256;
const DEEPEST = 32;

const cfgmgr = dll('cfgmgr32.dll');
const listSize = cfgmgr<(characters: number[], guid: Buffer, device: null, flags: number) => number>(
  'uint32_t __stdcall CM_Get_Device_Interface_List_SizeW(_Out_ uint32_t *, void *, void *, uint32_t)',
);
const list = cfgmgr<(guid: Buffer, device: null, text: Buffer, characters: number, flags: number) => number>(
  'uint32_t __stdcall CM_Get_Device_Interface_ListW(void *, void *, void *, uint32_t, uint32_t)',
);
const locate = cfgmgr<(node: number[], id: string, flags: number) => number>(
  'uint32_t __stdcall CM_Locate_DevNodeW(_Out_ uint32_t *, str16, uint32_t)',
);
const getParent = cfgmgr<(parent: number[], node: number, flags: number) => number>(
  'uint32_t __stdcall CM_Get_Parent(_Out_ uint32_t *, uint32_t, uint32_t)',
);
const getId = cfgmgr<(node: number, text: Buffer, characters: number, flags: number) => number>(
  'uint32_t __stdcall CM_Get_Device_IDW(uint32_t, void *, uint32_t, uint32_t)',
);
const getProperty = cfgmgr<(node: number, which: number, type: null, text: Buffer, size: number[], flags: 0) => number>(
  'uint32_t __stdcall CM_Get_DevNode_Registry_PropertyW(uint32_t, uint32_t, void *, void *, _Inout_ uint32_t *, uint32_t)',
);

/** Reads UTF-16 strings that each end with a NUL, up to the first empty one. */
export function splitStrings(bytes: Buffer): string[] {
  const strings = bytes.toString('utf16le').split('\0');
  return strings.includes('') ? strings.slice(0, strings.indexOf('')) : strings;
}

/** The paths of the present devices that offer an interface. */
export function interfacePaths(guid: Buffer): string[] {
  for (;;) {
    const characters = [0];
    if (listSize(characters, guid, null, 0) !== 0) return [];
    const text = Buffer.alloc(2 * (characters[0] ?? 0));
    const result = list(guid, null, text, text.length / 2, 0);
    // A device can arrive between the two calls.
    if (result !== CR_BUFFER_SMALL) return result === 0 ? splitStrings(text) : [];
  }
}

export interface DeviceNode {
  /** Its instance id, in capitals, such as `USB\VID_045E&PID_028E\1A2B3C4`. */
  readonly id: string;
  /** The name of its driver; may be empty. */
  readonly service: string;
}

/** The device behind an interface path, then its parent, and so on. Empty if it has gone. */
export function lineageOf(path: string): DeviceNode[] {
  const node = [0];
  const lineage: DeviceNode[] = [];
  let found = locate(node, path.slice(4).split('#').slice(0, 3).join('\\'), 0) === 0;
  while (found && lineage.length < DEEPEST) {
    const [here = 0] = node;
    const [id, service] = [Buffer.alloc(2 * ID_CHARACTERS), Buffer.alloc(2 * ID_CHARACTERS)];
    if (getId(here, id, ID_CHARACTERS, 0) !== 0) break;
    getProperty(here, CM_DRP_SERVICE, null, service, [service.length], 0);
    lineage.push({ id: splitStrings(id)[0]?.toUpperCase() ?? '', service: splitStrings(service)[0] ?? '' });
    found = getParent(node, here, 0) === 0;
  }
  return lineage;
}

/** Reads `VID_045E&PID_028E`, or Bluetooth's `VID&0002045e_PID&0b13`. */
export function idsIn(id = ''): { vendor: number; product: number } {
  const [, vendor = '', product = ''] = /vid[_&][0-9a-f]*([0-9a-f]{4})[&_]pid[_&]([0-9a-f]{4})/i.exec(id) ?? [];
  return { vendor: Number.parseInt(vendor, 16), product: Number.parseInt(product, 16) };
}
