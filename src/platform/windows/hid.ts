// Windows keeps a device's report descriptor to itself, and lends out its own parser instead.
import { once } from '../package.js';
import { GENERIC_READ_WRITE } from './device-io.js';
import { closeHandle, createFile, dll, type Handle, lastError } from './dll.js';

/** Sizes and offsets of HIDP_CAPS, HIDP_VALUE_CAPS and HIDP_DATA. HIDP_BUTTON_CAPS has the same size and shared fields. */
export const HIDP_CAPS = {
  size: 64,
  Usage: 0,
  UsagePage: 2,
  InputReportByteLength: 4,
  OutputReportByteLength: 6,
  NumberInputButtonCaps: 46,
  NumberInputValueCaps: 48,
} as const;
export const HIDP_VALUE_CAPS = {
  size: 72,
  UsagePage: 0,
  ReportID: 2,
  IsAlias: 3,
  IsRange: 12,
  IsAbsolute: 15,
  HasNull: 16,
  BitSize: 18,
  LogicalMin: 40,
  LogicalMax: 44,
  'Range.UsageMin': 56,
  'Range.UsageMax': 58,
  'Range.DataIndexMin': 68,
} as const;
export const HIDP_DATA = { size: 8, DataIndex: 0, RawValue: 4 } as const;
export const HIDP_STATUS_SUCCESS = 0x0011_0000;

const INPUT_REPORT = 0;
const SHARE_READ_AND_WRITE = 3;
const OPEN_EXISTING = 3;

const hid = dll('hid.dll');
type GetCapabilities = (type: number, list: Buffer, length: Uint16Array, preparsed: Handle) => number;

const getPreparsed = hid<(device: Handle, preparsed: [Handle]) => number>(
  'uint8_t __stdcall HidD_GetPreparsedData(intptr_t, _Out_ uintptr_t *)',
);
const freePreparsed = hid<(preparsed: Handle) => number>('uint8_t __stdcall HidD_FreePreparsedData(uintptr_t)');
const getCaps = hid<(preparsed: Handle, caps: Buffer) => number>('int32_t __stdcall HidP_GetCaps(uintptr_t, void *)');
const getButtonCaps = hid<GetCapabilities>('int32_t __stdcall HidP_GetButtonCaps(int, void *, void *, uintptr_t)');
const getValueCaps = hid<GetCapabilities>('int32_t __stdcall HidP_GetValueCaps(int, void *, void *, uintptr_t)');
const maxData = hid<(type: number, preparsed: Handle) => number>(
  'uint32_t __stdcall HidP_MaxDataListLength(int, uintptr_t)',
);
const getData = hid<
  (type: number, data: Buffer, length: Uint32Array, preparsed: Handle, report: Buffer, size: number) => number
>('int32_t __stdcall HidP_GetData(int, void *, void *, uintptr_t, void *, uint32_t)');

/** A run of buttons or values whose usages and data indexes go up together. */
export interface HidCapability {
  readonly button: boolean;
  readonly reportId: number;
  readonly page: number;
  readonly firstUsage: number;
  readonly lastUsage: number;
  readonly firstIndex: number;
  readonly bits: number;
  readonly min: number;
  readonly max: number;
  readonly relative: boolean;
  readonly hasNull: boolean;
}

export interface HidParser {
  readonly page: number;
  readonly usage: number;
  /** Both lengths count a report id, even where the device uses none. */
  readonly inputLength: number;
  readonly outputLength: number;
  readonly capabilities: readonly HidCapability[];
  /** Calls `found` for each value and each button that is on. `report` has `inputLength` bytes. False if refused. */
  read(report: Buffer, found: (dataIndex: number, raw: number) => void): boolean;
}

