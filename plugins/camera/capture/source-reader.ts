// Windows' cameras and videos, through Media Foundation's source reader.
import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DeviceError, printable } from 'inroad';
import * as shared from './camera.js';
import * as mf from './foundation.js';

export const CONSTANTS = {
  MF_VERSION: 0x20070,
  MFSTARTUP_NOSOCKET: 1,
  MF_RESOLUTION_MEDIASOURCE: 1,
  MF_SOURCE_READER_FIRST_VIDEO_STREAM: 0xfffffffc,
  MF_SOURCE_READERF_ERROR: 1,
  MF_SOURCE_READERF_ENDOFSTREAM: 2,
  MF_SOURCE_READERF_CURRENTMEDIATYPECHANGED: 0x20,
  E_ACCESSDENIED: 0x80070005,
  MF_E_HW_MFT_FAILED_START_STREAMING: 0xc00d3704,
  MF_E_VIDEO_RECORDING_DEVICE_INVALIDATED: 0xc00d3ea2,
  MF_E_VIDEO_RECORDING_DEVICE_PREEMPTED: 0xc00d3ea3,
};
const VIDEO = CONSTANTS.MF_SOURCE_READER_FIRST_VIDEO_STREAM;
const SHARING_VIOLATION = 0x80070020;
const BUSY = [
  CONSTANTS.MF_E_HW_MFT_FAILED_START_STREAMING,
  CONSTANTS.MF_E_VIDEO_RECORDING_DEVICE_PREEMPTED,
  SHARING_VIOLATION,
];
const NAME_LENGTH = 256;
const SLOW_READ_MS = 1000;
const STUCK_READ_MS = 5000;

function explained(error: unknown, label: string): unknown {
  if (!(error instanceof mf.Failure)) return error;
  if (BUSY.includes(error.result)) return shared.busy(label);
  if (error.result === CONSTANTS.MF_E_VIDEO_RECORDING_DEVICE_INVALIDATED) return shared.unplugged(label);
  if (error.result !== CONSTANTS.E_ACCESSDENIED) return shared.broken(label, error.message);
  const fix = 'In Settings, under Privacy, then Camera, turn on camera access and let desktop apps use it.';
  return new DeviceError('no-permission', `Windows does not let Inroad use ${label}. ${fix}`);
}

/** Pair it with MFShutdown, without which a process crashes as it ends. */
function startUp(): void {
  const MULTITHREADED = 0;
  mf.call('CoInitializeEx', null, MULTITHREADED);
  mf.check(mf.call('MFStartup', CONSTANTS.MF_VERSION, CONSTANTS.MFSTARTUP_NOSOCKET));
}

const newAttributes = (): number => mf.made((into) => mf.call('MFCreateAttributes', into, 1));
const setGuid = (object: number, ...names: (keyof typeof mf.GUIDS)[]): void =>
  mf.check(mf.invoke(object, 'IMFAttributes.SetGUID', ...names.map(mf.guid)));

function nameOf(device: number): string {
  const text = Buffer.alloc(2 * NAME_LENGTH);
  mf.invoke(
    device,
    'IMFAttributes.GetString',
    mf.guid('MF_DEVSOURCE_ATTRIBUTE_FRIENDLY_NAME'),
    text,
    NAME_LENGTH,
    null,
  );
  return printable(text.toString('utf16le').split('\0')[0] || 'Camera');
}

function withCameras<T>(use: (cameras: { name: string; device: number }[]) => T): T {
  const count = new Uint32Array(1);
  const list = mf.using(newAttributes(), (wanted) => {
    setGuid(wanted, 'MF_DEVSOURCE_ATTRIBUTE_SOURCE_TYPE', 'MF_DEVSOURCE_ATTRIBUTE_SOURCE_TYPE_VIDCAP_GUID');
    return mf.made((into) => mf.call('MFEnumDeviceSources', wanted, into, count));
  });
  const devices = Array.from({ length: count[0] ?? 0 }, (_, i) => mf.addressAt(list + 8 * i));
  try {
    return use(devices.map((device) => ({ name: nameOf(device), device })));
  } finally {
    devices.forEach(mf.release);
    mf.call('CoTaskMemFree', list);
  }
}

