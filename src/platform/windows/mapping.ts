import { type Mapping, mappingAt } from '../ffi.js';
import { closeHandle, createFile, type Handle, kernel32, lastError } from './dll.js';

const createFileMapping = kernel32<
  (file: Handle, security: null, protection: number, high: 0, size: number, name: null) => Handle
>('intptr_t __stdcall CreateFileMappingW(intptr_t, void *, uint32_t, uint32_t, uint32_t, void *)');
const mapViewOfFile = kernel32<(mapping: Handle, access: number, high: 0, low: 0, size: number) => Handle>(
  'intptr_t __stdcall MapViewOfFile(intptr_t, uint32_t, uint32_t, uint32_t, size_t)',
);
const unmapViewOfFile = kernel32<(address: Handle) => number>('int __stdcall UnmapViewOfFile(intptr_t)');

const GENERIC_READ_AND_WRITE = 0xc0000000;
const [SHARE_ALL, OPEN_EXISTING, INVALID_HANDLE] = [7, 3, -1];
const [PAGE_READWRITE, FILE_MAP_WRITE] = [4, 2];

export function mapOnWindows(path: string, size: number): Mapping {
  const file = createFile(path, GENERIC_READ_AND_WRITE, SHARE_ALL, null, OPEN_EXISTING, 0, null);
  if (file === INVALID_HANDLE) throw new Error(`CreateFile failed with ${lastError()}`);
  // The view keeps both open for as long as it needs them.
  const mapping = createFileMapping(file, null, PAGE_READWRITE, 0, size, null);
  const address = mapping && mapViewOfFile(mapping, FILE_MAP_WRITE, 0, 0, size);
  if (mapping) closeHandle(mapping);
  closeHandle(file);
  if (!address) throw new Error('The file could not be mapped.');
  return mappingAt(address, size, () => unmapViewOfFile(address));
}
