import { closeSync, constants, mkdtempSync, openSync, rmSync, symlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import koffi from 'koffi';
import { onTestFinished } from 'vitest';
import { readDescriptor } from '../../src/platform/linux/descriptor.ts';

/** Pseudo-terminals stand in for serial devices, and only Linux has them here. */
export const hasPty = process.platform === 'linux';

export function openPair() {
  const libc = koffi.load('libc.so.6');
  const master = openSync('/dev/ptmx', constants.O_RDWR | constants.O_NOCTTY | constants.O_NONBLOCK);
  libc.func('int unlockpt(int)')(master);
  const name = libc.func('const char *ptsname(int)')(master);
  // Held open, so that the master outlives the driver closing its end; raw, so that nothing echoes.
  const slave = openSync(name, constants.O_RDWR | constants.O_NOCTTY);
  const termios = Buffer.alloc(64);
  libc.func('int tcgetattr(int, void *)')(slave, termios);
  libc.func('void cfmakeraw(void *)')(termios);
  libc.func('int tcsetattr(int, int, void *)')(slave, 0, termios);
  return { master, slave, name };
}

/** The device's end of a serial port at `path`, which keeps its name across `unplug()` and `plugIn()`. */
export function openPty(path) {
  const folder = mkdtempSync(join(tmpdir(), 'inroad-pty-'));
  let pair;
  let reading;
  const pty = {
    path: path ?? join(folder, 'port'),
    /** All that the driver has written. */
    received: Buffer.alloc(0),
    /** Set it to answer the driver. */
    onData: undefined,
    write(bytes) {
      if (pair) writeSync(pair.master, Buffer.from(bytes));
    },
    plugIn() {
      pair = openPair();
      symlinkSync(pair.name, pty.path);
      reading = readDescriptor(pair.master).subscribe((chunk) => {
        pty.received = Buffer.concat([pty.received, chunk]);
        pty.onData?.(Buffer.from(chunk));
      });
    },
    unplug() {
      if (!pair) return;
      reading.unsubscribe();
      rmSync(pty.path, { force: true });
      closeSync(pair.master);
      closeSync(pair.slave);
      pair = undefined;
    },
  };
  pty.plugIn();
  onTestFinished(() => {
    pty.unplug();
    rmSync(folder, { recursive: true });
  });
  return pty;
}
