import fs from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { mappingAt } from '../../src/platform/ffi.ts';
import { SharedFile } from '../../src/platform/shared-file.ts';
import { tempFolder } from '../support/system.js';

vi.mock('node:fs', async (original) => {
  const real = await original();
  return { ...real, writeSync: vi.fn(real.writeSync) };
});
vi.mock('../../src/platform/ffi.ts', async (original) => {
  const real = await original();
  return { ffi: real.ffi, mappingAt: vi.fn(real.mappingAt) };
});

test.each([
  ['with no system call', true],
  ['by writing, where memory cannot be mapped', false],
])('a byte that is set is in the file at once, %s', async (_, mapped) => {
  const { writeSync } = await import('node:fs');
  if (!mapped)
    mappingAt.mockImplementation(() => {
      throw new Error('External buffers are not allowed');
    });
  const path = join(tempFolder(), 'held');
  const file = new SharedFile(path);
  onTestFinished(() => file.close());
  file.clear(0, 3);
  file.set(1, 7);
  // Past the first page, so that it must be mapped again.
  file.clear(3, 5000);
  writeSync.mockClear();
  file.set(5002, 9);
  expect(writeSync).toHaveBeenCalledTimes(mapped ? 0 : 1);
  const bytes = fs.readFileSync(path);
  expect([bytes.length, bytes[0], bytes[1], bytes[5002]]).toEqual([5003, 0, 7, 9]);
  file.clear(0, 3);
  expect(fs.readFileSync(path)[1]).toBe(0);
});
