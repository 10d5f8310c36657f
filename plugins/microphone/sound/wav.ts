import { readUserFile, UserError } from 'inroad';
import { resample } from './resample.js';

const LIMIT_BYTES = 64 * 2 ** 20;
const LIMIT_MINUTES = 5;
const [LOWEST_RATE, HIGHEST_RATE] = [8000, 384_000];

const [PCM, FLOAT, A_LAW, MU_LAW, EXTENSIBLE] = [1, 3, 6, 7, 0xfffe];

/** ITU-T G.711. */
function fromALaw(byte: number): number {
  const [exponent, mantissa] = [((byte ^ 0x55) >> 4) & 7, (byte ^ 0x55) & 15];
  const size = exponent === 0 ? mantissa * 16 + 8 : (mantissa * 16 + 264) << (exponent - 1);
  return (byte & 0x80 ? size : -size) / 2 ** 15;
}

function fromMuLaw(byte: number): number {
  const size = (((~byte & 15) * 8 + 132) << ((~byte >> 4) & 7)) - 132;
  return (byte & 0x80 ? size : -size) / 2 ** 15;
}

const inRange = (sample: number): number => Math.min(Math.max(sample || 0, -1), 1);

/** By format and bytes in a sample. */
const DECODERS: Readonly<Record<string, (data: DataView, at: number) => number>> = {
  [`${PCM} 1`]: (data, at) => (data.getUint8(at) - 128) / 2 ** 7,
  [`${PCM} 2`]: (data, at) => data.getInt16(at, true) / 2 ** 15,
  [`${PCM} 3`]: (data, at) => (data.getInt16(at + 1, true) * 256 + data.getUint8(at)) / 2 ** 23,
  [`${PCM} 4`]: (data, at) => data.getInt32(at, true) / 2 ** 31,
  [`${FLOAT} 4`]: (data, at) => inRange(data.getFloat32(at, true)),
  [`${FLOAT} 8`]: (data, at) => inRange(data.getFloat64(at, true)),
  [`${A_LAW} 1`]: (data, at) => fromALaw(data.getUint8(at)),
  [`${MU_LAW} 1`]: (data, at) => fromMuLaw(data.getUint8(at)),
};

/** A recorder that was cut off, or wrote to a pipe, leaves a size that is too large: that chunk runs to the end. */
function chunk(file: Buffer, id: string): Buffer | undefined {
  for (let at = 12; at + 8 <= file.length; ) {
    const size = file.readUInt32LE(at + 4);
    if (file.toString('latin1', at, at + 4) === id) return file.subarray(at + 8, at + 8 + size);
    if (file[at] === 0) break;
    at += 8 + size + (size % 2);
  }
  return undefined;
}

/** A WAV file's sound as one channel at `RATE`. Throws a UserError about `name`. */
export function decodeWav(file: Buffer, name: string): Float32Array {
  const refuse = (why: string, fix = 'Save it as a 16-bit PCM WAV file.') => new UserError(`${name} ${why}. ${fix}`);
  if (!/^RIFF....WAVE$/s.test(file.toString('latin1', 0, 12))) throw refuse('is not a WAV file');
  const [format, data] = [chunk(file, 'fmt '), chunk(file, 'data')];
  if (!format || format.length < 16 || !data) throw refuse('is a damaged WAV file', 'Record it again.');
  const tag = format.readUInt16LE(format.readUInt16LE(0) === EXTENSIBLE && format.length >= 26 ? 24 : 0);
  const [channels, rate, width] = [format.readUInt16LE(2), format.readUInt32LE(4), (format.readUInt16LE(14) + 7) >> 3];
  const decode = DECODERS[`${tag} ${width}`];
  if (!decode || channels === 0) throw refuse('is a kind of WAV file that cannot be read');
  if (rate < LOWEST_RATE || rate > HIGHEST_RATE) {
    throw refuse(`has ${rate} samples a second`, `Save it with ${LOWEST_RATE} to ${HIGHEST_RATE}.`);
  }
  const length = Math.floor(data.length / (channels * width));
  if (length > LIMIT_MINUTES * 60 * rate) {
    throw refuse(`is longer than the limit of ${LIMIT_MINUTES} minutes`, 'Cut it into shorter files.');
  }
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  const mono = new Float32Array(length);
  for (let i = 0, at = 0; i < length; i++) {
    let sum = 0;
    for (let channel = 0; channel < channels; channel++, at += width) sum += decode(view, at);
    mono[i] = sum / channels;
  }
  return resample(mono, rate);
}

export const readWav = (path: string): Float32Array => decodeWav(readUserFile(path, LIMIT_BYTES), path);
