// Makes up for what serialport does differently on Windows.
import type { AutoDetectTypes } from '@serialport/bindings-cpp';
import { loadModule, once } from '../package.js';

type Port = Awaited<ReturnType<AutoDetectTypes['open']>>;
type Done<T> = (error: Error | null, result: T) => void;

interface Native {
  read(handle: unknown, buffer: Buffer, offset: number, length: number, done: Done<number>): void;
  write(handle: unknown, buffer: Buffer, done: Done<void>): void;
}

const serialportNative = once(
  () => loadModule<{ binding: Native }>('@serialport/bindings-cpp/dist/serialport-bindings.js').binding,
);

/**
 * serialport calls back without telling Node, which since 26.4 then leaves a settled promise waiting for some other
 * event. An immediate is such an event, and runs in the same turn of the loop.
 */
function promptly<T>(start: (done: Done<T>) => void): Promise<T> {
  return new Promise((resolve, reject) =>
    start((error, result) => setImmediate(() => (error ? reject(error) : resolve(result)))),
  );
}

/** Changes a port that has just opened, so that it behaves as one does on Linux. */
export async function prepareComPort(port: Port, native = serialportNative()): Promise<void> {
  function handle(): unknown {
    if (port.isOpen && 'fd' in port) return port.fd;
    throw new Error('The port is closed.');
  }
  // serialport lowers RTS, on opening and with each change of speed, and a device with flow control then sends nothing.
  const raiseLines = (): Promise<void> => port.set({ dtr: true, rts: true }).catch(() => {});
  const update = port.update.bind(port);
  port.update = (options) => update(options).then(raiseLines);
  port.read = async (buffer, offset, length) => ({
    bytesRead: await promptly<number>((done) => native.read(handle(), buffer, offset, length, done)),
    buffer,
  });
  port.write = (buffer) => promptly((done) => native.write(handle(), buffer, done));
  await raiseLines();
}
