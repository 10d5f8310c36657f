import { loadModule } from 'inroad';
import type Koffi from 'koffi';

const EVERY_MS = 1000;

/** Pictures are decoded on several threads, and glibc keeps what each has freed: about 50 MB, unless asked. */
export function keepMemoryLow(): void {
  if (process.platform !== 'linux') return;
  try {
    const trim = loadModule<typeof Koffi>('koffi').load('libc.so.6').func('int malloc_trim(size_t)');
    setInterval(() => trim(0), EVERY_MS).unref();
  } catch {
    // Another C library, which has no such habit.
  }
}
