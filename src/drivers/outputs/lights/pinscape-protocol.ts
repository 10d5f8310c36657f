// What the Pinscape Controller adds to the LedWiz's messages, and the reports that it sends.
import type { Frame, LightWire } from './bank.js';
import { LEDWIZ_FULL, message, SBA } from './ledwiz-protocol.js';

export const PINSCAPE_PORTS = 128;

const CONTROL = 0x41;
/** Every control command that is ever sent. None of them changes the board's configuration or its flash. */
const COMMAND = {
  queryConfiguration: 0x04,
  allOff: 0x05,
  nightMode: 0x08,
  queryVariable: 0x09,
  recenter: 0x0e,
  irFirstHalf: 0x0f,
  irSecondHalf: 0x10,
  irSlot: 0x11,
} as const;
const FIRST_BANK = 200;
const BANK_SIZE = 7;
const BANKS = Math.ceil(PINSCAPE_PORTS / BANK_SIZE);
const VARIABLE = { joystick: 3, port: 255 } as const;

/** The last gate before the wire: a list of what may be sent, since much else rewrites a board for good. */
export function isHarmless(bytes: Uint8Array, pinscape: boolean): boolean {
  const [first = 0, second = 0] = bytes;
  if (bytes.length !== 8) return false;
  if (first === SBA || bytes.every((value) => value <= LEDWIZ_FULL)) return true;
  if (!pinscape) return false;
  if (first === CONTROL) return Object.values<number>(COMMAND).includes(second);
  return first >= FIRST_BANK && first < FIRST_BANK + BANKS;
}

export const allOffMessage = (): Uint8Array => message(CONTROL, COMMAND.allOff);

/** Uses the 8-bit level messages alone: an SBA would coarsen or turn off what they have set. */
export function pinscapeCodec(): Pick<LightWire, 'encode' | 'encodeOff'> {
  let shown: Frame | undefined;
  /** The banks that this connection has written. Another program may be using the others. */
  const used = new Set<number>();
  const banks = Array.from({ length: BANKS }, (_, bank) => bank);
  const levels = (frame: Frame, bank: number): Frame => frame.slice(bank * BANK_SIZE, (bank + 1) * BANK_SIZE);
  const bankMessage = (frame: Frame, bank: number): Uint8Array => message(FIRST_BANK + bank, ...levels(frame, bank));

  // The all-off command would turn an inverted port on.
  const encodeOff = (frame: Frame): Uint8Array[] =>
    frame.some(Boolean) ? banks.map((bank) => bankMessage(frame, bank)) : [allOffMessage()];

  function encode(frame: Frame, afresh: boolean): Uint8Array[] {
    const before = shown;
    shown = frame;
    if (!before) return encodeOff(frame);
    const changed = new Set<number>();
    for (let i = 0; i < frame.length; i++) if (frame[i] !== before[i]) changed.add(Math.floor(i / BANK_SIZE));
    for (const bank of changed) used.add(bank);
    return [...(afresh ? used : changed)].map((bank) => bankMessage(frame, bank));
  }

  return { encode, encodeOff };
}

export const nightModeMessage = (on: boolean): Uint8Array => message(CONTROL, COMMAND.nightMode, on ? 1 : 0);
export const recenterMessage = (): Uint8Array => message(CONTROL, COMMAND.recenter);
export const irSlotMessage = (slot: number): Uint8Array => message(CONTROL, COMMAND.irSlot, slot);

/** In the order of their ids, from 1. Id 24 is not assigned. */
export const IR_PROTOCOLS = [
  ...'nec32 nec32x nec48 rc5 rc6 kaseikyo48 kaseikyo56 denon_k fujitsu48 fujitsu56 jvc48 jvc56'.split(' '),
  ...'mitsubishi_k panasonic48 panasonic56 sharp_k teac_k denon pioneer samsung20 samsung36 sony8 sony12'.split(' '),
  '',
  ...'sony15 sony20 ortek_mce lutron tcl_roku'.split(' '),
];

export function irCodeMessages(protocol: number, code: bigint, dittos: boolean): Uint8Array[] {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(code);
  return [
    message(CONTROL, COMMAND.irFirstHalf, protocol, dittos ? 2 : 0, ...bytes.subarray(0, 4)),
    message(CONTROL, COMMAND.irSecondHalf, ...bytes.subarray(4)),
  ];
}

/** What a board has said of itself. */
export interface Setup {
  unit?: number;
  portCount?: number;
  axisFormat?: number;
  readonly ports: Map<number, { digital: boolean; activeLow: boolean; gamma: boolean }>;
}

export interface Query {
  readonly message: Uint8Array;
  /** Notes the answer in `setup` and returns true, if this report is the answer. */
  read(report: Buffer, setup: Setup): boolean;
}

function query(sent: Uint8Array, start: readonly number[], note: (reply: Buffer, setup: Setup) => void): Query {
  return {
    message: sent,
    read(report, setup) {
      const answers = report.length >= 14 && start.every((byte, i) => report[i] === byte);
      if (answers) note(report, setup);
      return answers;
    },
  };
}

export const configurationQuery = (): Query =>
  query(message(CONTROL, COMMAND.queryConfiguration), [0x00, 0x88], (reply, setup) => {
    setup.portCount = reply.readUInt16LE(2);
    setup.unit = reply.readUInt8(4) + 1;
  });

export const axisFormatQuery = (): Query =>
  query(message(CONTROL, COMMAND.queryVariable, VARIABLE.joystick), [0x00, 0x98, VARIABLE.joystick], (reply, setup) => {
    setup.axisFormat = reply.readUInt8(4);
  });

/** A plain pin, and a 74HC595 shift register. */
const DIGITAL_PORT_TYPES = [2, 4];

export const portQuery = (port: number): Query =>
  query(
    message(CONTROL, COMMAND.queryVariable, VARIABLE.port, port),
    [0x00, 0x98, VARIABLE.port, port],
    (reply, setup) => {
      const flags = reply.readUInt8(6);
      const digital = DIGITAL_PORT_TYPES.includes(reply.readUInt8(4));
      setup.ports.set(port, { digital, activeLow: (flags & 0x01) !== 0, gamma: (flags & 0x04) !== 0 });
    },
  );

/** Drops the report id 0 that a raw read on Windows puts first. */
export const withoutId = (report: Buffer): Buffer =>
  report.length === 15 || report.length === 23 ? report.subarray(1) : report;

/**
 * Replies come in among the joystick's reports, also those to other programs' queries, and would read as presses.
 * They have bit 7 of byte 1 set. Bytes 2 and 3 being zero also keeps out most of a raw plunger stream.
 */
export const isJoystickReport = (report: Buffer): boolean =>
  (report.length === 14 || report.length === 22) && report.readUIntLE(1, 3) === 0;

export const isNight = (report: Buffer): boolean => (report.readUInt8(0) & 0x02) !== 0;
