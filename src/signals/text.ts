import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { codeOf, messageOf } from './health.js';

/** A problem that the user can mend. Its message is shown as it is, with no stack trace. */
export class UserError extends Error {}

/** Windows-1252 differs from Latin-1 only at 0x80-0x9F, which some Node releases decode wrongly. */
const WINDOWS_1252 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (bytes.length < 2 || (bytes[0] === 0) === (bytes[1] === 0)) return undefined;
  return bytes[1] === 0 ? 'utf-16le' : 'utf-16be';
}

function decode(bytes: Uint8Array): string {
  const order = utf16Order(bytes);
  if (order) return new TextDecoder(order).decode(bytes);
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (isUtf8(buffer)) return buffer.toString();
  // One stray byte must not spoil the rest of a UTF-8 file, so each run of high bytes is judged by itself.
  return buffer.toString('latin1').replace(/[\x80-\xff]+/g, (run) => {
    const raw = Buffer.from(run, 'latin1');
    // Some pairs, such as a German ß before a closing quote, are valid UTF-8 by chance.
    return isUtf8(raw) && (run.length > 2 || run < '\xc4')
      ? raw.toString()
      : run.replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
  });
}

/** Other code pages cannot be told from Windows-1252, but read as that they give runs that no Western word has. */
export function looksMisread(text: string): boolean {
  return /[\u00a1-\u00ff]{5}|[¤¦¨¬¯¶¸][\u00a1-\u00ff]|[\u00a1-\u00ff][¤¦¨¬¯¶¸]/.test(text);
}

/** Reads UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark, and ends every line with LF. */
export function decodeText(bytes: Uint8Array): string {
  return decode(bytes)
    .replace(/^\uFEFF+/, '')
    .replace(/\r+\n|\r/g, '\n');
}

export function describeSize(bytes: number): string {
  return bytes >= 2 ** 20 ? `${bytes / 2 ** 20} MB` : `${Math.round(bytes / 1024)} KB`;
}

/** Reads a user's file, or throws a UserError that says what to do. Never reads past `limit` bytes. */
export function readUserFile(path: string, limit: number): Buffer {
  let fd: number | undefined;
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new UserError(`${path} is not a file. Give the path of the file itself.`);
    if (stats.size > limit) {
      throw new UserError(
        `${path} is larger than the limit of ${describeSize(limit)}. Check that it is the right file.`,
      );
    }
    fd = openSync(path, 'r');
    const bytes = Buffer.alloc(stats.size);
    return bytes.subarray(0, readSync(fd, bytes, 0, bytes.length, 0));
  } catch (error) {
    if (error instanceof UserError) throw error;
    if (codeOf(error) === 'ENOENT') throw new UserError(`There is no file ${path}. Check its name and folder.`);
    throw new UserError(`${path} cannot be read (${messageOf(error)}). Check that you may open it.`);
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}

export function readUserText(path: string, limit: number): string {
  return decodeText(readUserFile(path, limit));
}

/** Makes text safe to print: control characters, which could work a terminal, become U+FFFD. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu, '\uFFFD');
}

/** Empties a terminal's present line. */
export const CLEAR_LINE = '\r\x1b[K';
