import { DeviceError, printable } from 'inroad';
import type { Picture } from '../picture.js';
import { decode } from './stills.js';
import { pictureOf } from './yuv.js';

export interface Camera {
  readonly label: string;
  /** The newest picture, which is good until the next call. Nothing, for a bad frame. Throws a DeviceError. */
  next(): Promise<Picture | undefined>;
  close(): void;
}

/** The most wanted first: the last costs decoding. */
const FORMATS = ['yuyv', 'nv12', 'jpeg'] as const;

export interface Mode {
  readonly format: (typeof FORMATS)[number];
  readonly width: number;
  readonly height: number;
  readonly stride?: number;
  /** Pictures a second. */
  readonly rate: number;
}

export const WANTED = { width: 640, height: 480, rate: 30 };

/** V4L2 and Media Foundation both name formats by four letters. */
export const FORMAT_CODES: Readonly<Record<string, Mode['format'] | undefined>> = {
  YUYV: 'yuyv',
  YUY2: 'yuyv',
  NV12: 'nv12',
  MJPG: 'jpeg',
  JPEG: 'jpeg',
};

/** A slow camera makes the player wait, so rate matters most, then size, then format. */
export function bestMode<M extends Mode>(modes: readonly M[]): M | undefined {
  const off = (value: number, wanted: number): number => Math.abs(Math.log2(Math.max(value, 1) / wanted));
  const cost = ({ format, width, height, rate }: Mode): number =>
    off(rate, WANTED.rate) * (rate < WANTED.rate ? 4 : 0.5) +
    off(width * height, WANTED.width * WANTED.height) * (width < WANTED.width ? 1 : 0.5) +
    FORMATS.indexOf(format) * 0.1;
  return modes.toSorted((a, b) => cost(a) - cost(b))[0];
}

export const pictureIn = async (bytes: Buffer, { format, ...layout }: Mode): Promise<Picture | undefined> =>
  format === 'jpeg' ? decode(bytes) : pictureOf(bytes, { format, ...layout });

/** The first camera whose name has `name` in it. */
export function choose<C extends { readonly name: string }>(cameras: readonly C[], name = ''): C {
  const lower = name.toLowerCase();
  const found =
    cameras.find((camera) => camera.name.toLowerCase() === lower) ??
    cameras.find((camera) => camera.name.toLowerCase().includes(lower));
  if (found) return found;
  if (cameras.length === 0)
    throw new DeviceError('missing', 'No camera was found. Plug one in, or turn it on with its switch or key.');
  const names = cameras.map((camera) => camera.name).join(', ');
  throw new DeviceError('missing', printable(`No camera is called ${name}. Plug it in, or choose one of: ${names}.`));
}

export const busy = (label: string): DeviceError =>
  new DeviceError('failed', `${label} is being used by another program. Close that, such as a video call.`, {
    busy: true,
  });

export const unplugged = (label: string): DeviceError =>
  new DeviceError('missing', `${label} has been unplugged or turned off. Plug it in again.`);

export const unreadable = (label: string): DeviceError =>
  new DeviceError('failed', `${label} gives no kind of picture that Inroad reads. Choose another camera.`);

export const broken = (label: string, code: string): DeviceError =>
  new DeviceError('failed', `${label} did not work (${code}). Unplug it, and plug it into another socket.`);

export const ended = (label: string): DeviceError =>
  new DeviceError('missing', `${label} has ended, and will be played again.`);

export const noVideo = (label: string): DeviceError =>
  new DeviceError('missing', `${label} is missing, or is no video that Inroad reads. Choose a Motion JPEG file.`);
