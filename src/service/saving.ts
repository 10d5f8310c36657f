import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { writeAtomically } from '../platform/files.js';
import { decodeText } from '../signals/text.js';
import { pathId } from './home.js';

const KEPT = 20;

const backupFolder = (home: string, path: string): string =>
  join(home, 'backups', `${basename(path)}-${pathId(path).slice(0, 8)}`);

/** A file's earlier versions, oldest first. They are numbered, not dated, so that a change of clock cannot reorder them. */
export function backupsOf(home: string, path: string): string[] {
  const folder = backupFolder(home, path);
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => /^\d{8}\.yaml$/.test(name)) : [];
  return names.sort().map((name) => join(folder, name));
}

/** Saves a profile with the line ends it had, after copying what was there. Returns the copy's path. */
export function saveProfile(home: string, path: string, text: string): string {
  const old = readFileSync(path);
  const backups = backupsOf(home, path);
  const number = Number.parseInt(basename(backups.at(-1) ?? '0'), 10) + 1;
  const backup = join(backupFolder(home, path), `${String(number).padStart(8, '0')}.yaml`);
  writeAtomically(backup, old);
  try {
    const plain = decodeText(Buffer.from(text));
    writeAtomically(path, old.includes('\r') ? plain.replaceAll('\n', '\r\n') : plain);
  } catch (error) {
    rmSync(backup);
    throw error;
  }
  for (const stale of backups.slice(0, 1 - KEPT)) rmSync(stale, { force: true });
  return backup;
}

/** Puts back the version before the last save, byte for byte. */
export function restoreProfile(home: string, path: string): void {
  const backup = backupsOf(home, path).at(-1);
  if (backup === undefined) return;
  writeAtomically(path, readFileSync(backup));
  rmSync(backup);
}