/** Turns none of them on. */
export function listCameras(): { name: string }[] {
  startUp();
  try {
    return withCameras((cameras) => cameras.map(({ name }) => ({ name })));
  } finally {
    mf.call('MFShutdown');
  }
}

function modeOf(type: number): shared.Mode | undefined {
  const [subtype, size, rate, stride] = [Buffer.alloc(16), new Uint32Array(2), new Uint32Array(2), new Int32Array(1)];
  mf.invoke(type, 'IMFAttributes.GetGUID', mf.guid('MF_MT_SUBTYPE'), subtype);
  mf.invoke(type, 'IMFAttributes.GetUINT64', mf.guid('MF_MT_FRAME_SIZE'), size);
  mf.invoke(type, 'IMFAttributes.GetUINT64', mf.guid('MF_MT_FRAME_RATE'), rate);
  mf.invoke(type, 'IMFAttributes.GetUINT32', mf.guid('MF_MT_DEFAULT_STRIDE'), stride);
  const format = shared.FORMAT_CODES[subtype.toString('latin1', 0, 4)];
  const [[height = 0, width = 0], [seconds = 0, frames = 0]] = [size, rate];
  return format && { format, width, height, stride: stride[0], rate: frames / (seconds || 1) };
}

const currentMode = (reader: number): shared.Mode | undefined =>
  mf.using(
    mf.made((into) => mf.invoke(reader, 'IMFSourceReader.GetCurrentMediaType', VIDEO, into)),
    modeOf,
  );

/** Picks one of the source's own modes. Failing that, Windows is asked to convert. */
function chooseMode(reader: number): void {
  const types: number[] = [];
  const into = new BigUint64Array(1);
  while (mf.invoke(reader, 'IMFSourceReader.GetNativeMediaType', VIDEO, types.length, into) >= 0)
    types.push(Number(into[0]));
  const modes = types.flatMap((type) => [modeOf(type) ?? []].flat().map((mode) => ({ ...mode, type })));
  try {
    let type = shared.bestMode(modes)?.type;
    if (type === undefined) {
      type = mf.made((made) => mf.call('MFCreateMediaType', made));
      types.push(type);
      setGuid(type, 'MF_MT_MAJOR_TYPE', 'MFMediaType_Video');
      setGuid(type, 'MF_MT_SUBTYPE', 'MFVideoFormat_YUY2');
    }
    mf.check(mf.invoke(reader, 'IMFSourceReader.SetCurrentMediaType', VIDEO, null, type));
  } finally {
    types.forEach(mf.release);
  }
}

/** Gives a function that copies a sample's bytes, always to the same place. */
function copier(): (sample: number) => Buffer {
  let copy = Buffer.alloc(0);
  return (sample) =>
    mf.using(
      mf.made((into) => mf.invoke(sample, 'IMFSample.ConvertToContiguousBuffer', into)),
      (buffer) => {
        const used = new Uint32Array(1);
        const start = mf.made((into) => mf.invoke(buffer, 'IMFMediaBuffer.Lock', into, null, used));
        const [length = 0] = used;
        if (copy.length < length) copy = Buffer.alloc(length);
        if (length > 0) mf.memory(start, length).copy(copy);
        mf.invoke(buffer, 'IMFMediaBuffer.Unlock');
        return copy.subarray(0, length);
      },
    );
}

/** A process cannot end in the usual way during a read. Windows frees the camera, and the router starts another. */
const endAbruptly = (): void => void process.kill(process.pid, 'SIGKILL');

