import { Mistake, type Place, type Problems, quote } from './problems.js';
import { canonical } from './tree.js';

const NUMBER = /^[-+]?(\d+([.,]\d*)?|[.,]\d+)$/;
const UNITS: Readonly<Record<string, number>> = { ms: 1, s: 1000, min: 60_000 };
const LONGEST_MS = 24 * 3_600_000;

/** Accepts a decimal comma and a typographic minus. */
export function parseNumber(text: string): number | undefined {
  const plain = text.trim().replace(/^[−–]/, '-');
  return NUMBER.test(plain) ? Number(plain.replace(',', '.')) : undefined;
}

/** Warns of a number such as `1,200` or `1.000ms`, which is read as a fraction but may mean thousands. */
export function doubtThousands(text: string, place: Place, problems: Problems, most = Number.POSITIVE_INFINITY): void {
  const [, whole, rest, unit = ''] = /^([-+]?[1-9]\d{0,2})[.,](\d{3}) ?(ms)?$/i.exec(text.trim()) ?? [];
  if (whole === undefined || Math.abs(Number(whole + rest)) >= most) return;
  const read = `${Number(`${whole}.${rest}`)}${unit}`;
  const thousands = `${whole}${rest}${unit}`;
  problems.warn(place, `${text} is read as ${read}, not as ${thousands}`, `if you mean ${thousands}, write it so.`);
}

/** Milliseconds. */
export function readDuration(text: string, { never = false, positive = false } = {}): number {
  const plain = text.trim().toLowerCase();
  if (never && plain === 'never') return Number.POSITIVE_INFINITY;
  const unit = /(ms|s|min)$/.exec(plain)?.[0] ?? '';
  const amount = parseNumber(plain.slice(0, plain.length - unit.length));
  if (amount === undefined || amount < 0) {
    const cause = plain === '' ? 'The duration is missing' : `${quote(text)} is not a duration`;
    throw new Mistake(cause, `write it like 500ms or 0.5s${never ? ', or never' : ''}.`);
  }
  if (unit === '' && amount !== 0) {
    throw new Mistake(`${amount} has no unit`, `write ${amount}ms for milliseconds, or ${amount}s for seconds.`);
  }
  if (/^[1-9]\d{0,2},\d{3} ?ms$/.test(plain)) {
    throw new Mistake(`The comma in ${text} could mean thousands or a fraction`, 'leave it out, or use a point.');
  }
  const ms = Math.round(amount * (UNITS[unit] ?? 1) * 1000) / 1000;
  if (positive && ms < 1) throw new Mistake(`${text} is too short`, 'use 1ms or more.');
  if (ms > LONGEST_MS) throw new Mistake(`${quote(text)} is over the limit of 24 hours`, 'use a shorter time.');
  return ms;
}

export function readDistance(text: string): number {
  const distance = parseNumber(text);
  if (distance !== undefined && distance >= 0 && distance <= 1) return distance;
  throw new Mistake(`${quote(text)} is not a distance`, 'give a number from 0, at rest, to 1, all the way.');
}

export function formatDuration(ms: number): string {
  if (!Number.isFinite(ms)) return 'never';
  return ms >= 1000 && ms % 100 === 0 ? `${ms / 1000}s` : `${ms}ms`;
}

export function readName(text: string): string {
  const name = canonical(text);
  if (/^\w+\.\w/.test(name))
    throw new Mistake(
      `"${quote(text)}" cannot be a name`,
      'leave out the dot. If this is a binding, indent it under its layer or "bindings:".',
    );
  if (!/^[\p{L}\p{M}\p{N}_-]{1,64}$/u.test(name) || name === '__proto__') {
    throw new Mistake(`"${quote(text)}" cannot be a name`, 'use up to 64 letters, digits, hyphens and underscores.');
  }
  return name;
}

export function readUsbId(text: string): number {
  const digits = /^(?:0x)?([0-9a-f]{1,4})$/i.exec(text.trim())?.[1];
  if (digits === undefined) {
    throw new Mistake(
      `${quote(text)} is not a USB id`,
      'write its four hex digits, such as 045e; "inroad devices" shows them.',
    );
  }
  return Number.parseInt(digits, 16);
}

export function parseBoolean(text: string): boolean | undefined {
  if (/^(true|yes|on)$/i.test(text)) return true;
  return /^(false|no|off)$/i.test(text) ? false : undefined;
}

/** Dots and dashes, also as a word processor or a Morse chart writes them. */
export function readMorse(text: string): string {
  const code = text.replace(/\s/g, '').replaceAll('…', '...').replace(/[·•]/g, '.').replace(/[_–−]/g, '-');
  if (/^[.-]{1,12}$/.test(code)) return code;
  throw new Mistake(`${quote(text)} is not a Morse code`, "write up to 12 dots and dashes in quotes, such as '.-'.");
}
