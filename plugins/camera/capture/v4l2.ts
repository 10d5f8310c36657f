// Video4Linux, with mapped buffers. Numbers and offsets are those of linux/videodev2.h on a 64-bit system.
import { closeSync, constants, openSync, readdirSync, readFileSync } from 'node:fs';
import { getSystemErrorName, promisify } from 'node:util';
import { codeOf, DeviceError, loadModule, once, printable } from 'inroad';
import type Koffi from 'koffi';
import * as shared from './camera.js';

const VIDIOC = {
  QUERYCAP: 0x80685600,
  ENUM_FMT: 0xc0405602,
  S_FMT: 0xc0d05605,
  REQBUFS: 0xc0145608,
  QUERYBUF: 0xc0585609,
  QBUF: 0xc058560f,
  DQBUF: 0xc0585611,
  STREAMON: 0x40045612,
  S_PARM: 0xc0cc5616,
  TRY_FMT: 0xc0d05640,
  ENUM_FRAMEINTERVALS: 0xc034564b,
};
const CAPTURE = 1;
const MMAP = 1;
const CAN_CAPTURE_AND_STREAM = 0x04000001;
const BUFFER_HAS_ERROR = 0x40;
const BUFFERS = 4;
/** The process cannot end while it waits for a picture, so it waits only this long at a time. */
const POLL_MS = 200;

const system = once(() => {
  const koffi = loadModule<typeof Koffi>('koffi');
  const libc = koffi.load('libc.so.6');
  return {
    koffi,
    ioctl: libc.func('int ioctl(int, unsigned long, void *)'),
    mmap: libc.func('intptr_t mmap(void *, size_t, int, int, int, long)'),
    munmap: libc.func('int munmap(intptr_t, size_t)'),
    poll: promisify(libc.func('int poll(void *, unsigned long, int)').async) as (...args: unknown[]) => Promise<number>,
  };
});

const lastError = (): Error => Object.assign(new Error(), { code: getSystemErrorName(-system().koffi.errno()) });

/** Makes a request, whose structure holds `fields` by their offsets. Gives the structure as the kernel left it. */
function ask(fd: number, request: number, fields: Readonly<Record<number, number>> = {}): Buffer {
  const structure = Buffer.alloc((request >>> 16) & 0x3fff);
  for (const [offset, value] of Object.entries(fields)) structure.writeUInt32LE(value, Number(offset));
  while (system().ioctl(fd, request, structure) < 0) {
    const error = lastError();
    if (codeOf(error) !== 'EINTR') throw error;
  }
  return structure;
}

function askIfAble(...args: Parameters<typeof ask>): Buffer | undefined {
  try {
    return ask(...args);
  } catch {
    return undefined;
  }
}

/** Asks for entries 0, 1 and so on, until the kernel has no more. */
function* entries(fd: number, request: number, fields: Record<number, number>): Generator<Buffer> {
  for (let index = 0; index < 256; index++) {
    const entry = askIfAble(fd, request, { ...fields, 0: index });
    if (!entry) return;
    yield entry;
  }
}

const formatFields = (code: number) => ({ 0: CAPTURE, 8: shared.WANTED.width, 12: shared.WANTED.height, 16: code });
const layoutIn = (format: Buffer) => ({
  width: format.readUInt32LE(8),
  height: format.readUInt32LE(12),
  stride: format.readUInt32LE(24),
});

const formatsOf = (fd: number) =>
  [...entries(fd, VIDIOC.ENUM_FMT, { 4: CAPTURE })].flatMap((entry) => {
    const format = shared.FORMAT_CODES[entry.toString('latin1', 44, 48)];
    return format ? [{ format, code: entry.readUInt32LE(44) }] : [];
  });

const modesOf = (fd: number) =>
  formatsOf(fd).map(({ format, code }) => {
    const size = askIfAble(fd, VIDIOC.TRY_FMT, formatFields(code));
    const { width, height } = size ? layoutIn(size) : shared.WANTED;
    const intervals = [...entries(fd, VIDIOC.ENUM_FRAMEINTERVALS, { 4: code, 8: width, 12: height })];
    const fastest = Math.max(0, ...intervals.map((each) => each.readUInt32LE(24) / each.readUInt32LE(20)));
    return { format, code, width, height, rate: Math.min(fastest || Infinity, shared.WANTED.rate) };
  });

const openNode = (path: string): number => openSync(path, constants.O_RDWR | constants.O_NONBLOCK);

