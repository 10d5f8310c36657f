import { randomBytes } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { writeAtomically } from '../platform/files.js';
import { codeOf } from '../signals/health.js';
import { pathId, readStored, storedText } from './home.js';

const tokenFile = (home: string): string => join(home, 'token');
const addressFile = (home: string): string => join(home, 'service.json');
const claimName = (home: string): string =>
  `${process.platform === 'win32' ? '\\\\.\\pipe\\' : '\0'}inroad-${pathId(home)}`;

/**
 * Claims a home for this process, and says whether it was free. The claim is a pipe name, which the system frees
 * when its owner dies, so none is ever stale.
 */
export function claimHome(home: string): Promise<boolean> {
  return new Promise((resolve) => {
    createServer((socket) => socket.destroy())
      .on('error', (error) => resolve(codeOf(error) !== 'EADDRINUSE'))
      .listen(claimName(home), () => resolve(true))
      .unref();
  });
}

export function isClaimed(home: string): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(claimName(home), () => resolve(true)).on('error', () => resolve(false));
    socket.resume();
  });
}

function readToken(home: string): string | undefined {
  try {
    return /^[0-9a-f]{64}$/.exec(readFileSync(tokenFile(home), 'utf8').trim())?.[0];
  } catch {
    return undefined;
  }
}

/** The secret that the control API asks for. It lasts across restarts, so that an open dashboard reconnects. */
export function ensureToken(home: string): string {
  return readToken(home) ?? randomBytes(32).toString('hex');
}

/** Tells commands where the router listens. Throws a UserError if the home cannot be written to. */
export function publishAddress(home: string, port: number, token: string): void {
  if (readToken(home) !== token) writeAtomically(tokenFile(home), `${token}\n`, 0o600);
  writeAtomically(addressFile(home), storedText({ port, pid: process.pid }), 0o600);
}

export function withdrawAddress(home: string): void {
  try {
    if (readStored(addressFile(home)).pid === process.pid) rmSync(addressFile(home));
  } catch {}
}

/** The port that this home last used, whether or not its router still runs. */
export function readAddress(home: string): { port: number; pid: number; token: string } | undefined {
  const { port, pid } = readStored(addressFile(home));
  const token = readToken(home);
  return typeof port === 'number' && typeof pid === 'number' && token ? { port, pid, token } : undefined;
}

export function makeHome(home: string): void {
  try {
    mkdirSync(home, { recursive: true, mode: 0o700 });
  } catch {
    // Reported when the first file cannot be saved.
  }
}

export function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}
