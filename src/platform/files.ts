import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { codeOf, messageOf } from '../signals/health.js';
import { UserError } from '../signals/text.js';

function followLinks(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

/** Replaces a file whole or not at all, keeping its permissions and making its folder if need be. Throws a UserError that says what to do. */
export function writeAtomically(path: string, content: string | Uint8Array, mode?: number): void {
  const file = followLinks(path);
  const temporary = join(dirname(file), `.${basename(file)}.${process.pid}.tmp`);
  let made = false;
  try {
    mkdirSync(dirname(file), { recursive: true });
    const fd = openSync(temporary, 'w', mode ?? statSync(file, { throwIfNoEntry: false })?.mode ?? 0o644);
    made = true;
    try {
      writeFileSync(fd, content);
      fsyncSync(fd);
    } finally {
      closeSync(fd);
    }
    renameSync(temporary, file);
  } catch (error) {
    if (made) rmSync(temporary, { force: true });
    const fix = codeOf(error) === 'ENOSPC' ? 'Free some disk space' : 'Check that you may write to its folder';
    throw new UserError(`${path} could not be saved (${messageOf(error)}). ${fix}, then try again.`);
  }
}