/** A camera has other nodes too: for its metadata, and perhaps for infrared. One that is refused may be any. */
function mayBeCamera(path: string): boolean {
  let fd: number | undefined;
  try {
    fd = openNode(path);
    const abilities = ask(fd, VIDIOC.QUERYCAP).readUInt32LE(88);
    return (abilities & CAN_CAPTURE_AND_STREAM) === CAN_CAPTURE_AND_STREAM && formatsOf(fd).length > 0;
  } catch (error) {
    if (error instanceof DeviceError) throw error;
    return ['EACCES', 'EPERM', 'EBUSY'].includes(codeOf(error) ?? '');
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}

function nameOf(node: string): string {
  try {
    return printable(readFileSync(`/sys/class/video4linux/${node}/name`, 'utf8').trim());
  } catch {
    return node;
  }
}

/** Turns none of them on. */
export const listCameras = (): { name: string; path: string }[] =>
  readdirSync('/dev')
    .filter((node) => /^video\d+$/.test(node) && mayBeCamera(`/dev/${node}`))
    .sort((a, b) => a.length - b.length || a.localeCompare(b))
    .map((node) => ({ name: nameOf(node), path: `/dev/${node}` }));

function explained(error: unknown, label: string): unknown {
  const code = codeOf(error);
  if (code === undefined) return error;
  if (code === 'EBUSY') return shared.busy(label);
  if (['ENODEV', 'ENOENT', 'ENXIO'].includes(code)) return shared.unplugged(label);
  if (code !== 'EACCES' && code !== 'EPERM') return shared.broken(label, code);
  const fix = 'Add your account to the group "video", then log out and in again.';
  return new DeviceError('no-permission', `You are not allowed to use ${label}. ${fix}`);
}

const bufferFields = (index = 0) => ({ 0: index, 4: CAPTURE, 60: MMAP });

/** Gives the mode that it streams in. What it maps goes in `maps` at once, so that a failure can be cleaned up. */
function start(fd: number, label: string, maps: { address: number; length: number }[]): shared.Mode {
  const mode = shared.bestMode(modesOf(fd));
  if (!mode) throw shared.unreadable(label);
  const layout = layoutIn(ask(fd, VIDIOC.S_FMT, formatFields(mode.code)));
  askIfAble(fd, VIDIOC.S_PARM, { 0: CAPTURE, 12: 1, 16: shared.WANTED.rate });
  const count = ask(fd, VIDIOC.REQBUFS, { 0: BUFFERS, 4: CAPTURE, 8: MMAP }).readUInt32LE(0);
  for (let index = 0; index < count; index++) {
    const buffer = ask(fd, VIDIOC.QUERYBUF, bufferFields(index));
    const [length, readable, sharedMap] = [buffer.readUInt32LE(72), 1, 1];
    const address = Number(system().mmap(null, length, readable, sharedMap, fd, buffer.readUInt32LE(64)));
    if (address === -1) throw lastError();
    maps.push({ address, length });
    ask(fd, VIDIOC.QBUF, bufferFields(index));
  }
  ask(fd, VIDIOC.STREAMON, { 0: CAPTURE });
  return { ...mode, ...layout };
}

export function openCamera(name?: string): shared.Camera {
  const { name: label, path } = shared.choose(listCameras(), name);
  const maps: { address: number; length: number }[] = [];
  let fd = -1;
  let mode: shared.Mode;
  function close(): void {
    for (const { address, length } of maps.splice(0)) system().munmap(address, length);
    if (fd >= 0) closeSync(fd);
    fd = -1;
  }
  try {
    fd = openNode(path);
    mode = start(fd, label, maps);
  } catch (error) {
    close();
    throw explained(error, label);
  }
  const copy = Buffer.alloc(Math.max(...maps.map(({ length }) => length)));

  /** Takes every frame that is waiting, so that the player never sees a backlog. */
  function newest(): Buffer | undefined {
    let frame: Buffer | undefined;
    for (const _ of maps) {
      let buffer: Buffer;
      try {
        buffer = ask(fd, VIDIOC.DQBUF, bufferFields());
      } catch (error) {
        if (codeOf(error) === 'EAGAIN') break;
        throw explained(error, label);
      }
      const [index, used] = [buffer.readUInt32LE(0), buffer.readUInt32LE(8)];
      const map = maps[index];
      if (map && used > 0 && used <= map.length && !(buffer.readUInt32LE(12) & BUFFER_HAS_ERROR)) {
        copy.set(new Uint8Array(system().koffi.view(BigInt(map.address), used)));
        frame = copy.subarray(0, used);
      }
      askIfAble(fd, VIDIOC.QBUF, bufferFields(index));
    }
    return frame;
  }

  return {
    label,
    close,
    async next() {
      const POLLIN = 1;
      await system().poll(Int32Array.of(fd, POLLIN), 1, POLL_MS);
      const frame = newest();
      return frame && shared.pictureIn(frame, mode);
    },
  };
}
