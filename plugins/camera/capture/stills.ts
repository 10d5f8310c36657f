import type * as Skia from '@napi-rs/canvas';
import { loadModule, once } from 'inroad';
import type { Picture, Square } from '../picture.js';

export interface Size {
  readonly width: number;
  readonly height: number;
}

const PNG_START = Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex');
export const JPEG_START = Buffer.from('ffd8ff', 'hex');
const END_OF_IMAGE = 0xd9;
/** SOF0 to SOF15, among whose numbers lie three other markers. */
const startsFrame = (marker: number): boolean => marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);
/** Stuffing, TEM, restarts and SOI have no length. */
const standsAlone = (marker: number): boolean => marker <= 1 || (marker >= 0xd0 && marker <= 0xd8);

/** Walks the JPEG that starts `bytes`, passing over any thumbnail. `end` is absent if it is cut short. */
export function walkJpeg(bytes: Buffer): { size?: Size; end?: number } {
  let size: Size | undefined;
  for (let at = bytes.indexOf(0xff, 2); at >= 0 && at + 1 < bytes.length; at = bytes.indexOf(0xff, at)) {
    const marker = bytes.readUInt8(at + 1);
    if (marker === END_OF_IMAGE) return { size, end: at + 2 };
    if (marker === 0xff || standsAlone(marker)) at++;
    else if (at + 4 > bytes.length) break;
    else {
      if (startsFrame(marker) && at + 9 <= bytes.length)
        size ??= { height: bytes.readUInt16BE(at + 5), width: bytes.readUInt16BE(at + 7) };
      at += 2 + bytes.readUInt16BE(at + 2);
    }
  }
  return { size };
}

/** The size that a JPEG or PNG claims, found without decoding it. */
export function sizeOf(bytes: Buffer): Size | undefined {
  const starts = (start: Buffer): boolean => bytes.subarray(0, start.length).equals(start);
  if (starts(JPEG_START)) return walkJpeg(bytes).size;
  return starts(PNG_START) && bytes.length >= 24
    ? { width: bytes.readUInt32BE(16), height: bytes.readUInt32BE(20) }
    : undefined;
}

export const MOST_PIXELS = 50_000_000;
export const isHuge = ({ width, height }: Size): boolean => width * height > MOST_PIXELS;

const skia = once(() => loadModule<typeof Skia>('@napi-rs/canvas'));
// These are kept, and only crops are copied out, since a large new buffer for each frame keeps the collector busy.
const image = once(() => new (skia().Image)());
const canvases = new Map<number, Skia.Canvas>();

function crop({ x, y, size, angle }: Square, into: Float32Array, black = 0): Float32Array {
  const side = Math.sqrt(into.length / 3);
  const canvas = canvases.get(side) ?? skia().createCanvas(side, side);
  canvases.set(side, canvas);
  const context = canvas.getContext('2d');
  context.resetTransform();
  context.clearRect(0, 0, side, side);
  context.translate(side / 2, side / 2);
  context.scale(side / size, side / size);
  context.rotate(-angle);
  context.drawImage(image(), -x, -y);
  const rgba = canvas.data();
  const scale = (1 - black) / 255;
  for (let from = 0, to = 0; to < into.length; from += 4, to += 3) {
    for (let colour = 0; colour < 3; colour++) into[to + colour] = (rgba[from + colour] as number) * scale + black;
  }
  return into;
}

/** Decodes a JPEG or PNG. Nothing, if it is damaged or huge. The picture is good until the next call. */
export async function decode(bytes: Buffer): Promise<Picture | undefined> {
  const size = sizeOf(bytes);
  if (!size || isHuge(size)) return undefined;
  const kept = image();
  kept.src = bytes;
  return kept.decode().then(
    () => ({ width: kept.naturalWidth, height: kept.naturalHeight, crop }),
    () => undefined,
  );
}