function capabilityOf(entry: Buffer, button: boolean): HidCapability {
  const at = HIDP_VALUE_CAPS;
  const firstUsage = entry.readUInt16LE(at['Range.UsageMin']);
  return {
    button,
    reportId: entry.readUInt8(at.ReportID),
    page: entry.readUInt16LE(at.UsagePage),
    firstUsage,
    lastUsage: entry[at.IsRange] ? entry.readUInt16LE(at['Range.UsageMax']) : firstUsage,
    firstIndex: entry.readUInt16LE(at['Range.DataIndexMin']),
    bits: button ? 1 : entry.readUInt16LE(at.BitSize),
    min: button ? 0 : entry.readInt32LE(at.LogicalMin),
    max: button ? 1 : entry.readInt32LE(at.LogicalMax),
    relative: !entry[at.IsAbsolute],
    hasNull: !button && entry[at.HasNull] !== 0,
  };
}

function capabilitiesOf(preparsed: Handle, count: number, button: boolean): HidCapability[] {
  const { size, IsAlias } = HIDP_VALUE_CAPS;
  const list = Buffer.alloc(count * size);
  const length = Uint16Array.of(count);
  const get = button ? getButtonCaps : getValueCaps;
  if (count === 0 || get(INPUT_REPORT, list, length, preparsed) !== HIDP_STATUS_SUCCESS) return [];
  return Array.from({ length: length[0] ?? 0 }, (_, i) => list.subarray(i * size, (i + 1) * size))
    .filter((entry) => !entry[IsAlias])
    .map((entry) => capabilityOf(entry, button));
}

/** The parser for the address of some preparsed data, which must outlive it. */
export function hidParserAt(preparsed: Handle): HidParser | undefined {
  const caps = Buffer.alloc(HIDP_CAPS.size);
  if (getCaps(preparsed, caps) !== HIDP_STATUS_SUCCESS) return undefined;
  const room = Math.max(1, maxData(INPUT_REPORT, preparsed));
  const data = Buffer.alloc(room * HIDP_DATA.size);
  const length = new Uint32Array(1);
  return {
    page: caps.readUInt16LE(HIDP_CAPS.UsagePage),
    usage: caps.readUInt16LE(HIDP_CAPS.Usage),
    inputLength: caps.readUInt16LE(HIDP_CAPS.InputReportByteLength),
    outputLength: caps.readUInt16LE(HIDP_CAPS.OutputReportByteLength),
    capabilities: [
      ...capabilitiesOf(preparsed, caps.readUInt16LE(HIDP_CAPS.NumberInputButtonCaps), true),
      ...capabilitiesOf(preparsed, caps.readUInt16LE(HIDP_CAPS.NumberInputValueCaps), false),
    ].sort((a, b) => a.firstIndex - b.firstIndex),
    read(report, found) {
      length[0] = room;
      if (getData(INPUT_REPORT, data, length, preparsed, report, report.length) !== HIDP_STATUS_SUCCESS) return false;
      for (let at = 0; at < length[0] * HIDP_DATA.size; at += HIDP_DATA.size) {
        found(data.readUInt16LE(at + HIDP_DATA.DataIndex), data.readUInt32LE(at + HIDP_DATA.RawValue));
      }
      return true;
    },
  };
}

const owners = once(() => new FinalizationRegistry<Handle>((preparsed) => freePreparsed(preparsed)));

/** The parser for the device at `path`, or undefined if it has gone. It asks for no access, so it disturbs nothing. */
export function hidParserOf(path: string): HidParser | undefined {
  const handle = createFile(path, 0, SHARE_READ_AND_WRITE, null, OPEN_EXISTING, 0, null);
  if (Number(handle) === -1) return undefined;
  const preparsed: [Handle] = [0];
  const got = getPreparsed(handle, preparsed);
  closeHandle(handle);
  if (!got) return undefined;
  const parser = hidParserAt(preparsed[0]);
  owners().register(parser?.read ?? {}, preparsed[0]);
  return parser;
}

/** The Windows error that opening a device to read and write gives, or 0. */
export function hidRefusal(path: string): number {
  const handle = createFile(path, GENERIC_READ_WRITE, SHARE_READ_AND_WRITE, null, OPEN_EXISTING, 0, null);
  if (Number(handle) === -1) return lastError();
  closeHandle(handle);
  return 0;
}