/** Takes over `source`, and Media Foundation's start. A video is not `live`, and is slowed to its own pace. */
function read(source: number, label: string, live: boolean): shared.Camera {
  let [reader, reading, closed] = [0, false, false];
  let mode: shared.Mode | undefined;
  let firstAt = Number.NEGATIVE_INFINITY;
  const copy = copier();

  const shutDown = (): void => void mf.invoke(source, 'IMFMediaSource.Shutdown');
  const atExit = (): void => (reading ? endAbruptly() : close());
  let timers: NodeJS.Timeout[] = [];

  function free(): void {
    timers.forEach(clearTimeout);
    process.off('exit', atExit);
    shutDown();
    for (const object of [reader, source]) if (object) mf.release(object);
    mf.call('MFShutdown');
  }
  function close(): void {
    if (closed) return;
    closed = true;
    if (!reading) return free();
    // The read frees it all on returning. Shutting down should end one that hangs, but may leave it stuck.
    timers = [setTimeout(shutDown, SLOW_READ_MS), setTimeout(endAbruptly, STUCK_READ_MS)];
  }
  async function next() {
    const [flags, time, sample] = [new Uint32Array(1), new BigInt64Array(1), new BigUint64Array(1)];
    const has = (flag: number): boolean => ((flags[0] ?? 0) & flag) !== 0;
    reading = true;
    const result = await mf.invokeAside(reader, 'IMFSourceReader.ReadSample', VIDEO, 0, null, flags, time, sample);
    reading = false;
    const bytes = sample[0] ? mf.using(Number(sample[0]), copy) : undefined;
    if (closed) return void free();
    mf.check(result);
    if (has(CONSTANTS.MF_SOURCE_READERF_ERROR | CONSTANTS.MF_SOURCE_READERF_ENDOFSTREAM))
      throw live ? shared.unplugged(label) : shared.ended(label);
    if (!mode || has(CONSTANTS.MF_SOURCE_READERF_CURRENTMEDIATYPECHANGED)) mode = currentMode(reader);
    if (!mode) throw shared.unreadable(label);
    const ms = Number(time[0]) / 10_000;
    // A video that has been held up goes on from there, rather than rush.
    firstAt = Math.max(firstAt, performance.now() - ms);
    if (!live) await sleep(Math.max(firstAt + ms - performance.now(), 0));
    return bytes && shared.pictureIn(bytes, mode);
  }

  process.on('exit', atExit);
  try {
    reader = mf.using(newAttributes(), (settings) => {
      mf.invoke(settings, 'IMFAttributes.SetUINT32', mf.guid('MF_SOURCE_READER_ENABLE_ADVANCED_VIDEO_PROCESSING'), 1);
      return mf.made((into) => mf.call('MFCreateSourceReaderFromMediaSource', source, settings, into));
    });
    chooseMode(reader);
  } catch (error) {
    close();
    throw explained(error, label);
  }
  return { label, close, next: () => next().catch((error: unknown) => Promise.reject(explained(error, label))) };
}

function open(find: () => { source: number; label: string }, live: boolean): shared.Camera {
  startUp();
  let found: ReturnType<typeof find>;
  try {
    found = find();
  } catch (error) {
    mf.call('MFShutdown');
    throw explained(error, 'the camera');
  }
  return read(found.source, found.label, live);
}

export function openCamera(name?: string): shared.Camera {
  const activate = ({ name: label, device }: { name: string; device: number }) => {
    const into = new BigUint64Array(1);
    const result = mf.invoke(device, 'IMFActivate.ActivateObject', mf.guid('IID_IMFMediaSource'), into);
    if (result < 0) throw explained(new mf.Failure(result >>> 0), label);
    return { source: Number(into[0]), label };
  };
  return open(() => withCameras((cameras) => activate(shared.choose(cameras, name))), true);
}

export function openVideo(path: string): shared.Camera {
  const label = printable(basename(path));
  const resolve = (resolver: number) => {
    const [kind, into] = [new Uint32Array(1), new BigUint64Array(1)];
    const args = [path, CONSTANTS.MF_RESOLUTION_MEDIASOURCE, null, kind, into];
    if (mf.invoke(resolver, 'IMFSourceResolver.CreateObjectFromURL', ...args) < 0) throw shared.noVideo(label);
    return { source: Number(into[0]), label };
  };
  const newResolver = (): number => mf.made((into) => mf.call('MFCreateSourceResolver', into));
  return open(() => mf.using(newResolver(), resolve), false);
}
