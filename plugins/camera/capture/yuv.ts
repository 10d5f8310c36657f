import { clamp, type Picture, type Square } from '../picture.js';

export interface Layout {
  readonly format: 'yuyv' | 'nv12';
  readonly width: number;
  readonly height: number;
  /** Bytes from one row to the next. Default: no padding. */
  readonly stride?: number;
}

/** Where Y, U or V lies in a frame. The scales are its size against the picture's. */
interface Channel {
  readonly bytes: Uint8Array;
  readonly width: number;
  readonly height: number;
  readonly start: number;
  readonly step: number;
  readonly stride: number;
  readonly scaleX: number;
  readonly scaleY: number;
  readonly black: number;
}

/** Fills every third place of `into`, from `first`. */
function sample(channel: Channel, first: number, square: Square, into: Float32Array): void {
  const { bytes, width, height, start, step, stride, scaleX, scaleY, black } = channel;
  const side = Math.sqrt(into.length / 3);
  const cos = (Math.cos(square.angle) * square.size) / side;
  const sin = (Math.sin(square.angle) * square.size) / side;
  const edge = 0.5 - side / 2;
  for (let row = 0, to = first; row < side; row++) {
    let x = (square.x + edge * cos - (edge + row) * sin) * scaleX - 0.5;
    let y = (square.y + edge * sin + (edge + row) * cos) * scaleY - 0.5;
    for (let column = 0; column < side; column++, to += 3, x += cos * scaleX, y += sin * scaleY) {
      if (!(x >= 0 && y >= 0 && x < width - 1 && y < height - 1)) {
        into[to] = black;
        continue;
      }
      const across = x - (x | 0);
      const at = start + (y | 0) * stride + (x | 0) * step;
      const upper = (bytes[at] as number) * (1 - across) + (bytes[at + step] as number) * across;
      const lower = (bytes[at + stride] as number) * (1 - across) + (bytes[at + stride + step] as number) * across;
      into[to] = upper + (lower - upper) * (y - (y | 0));
    }
  }
}

/** By BT.601. */
function toRgb(values: Float32Array, black: number): Float32Array {
  const scale = (1 - black) / 255;
  for (let i = 0; i < values.length; i += 3) {
    const y = 1.164 * ((values[i] as number) - 16);
    const u = (values[i + 1] as number) - 128;
    const v = (values[i + 2] as number) - 128;
    values[i] = clamp(y + 1.596 * v, 0, 255) * scale + black;
    values[i + 1] = clamp(y - 0.392 * u - 0.813 * v, 0, 255) * scale + black;
    values[i + 2] = clamp(y + 2.017 * u, 0, 255) * scale + black;
  }
  return values;
}

/** Nothing, if the bytes are too few: a camera on a busy cable sends such frames. */
export function pictureOf(bytes: Uint8Array, { format, width, height, ...given }: Layout): Picture | undefined {
  const packed = format === 'yuyv';
  const stride = Math.max(given.stride ?? 0, packed ? width * 2 : width);
  if (width < 2 || height < 2 || bytes.length < stride * height * (packed ? 1 : 1.5)) return undefined;
  const channel = (start: number, step: number, scaleX: number, scaleY: number, black: number): Channel => {
    const size = { width: Math.floor(width * scaleX), height: Math.floor(height * scaleY) };
    return { bytes, ...size, start, step, stride, scaleX, scaleY, black };
  };
  const colour = (v: number): Channel =>
    packed ? channel(1 + 2 * v, 4, 0.5, 1, 128) : channel(stride * height + v, 2, 0.5, 0.5, 128);
  const channels = [channel(0, packed ? 2 : 1, 1, 1, 0), colour(0), colour(1)];
  return {
    width,
    height,
    crop(square, into, black = 0) {
      for (const [first, each] of channels.entries()) sample(each, first, square, into);
      return toRgb(into, black);
    },
  };
}
