// Runs in Windows Node. Wine's hidparse.sys turns any descriptor into the preparsed data that hid.dll reads.
import koffi from 'koffi';

const describe = koffi
  .load('C:\\windows\\system32\\drivers\\hidparse.sys')
  .func('int32_t __stdcall HidP_GetCollectionDescription(void *, uint32_t, int, void *)');
const copy = koffi.load('ntdll.dll').func('void RtlMoveMemory(void *, uintptr_t, size_t)');

function bytesAt(address, length) {
  const bytes = Buffer.alloc(length);
  copy(bytes, address, length);
  return bytes;
}

/** For a descriptor of one collection. */
export function preparse(descriptor) {
  const device = Buffer.alloc(64);
  describe(descriptor, descriptor.length, 0, device);
  const collection = bytesAt(device.readBigUInt64LE(0), 40);
  const address = collection.readBigUInt64LE(32);
  const [inputLength, outputLength, length] = [20, 22, 26].map((at) => collection.readUInt16LE(at));
  return { address, inputLength, outputLength, bytes: bytesAt(address, length) };
}
