// Tells the members of the LedWiz family apart, by their strings alone: a query could upset a genuine one.
import { hidParserOf } from '../../../platform/windows/hid.js';
import type { Found } from '../../contract.js';
import { collectionsOf, type HidInfo, identityOf, labelOf, listHidDevices } from '../../transports/hid-devices.js';

const LEDWIZ_VENDOR = 0xfafa;
const ZEBSBOARDS_VENDOR = 0x20a0;
const FIRST_PRODUCT = 0x00f0;
const UNITS = 16;
/** Older firmware knows only the LedWiz's messages. */
const FIRST_EXTENDED_RELEASE = 7;

/** The LedWiz unit number, from 1 to 16, if it has one. */
export function ledWizUnit({ vendor, product, maker }: HidInfo): number | undefined {
  const family = vendor === LEDWIZ_VENDOR || (vendor === ZEBSBOARDS_VENDOR && /zebsboards/i.test(maker));
  const unit = product - FIRST_PRODUCT + 1;
  return family && unit >= 1 && unit <= UNITS ? unit : undefined;
}

/** Its owner can give it any ids. Its keyboard and media keys are other collections, and take no commands. */
export const isPinscape = ({ name, usagePage, usage }: HidInfo): boolean =>
  /pinscape/i.test(name) && !/pico/i.test(name) && usagePage === 1 && (usage === 4 || usage === 0);

/** A release of 0 means that the system has not said, as for a device that is passed on over a network. */
export const speaksPinscape = (info: HidInfo): boolean =>
  isPinscape(info) && (info.release === 0 || info.release >= FIRST_EXTENDED_RELEASE);

function outputLength({ descriptor, collection, path }: HidInfo): number | undefined {
  if (descriptor) return collectionsOf(descriptor)[collection - 1]?.outputLength;
  const parser = process.platform === 'win32' ? hidParserOf(path) : undefined;
  return parser && parser.outputLength - 1;
}

export function isLightBoard(info: HidInfo): boolean {
  if (/pinscape/i.test(info.name)) return isPinscape(info);
  const isKeyboard = info.usagePage === 1 && info.usage === 6;
  return ledWizUnit(info) !== undefined && !isKeyboard && (outputLength(info) ?? 8) === 8;
}

/** A genuine LedWiz fires ports at random if a message comes while it still decodes the last. */
export function gapOf(info: HidInfo): number {
  if (isPinscape(info)) return 1;
  return /^lwcloneu2/i.test(info.name) || info.vendor === ZEBSBOARDS_VENDOR ? 0 : 10;
}

/** The rest of a Pinscape's serial number changes with its settings and firmware. */
export const steadySerial = (serial: string): string =>
  (/^psc[0-9a-f]{16}/i.exec(serial.trim())?.[0] ?? serial.trim()).toLowerCase();

export async function findBoards(wanted: (info: HidInfo) => boolean, withUnit: boolean): Promise<Found[]> {
  const boards = (await listHidDevices()).filter(wanted);
  return boards.map((info) => {
    const unit = withUnit ? ledWizUnit(info) : undefined;
    const bySerial = unit === undefined && boards.length > 1 && info.serial;
    const identity = bySerial ? { serial: info.serial } : identityOf(info, boards);
    return { label: labelOf(info), options: { ...(unit && { unit }), ...identity } };
  });
}
