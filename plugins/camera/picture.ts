/** A turned square of a picture, by its centre, in pixels. `angle` is in radians, clockwise. */
export interface Square {
  readonly x: number;
  readonly y: number;
  readonly size: number;
  readonly angle: number;
}

export interface Picture {
  readonly width: number;
  readonly height: number;
  /** Fills `into`, a square of red, green and blue that run from `black`, or 0, to 1. Beyond the picture is black. */
  crop(square: Square, into: Float32Array, black?: number): Float32Array;
}

export const clamp = (value: number, low = 0, high = 1): number => Math.min(Math.max(value, low), high);

/** The mean brightness of the middle of a picture, 0..1. */
export function brightness(picture: Picture): number {
  const { width, height } = picture;
  const middle = { x: width / 2, y: height / 2, size: Math.min(width, height) * 0.8, angle: 0 };
  const values = picture.crop(middle, new Float32Array(16 * 16 * 3));
  return values.reduce((sum, value) => sum + value) / values.length;
}
