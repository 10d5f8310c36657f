/** Where one of a picture's three channels lies in its bytes. A shift of 1 halves its width or height. */
interface Channel {
  readonly start: number;
  readonly step: number;
  readonly stride: number;
  readonly shiftX: number;
  readonly shiftY: number;
}

export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly bytes: Uint8Array;
  readonly channels: readonly Channel[];
  /** The channels are BT.601's Y, U and V rather than red, green and blue. */
  readonly yuv: boolean;
}

/** A turned square of a picture, by its centre, in pixels. `angle` is in radians, clockwise. */
export interface Square {
  readonly x: number;
  readonly y: number;
  readonly size: number;
  readonly angle: number;
}

export interface Layout {
  readonly format: 'yuyv' | 'nv12' | 'rgba';
  readonly width: number;
  readonly height: number;
  /** Bytes from one row to the next. Default: no padding. */
  readonly stride?: number;
}

const PIXEL_BYTES = { yuyv: 2, nv12: 1, rgba: 4 };

/** Nothing, if the bytes are too few: a camera on a busy cable sends such frames. */
export function pictureOf(bytes: Uint8Array, { format, width, height, ...given }: Layout): Picture | undefined {
  const stride = Math.max(given.stride ?? 0, width * PIXEL_BYTES[format]);
  const rows = format === 'nv12' ? height * 1.5 : height;
  if (width < 2 || height < 2 || bytes.length < stride * rows) return undefined;
  const channel = (start: number, step: number, shiftX = 0, shiftY = 0) => ({ start, step, stride, shiftX, shiftY });
  const channels = {
    yuyv: [channel(0, 2), channel(1, 4, 1), channel(3, 4, 1)],
    nv12: [channel(0, 1), channel(stride * height, 2, 1, 1), channel(stride * height + 1, 2, 1, 1)],
    rgba: [channel(0, 4), channel(1, 4), channel(2, 4)],
  }[format];
  return { width, height, bytes, channels, yuv: format !== 'rgba' };
}

export const clamp = (value: number, low = 0, high = 1): number => Math.min(Math.max(value, low), high);

/** Fills every third place of `into`, from `first`. Places beyond the picture get `outside`. */
function sample(picture: Picture, first: number, square: Square, into: Float32Array, outside: number): void {
  const { start, step, stride, shiftX, shiftY } = picture.channels[first] as Channel;
  const { bytes } = picture;
  const side = Math.sqrt(into.length / 3);
  const [width, height] = [picture.width >> shiftX, picture.height >> shiftY];
  const [scaleX, scaleY] = [1 / (1 << shiftX), 1 / (1 << shiftY)];
  const cos = (Math.cos(square.angle) * square.size) / side;
  const sin = (Math.sin(square.angle) * square.size) / side;
  const edge = 0.5 - side / 2;
  for (let row = 0, to = first; row < side; row++) {
    let x = (square.x + edge * cos - (edge + row) * sin) * scaleX - 0.5;
    let y = (square.y + edge * sin + (edge + row) * cos) * scaleY - 0.5;
    for (let column = 0; column < side; column++, to += 3, x += cos * scaleX, y += sin * scaleY) {
      if (!(x >= 0 && y >= 0 && x < width - 1 && y < height - 1)) {
        into[to] = outside;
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

/** Fills `into`, a square of red, green and blue that run from `black` to 1. Beyond the picture is black. */
export function crop(picture: Picture, square: Square, into: Float32Array, black = 0): Float32Array {
  for (const channel of [0, 1, 2]) sample(picture, channel, square, into, picture.yuv && channel > 0 ? 128 : 0);
  const scale = (1 - black) / 255;
  if (!picture.yuv) {
    for (let i = 0; i < into.length; i++) into[i] = (into[i] as number) * scale + black;
    return into;
  }
  for (let i = 0; i < into.length; i += 3) {
    const y = 1.164 * ((into[i] as number) - 16);
    const u = (into[i + 1] as number) - 128;
    const v = (into[i + 2] as number) - 128;
    into[i] = clamp(y + 1.596 * v, 0, 255) * scale + black;
    into[i + 1] = clamp(y - 0.392 * u - 0.813 * v, 0, 255) * scale + black;
    into[i + 2] = clamp(y + 2.017 * u, 0, 255) * scale + black;
  }
  return into;
}

/** The mean brightness of the middle of a picture, 0..1. */
export function brightness(picture: Picture): number {
  const { width, height } = picture;
  const middle = { x: width / 2, y: height / 2, size: Math.min(width, height) * 0.8, angle: 0 };
  const values = crop(picture, middle, new Float32Array(16 * 16 * 3));
  return values.reduce((sum, value) => sum + value) / values.length;
}
