import fc from 'fast-check';

/** Piece sizes for `cut`. */
export const pieceSizes = fc.array(fc.integer({ min: 1, max: 90 }), { minLength: 1, maxLength: 20 });

/** Cuts bytes into pieces, taking each of `sizes` in turn. */
export function cut(bytes, sizes) {
  const pieces = [];
  for (let at = 0; at < bytes.length; at += pieces.at(-1).length) {
    pieces.push(bytes.subarray(at, at + sizes[pieces.length % sizes.length]));
  }
  return pieces;
}

/** Bytes of noise. */
export const noise = (maxLength = 2000) => fc.uint8Array({ maxLength, size: 'max' }).map((bytes) => Buffer.from(bytes));
