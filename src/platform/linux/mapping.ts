import { type Mapping, mappingAt } from '../ffi.js';
import { once } from '../package.js';
import { lastError, libc } from './libc.js';

const [READ_AND_WRITE, MAP_SHARED, MAP_FAILED] = [3, 1, -1];

const calls = once(() => ({
  mmap: libc().func('intptr_t mmap(intptr_t, size_t, int, int, int, long)'),
  munmap: libc().func('int munmap(intptr_t, size_t)'),
}));

export function mapOnLinux(fd: number, size: number): Mapping {
  const address: number | bigint = calls().mmap(0, size, READ_AND_WRITE, MAP_SHARED, fd, 0);
  if (address === MAP_FAILED) throw lastError('mmap');
  return mappingAt(address, size, () => calls().munmap(address, size));
}
