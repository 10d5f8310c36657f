import type { Picture } from '../helper/system.js';

// Baseline JPEG (ITU-T T.81). Colour is not subsampled, so that small coloured text stays legible.

const range = (length: number): number[] => Array.from({ length }, (_, i) => i);
const diagonal = (cell: number): number => (cell >> 3) + (cell & 7);

/** The cells of a block, from the lowest frequency to the highest. */
const zigzag = (): number[] => range(64).sort((a, b) => diagonal(a) - diagonal(b) || (diagonal(a) % 2 ? a - b : b - a));

/** How many codes have each length from 1 to 16 bits, as in the standard's typical tables. */
const CODE_COUNTS = [
  [0, 1, 5, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0],
  [0, 2, 1, 3, 3, 2, 4, 3, 5, 5, 4, 4, 0, 0, 1, 125],
] as const;
const DC = 0;
const AC = 1;

/** Weights of red, green and blue, then an offset that centres the result on zero. */
const CHANNELS = [
  [0.299, 0.587, 0.114, -128],
  [-0.168736, -0.331264, 0.5, 0],
  [0.5, -0.418688, -0.081312, 0],
] as const;

/** Steps that grow with frequency, in zigzag order. */
function stepsFor(quality: number): number[] {
  const scale = quality < 50 ? 50 / quality : 2 - quality / 50;
  return zigzag().map((cell) => Math.min(255, Math.max(1, Math.round((12 + 7 * diagonal(cell)) * scale))));
}

/** A cosine transform of each row, written as a column: twice over, it transforms the block. */
function transformRows(from: Float64Array, to: Float64Array, basis: Float64Array): void {
  for (let row = 0; row < 8; row++) {
    for (let u = 0; u < 8; u++) {
      let sum = 0;
      for (let x = 0; x < 8; x++) sum += (from[row * 8 + x] ?? 0) * (basis[u * 8 + x] ?? 0);
      to[u * 8 + row] = sum;
    }
  }
}

/** 64 numbers for each channel of each block. Edge pixels are repeated to fill the last blocks. */
function quantise({ width, height, pixels }: Picture, steps: readonly number[]): Int16Array {
  const order = zigzag();
  const basis = Float64Array.from(range(64), (i) =>
    i < 8 ? Math.SQRT1_2 / 2 : Math.cos(((2 * (i & 7) + 1) * (i >> 3) * Math.PI) / 16) / 2,
  );
  const result = new Int16Array(Math.ceil(width / 8) * Math.ceil(height / 8) * 3 * 64);
  const block = new Float64Array(64);
  const turned = new Float64Array(64);
  let length = 0;
  for (let top = 0; top < height; top += 8) {
    for (let left = 0; left < width; left += 8) {
      for (const [red, green, blue, offset] of CHANNELS) {
        for (let i = 0; i < 64; i++) {
          const at = (Math.min(top + (i >> 3), height - 1) * width + Math.min(left + (i & 7), width - 1)) * 4;
          block[i] = red * (pixels[at + 2] ?? 0) + green * (pixels[at + 1] ?? 0) + blue * (pixels[at] ?? 0) + offset;
        }
        transformRows(block, turned, basis);
        transformRows(turned, block, basis);
        for (let i = 0; i < 64; i++) result[length++] = Math.round((block[order[i] ?? 0] ?? 0) / (steps[i] ?? 1));
      }
    }
  }
  return result;
}

/** Gives each symbol, whose low four bits are the number of bits of `value` that follow it. */
function scan(blocks: Int16Array, emit: (table: 0 | 1, symbol: number, value: number) => void): void {
  const put = (table: 0 | 1, zeros: number, value: number): void =>
    emit(table, (zeros << 4) | (32 - Math.clz32(Math.abs(value))), value < 0 ? value - 1 : value);
  for (let start = 0; start < blocks.length; start += 64) {
    put(DC, 0, (blocks[start] ?? 0) - (blocks[start - 3 * 64] ?? 0));
    let zeros = 0;
    for (let i = 1; i < 64; i++) {
      const value = blocks[start + i] ?? 0;
      if (value === 0) zeros++;
      else {
        for (; zeros > 15; zeros -= 16) put(AC, 15, 0);
        put(AC, zeros, value);
        zeros = 0;
      }
    }
    if (zeros > 0) put(AC, 0, 0);
  }
}

/** Gives the shortest codes to the commonest symbols. */
function huffman(uses: Uint32Array, available: readonly number[]) {
  const symbols = range(256)
    .filter((symbol) => uses[symbol])
    .sort((a, b) => (uses[b] ?? 0) - (uses[a] ?? 0));
  const codes = new Uint16Array(256);
  const lengths = new Uint8Array(256);
  let [code, given] = [0, 0];
  const counts = available.map((most, i) => {
    const these = symbols.slice(given, given + most);
    for (const symbol of these) [codes[symbol], lengths[symbol]] = [code++, i + 1];
    [code, given] = [code * 2, given + these.length];
    return these.length;
  });
  return { codes, lengths, definition: [...counts, ...symbols] };
}

const word = (value: number): number[] => [value >> 8, value & 255];
const segment = (marker: number, body: readonly number[]): number[] => [255, marker, ...word(body.length + 2), ...body];

/** `quality` runs from 1 to 100. */
export function encodeJpeg(picture: Picture, quality: number): Buffer {
  const steps = stepsFor(quality);
  const blocks = quantise(picture, steps);
  const uses = [new Uint32Array(256), new Uint32Array(256)] as const;
  scan(blocks, (table, symbol) => {
    uses[table][symbol] = (uses[table][symbol] ?? 0) + 1;
  });
  const tables = [huffman(uses[DC], CODE_COUNTS[DC]), huffman(uses[AC], CODE_COUNTS[AC])] as const;
  const bytes = [
    ...[255, 0xd8],
    ...segment(0xe0, [...Buffer.from('JFIF\0'), 1, 1, 0, 0, 1, 0, 1, 0, 0]),
    ...segment(0xdb, [0, ...steps]),
    ...segment(0xc0, [8, ...word(picture.height), ...word(picture.width), 3, 1, 0x11, 0, 2, 0x11, 0, 3, 0x11, 0]),
    ...segment(0xc4, [0x00, ...tables[DC].definition, 0x10, ...tables[AC].definition]),
    ...segment(0xda, [3, 1, 0, 2, 0, 3, 0, 0, 63, 0]),
  ];
  let [held, count] = [0, 0];
  function write(bits: number, length: number): void {
    held = (held << length) | (bits & ((1 << length) - 1));
    for (count += length; count >= 8; count -= 8) {
      const byte = (held >> (count - 8)) & 255;
      bytes.push(byte);
      if (byte === 255) bytes.push(0);
    }
  }
  scan(blocks, (table, symbol, value) => {
    write(tables[table].codes[symbol] ?? 0, tables[table].lengths[symbol] ?? 0);
    write(value, symbol & 15);
  });
  write(0x7f, 7);
  bytes.push(255, 0xd9);
  return Buffer.from(bytes);
}
