// The calls of Media Foundation that the camera needs, on 64-bit Windows. Objects are held as their addresses.
import { promisify } from 'node:util';
import { DeviceError, loadModule, once } from 'inroad';
import type Koffi from 'koffi';

export const GUIDS = {
  IID_IMFMediaSource: '279a808d-aec7-40c8-9c6b-a6b492c78a66',
  MF_DEVSOURCE_ATTRIBUTE_FRIENDLY_NAME: '60d0e559-52f8-4fa2-bbce-acdb34a8ec01',
  MF_DEVSOURCE_ATTRIBUTE_SOURCE_TYPE: 'c60ac5fe-252a-478f-a0ef-bc8fa5f7cad3',
  MF_DEVSOURCE_ATTRIBUTE_SOURCE_TYPE_VIDCAP_GUID: '8ac3587a-4ae7-42d8-99e0-0a6013eef90f',
  MF_SOURCE_READER_ENABLE_ADVANCED_VIDEO_PROCESSING: '0f81da2c-b537-4672-a8b2-a681b17307a3',
  MF_MT_MAJOR_TYPE: '48eba18e-f8c9-4687-bf11-0a74c9f96a8f',
  MF_MT_SUBTYPE: 'f7e34c9a-42e8-4714-b74b-cb29d72c35e5',
  MF_MT_FRAME_SIZE: '1652c33d-d6b2-4012-b834-72030849a37d',
  MF_MT_FRAME_RATE: 'c459a2e8-3d2c-4e44-b132-fee5156c7bb0',
  MF_MT_DEFAULT_STRIDE: '644b4e48-1e02-4516-b0eb-c01ca9d49ac6',
  MFMediaType_Video: '73646976-0000-0010-8000-00aa00389b71',
  MFVideoFormat_YUY2: '32595559-0000-0010-8000-00aa00389b71',
};

/** Each method's place in its interface's table, and its parameters after the object. */
export const METHODS = {
  'IUnknown.Release': [2],
  'IMFAttributes.GetUINT32': [7, 'void *', 'void *'],
  'IMFAttributes.GetUINT64': [8, 'void *', 'void *'],
  'IMFAttributes.GetGUID': [10, 'void *', 'void *'],
  'IMFAttributes.GetString': [12, 'void *', 'void *', 'uint32_t', 'void *'],
  'IMFAttributes.SetUINT32': [21, 'void *', 'uint32_t'],
  'IMFAttributes.SetGUID': [24, 'void *', 'void *'],
  'IMFActivate.ActivateObject': [33, 'void *', 'void *'],
  'IMFMediaSource.Shutdown': [12],
  'IMFSourceReader.GetNativeMediaType': [5, 'uint32_t', 'uint32_t', 'void *'],
  'IMFSourceReader.GetCurrentMediaType': [6, 'uint32_t', 'void *'],
  'IMFSourceReader.SetCurrentMediaType': [7, 'uint32_t', 'void *', 'intptr_t'],
  'IMFSourceReader.ReadSample': [9, 'uint32_t', 'uint32_t', 'void *', 'void *', 'void *', 'void *'],
  'IMFSample.ConvertToContiguousBuffer': [41, 'void *'],
  'IMFMediaBuffer.Lock': [3, 'void *', 'void *', 'void *'],
  'IMFMediaBuffer.Unlock': [4],
  'IMFSourceResolver.CreateObjectFromURL': [3, 'str16', 'uint32_t', 'void *', 'void *', 'void *'],
} as const;

const FUNCTIONS = {
  CoInitializeEx: ['ole32', 'void *', 'uint32_t'],
  CoTaskMemFree: ['ole32', 'intptr_t'],
  MFStartup: ['mfplat', 'uint32_t', 'uint32_t'],
  MFShutdown: ['mfplat'],
  MFCreateAttributes: ['mfplat', 'void *', 'uint32_t'],
  MFCreateMediaType: ['mfplat', 'void *'],
  MFCreateSourceResolver: ['mfplat', 'void *'],
  MFEnumDeviceSources: ['mf', 'intptr_t', 'void *', 'void *'],
  MFCreateSourceReaderFromMediaSource: ['mfreadwrite', 'intptr_t', 'intptr_t', 'void *'],
} as const;

type Native = ReturnType<ReturnType<typeof Koffi.load>['func']>;

const koffi = once(() => loadModule<typeof Koffi>('koffi'));
const bound = new Map<string, Native>();

function kept(key: string, bind: () => Native): Native {
  const found = bound.get(key) ?? bind();
  bound.set(key, found);
  return found;
}

export function guid(name: keyof typeof GUIDS): Buffer {
  const bytes = Buffer.from(GUIDS[name].replaceAll('-', ''), 'hex');
  bytes.subarray(0, 4).swap32();
  bytes.subarray(4, 8).swap16();
  return bytes;
}

/** Native memory itself, and not a copy. */
export const memory = (address: number, length: number): Buffer => Buffer.from(koffi().view(BigInt(address), length));
export const addressAt = (address: number): number => Number(memory(address, 8).readBigUInt64LE());

/** A call that failed, with its HRESULT. */
export class Failure extends Error {
  constructor(readonly result: number) {
    super(`error 0x${result.toString(16)}`);
  }
}

export function check(result: number): void {
  if (result < 0) throw new Failure(result >>> 0);
}

/** Gives the HRESULT. */
export function call(name: keyof typeof FUNCTIONS, ...args: unknown[]): number {
  const [file, ...parameters] = FUNCTIONS[name];
  return kept(name, () => {
    const loader = koffi();
    try {
      return loader.load(`${file}.dll`).func(name, 'int32_t', parameters);
    } catch {
      const fix = 'Add "Media Feature Pack" under Optional features in Settings.';
      throw new DeviceError('failed', `This edition of Windows lacks the part that reads cameras. ${fix}`);
    }
  })(...args);
}

function methodOf(object: number, name: keyof typeof METHODS): Native {
  const [slot, ...parameters] = METHODS[name];
  const address = addressAt(addressAt(object) + 8 * slot);
  const bind = () => koffi().decode(BigInt(address), koffi().proto('int32_t', ['intptr_t', ...parameters]));
  return kept(`${name} ${address}`, bind);
}

/** Gives the HRESULT. */
export const invoke = (object: number, name: keyof typeof METHODS, ...args: unknown[]): number =>
  methodOf(object, name)(object, ...args);

/** As `invoke`, on another thread, for a method that waits. */
export const invokeAside = (object: number, name: keyof typeof METHODS, ...args: unknown[]): Promise<number> =>
  (promisify(methodOf(object, name).async) as (...all: unknown[]) => Promise<number>)(object, ...args);

export const release = (object: number): void => void invoke(object, 'IUnknown.Release');

/** Gives the address that `make` writes. Throws a Failure. */
export function made(make: (into: BigUint64Array) => number): number {
  const into = new BigUint64Array(1);
  check(make(into));
  return Number(into[0]);
}

export function using<T>(object: number, use: (object: number) => T): T {
  try {
    return use(object);
  } finally {
    release(object);
  }
}
