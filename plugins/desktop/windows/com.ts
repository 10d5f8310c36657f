import { once } from 'inroad';
import { bytesAt, koffi, library, pointerIn } from '../helper/native.js';

const ole32 = library('ole32.dll', {
  CoInitializeEx: 'int32_t (void *, uint32_t)',
  CoCreateInstance: 'int32_t (void *, void *, uint32_t, void *, void *)',
});

const oleaut32 = library('oleaut32.dll', {
  SysAllocString: 'intptr_t (str16)',
  SysFreeString: 'void (intptr_t)',
  SysStringLen: 'uint32_t (intptr_t)',
  SafeArrayGetElement: 'int32_t (intptr_t, void *, void *)',
  VariantClear: 'int32_t (void *)',
});

const COINIT_MULTITHREADED = 0;
const CLSCTX_INPROC_SERVER = 1;
const VARIANT_BYTES = 24;
const VT = { I4: 3, R8: 5, BSTR: 8, BOOL: 11, ARRAY_OF_R8: 0x2005 };

/** A GUID as it lies in memory: its first three groups are little-endian. */
export function guid(text: string): Buffer {
  const groups = text.split('-').map((group) => Buffer.from(group, 'hex'));
  return Buffer.concat(groups.map((group, i) => (i < 3 ? group.reverse() : group)));
}

export class ComError extends Error {
  readonly code: number;

  constructor(result: number) {
    super(`UI Automation answered with error 0x${(result >>> 0).toString(16)}`);
    this.code = result >>> 0;
  }
}

/** A method of an interface: its place in the vtable, and its parameters after `this`. */
export function method(slot: number, ...parameters: string[]) {
  const type = once(() => koffi().proto('int32_t', ['intptr_t', ...parameters]));
  const bound = new Map<number, unknown>();
  function on(object: number) {
    const address = pointerIn(bytesAt(pointerIn(bytesAt(object, 8)) + slot * 8, 8));
    const found = bound.get(address) ?? koffi().decode(BigInt(address), type());
    bound.set(address, found);
    return found;
  }
  return {
    call(object: number, ...args: unknown[]): void {
      const result: number = on(object)(object, ...args);
      if (result < 0) throw new ComError(result);
    },
    /** Calls it on another thread, which shares this one's multithreaded apartment. */
    start: (object: number, ...args: unknown[]): Promise<void> =>
      new Promise((resolve, reject) => {
        on(object).async(object, ...args, (error: unknown, result: number) =>
          error || result < 0 ? reject(error ?? new ComError(result)) : resolve(),
        );
      }),
  };
}

export type Method = ReturnType<typeof method>;

export const release = method(2).call;

/** Calls a method whose last parameter receives an interface. The caller must release it, unless it is 0. */
export function obtain(getter: Method, object: number, ...args: unknown[]): number {
  const result = Buffer.alloc(8);
  getter.call(object, ...args, result);
  return pointerIn(result);
}

/** 0 if the class is not installed. */
export function create(classId: string, interfaceId: string): number {
  ole32.CoInitializeEx(null, COINIT_MULTITHREADED);
  const result = Buffer.alloc(8);
  const status = ole32.CoCreateInstance(guid(classId), null, CLSCTX_INPROC_SERVER, guid(interfaceId), result);
  return status < 0 ? 0 : pointerIn(result);
}

export async function withString(text: string, use: (string: number) => Promise<void>): Promise<void> {
  const string = oleaut32.SysAllocString(text);
  await use(string).finally(() => oleaut32.SysFreeString(string));
}

export type Value = string | number | boolean | number[] | undefined;

function valueIn(variant: Buffer): Value {
  const pointer = pointerIn(variant, 8);
  switch (variant.readUInt16LE()) {
    case VT.I4:
      return variant.readInt32LE(8);
    case VT.R8:
      return variant.readDoubleLE(8);
    case VT.BOOL:
      return variant.readInt16LE(8) !== 0;
    case VT.BSTR:
      return bytesAt(pointer, oleaut32.SysStringLen(pointer) * 2).toString('utf16le');
    case VT.ARRAY_OF_R8:
      // The only such array that is asked for is a rectangle.
      return [0, 1, 2, 3].map((index) => {
        const number = Buffer.alloc(8);
        oleaut32.SafeArrayGetElement(pointer, Int32Array.of(index), number);
        return number.readDoubleLE();
      });
    default:
      return undefined;
  }
}

/** Calls a method whose last parameter receives a VARIANT. */
export function readVariant(getter: Method, object: number, ...args: unknown[]): Value {
  const variant = Buffer.alloc(VARIANT_BYTES);
  getter.call(object, ...args, variant);
  const value = valueIn(variant);
  oleaut32.VariantClear(variant);
  return value;
}
