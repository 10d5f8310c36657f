import { loadModule, once } from 'inroad';
import type Koffi from 'koffi';

export const koffi = once(() => loadModule<typeof Koffi>('koffi'));

/** Handles and pointers are declared as `intptr_t`, so every result is a number. */
export type Native = (...args: unknown[]) => number;

/** Declares a library's functions, each as `result (parameters)`. Nothing loads until one is called. 64-bit only. */
export function library<Name extends string>(file: string, signatures: Record<Name, string>): Record<Name, Native> {
  const loaded = once(() => koffi().load(file));
  const entries = Object.entries<string>(signatures).map(([name, signature]) => {
    const found = once(() => loaded().func(signature.replace('(', `${name}(`)));
    return [name, (...args: unknown[]) => found()(...args)];
  });
  return Object.fromEntries(entries);
}

/** Copies bytes out of native memory. */
export function bytesAt(address: number, length: number): Buffer {
  return length === 0 ? Buffer.alloc(0) : Buffer.from(new Uint8Array(koffi().view(BigInt(address), length)));
}

export const pointerIn = (bytes: Buffer, offset = 0): number => Number(bytes.readBigInt64LE(offset));
