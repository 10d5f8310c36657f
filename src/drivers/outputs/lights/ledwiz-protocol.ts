// The messages of a LedWiz and of its clones. Each is 8 bytes, and nothing is acknowledged.
import type { Frame, LightWire } from './bank.js';
import { FULL } from './port.js';

export const LEDWIZ_PORTS = 32;
export const SBA = 0x40;
/** The highest steady value. A PBA has no header, so a larger first byte could be read as a command. */
export const LEDWIZ_FULL = 48;
const FLASH_SPEED = 2;

export function message(...bytes: readonly number[]): Uint8Array {
  const whole = new Uint8Array(8);
  whole.set(bytes);
  return whole;
}

/** The value, from 1 to 48, for a power above 0. */
export const ledWizValue = (power: number): number =>
  Math.max(1, Math.min(LEDWIZ_FULL, Math.round((power * LEDWIZ_FULL) / FULL)));

/** Sets all 32 switches, and points the next PBA at ports 1 to 8. */
function sba(on: readonly boolean[]): Uint8Array {
  const byte = (first: number): number =>
    on.slice(first, first + 8).reduce((sum, bit, i) => sum + (bit ? 1 << i : 0), 0);
  return message(SBA, byte(0), byte(8), byte(16), byte(24), FLASH_SPEED);
}

const pbas = (values: readonly number[]): Uint8Array[] =>
  [0, 8, 16, 24].map((first) => message(...values.slice(first, first + 8)));

const differ = <T>(a: readonly T[], b: readonly T[]): boolean => a.some((value, i) => value !== b[i]);

/**
 * A port shows its value while its switch is on. `ready` is the power that each port will most likely want next: a
 * port that is off is left with that value, so that it comes on with one message rather than six.
 */
export function ledWizCodec(ready: Frame): Pick<LightWire, 'encode' | 'encodeOff'> {
  let switches: readonly boolean[] | undefined;
  let values: readonly number[] = [];

  function encode(frame: Frame, afresh: boolean): Uint8Array[] {
    const on = frame.map((power) => power > 0);
    const wanted = frame.map((power, i) => ledWizValue(power || (ready[i] ?? FULL)));
    const before = switches ?? on;
    // A port whose value is about to change waits for it, or it would flash at its old one.
    const early = on.map((is, i) => is && (before[i] === true || wanted[i] === values[i]));
    const rewrite = afresh || differ(wanted, values);
    switches = on;
    values = wanted;
    if (!rewrite) return differ(on, before) ? [sba(on)] : [];
    return [sba(early), ...pbas(wanted), ...(differ(on, early) ? [sba(on)] : [])];
  }

  function encodeOff(frame: Frame): Uint8Array[] {
    const on = frame.map((power) => power > 0);
    return on.includes(true) ? [sba(on), ...pbas(frame.map(() => LEDWIZ_FULL))] : [sba(on)];
  }

  return { encode, encodeOff };
}
