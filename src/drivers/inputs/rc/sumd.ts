import { type FrameReader, frames } from '../../transports/framing.js';
import { crc, type RcFrame, type RcProtocol } from './frame.js';

const LIVE = 0x01;
const FAILSAFE = 0x81;
const MOST_CHANNELS = 32;

const readFrame: FrameReader<RcFrame> = (bytes) => {
  if (bytes[0] !== 0xa8) return 'bad';
  const [, status, count] = bytes;
  if (count === undefined) return 'more';
  if ((status !== LIVE && status !== FAILSAFE) || count < 1 || count > MOST_CHANNELS) return 'bad';
  const end = 3 + 2 * count;
  if (bytes.length < end + 2) return 'more';
  if (crc(bytes.subarray(0, end), 16, 0x1021) !== bytes.readUInt16BE(end)) return 'bad';
  const widths = Array.from({ length: count }, (_, i) => bytes.readUInt16BE(3 + 2 * i) / 8);
  return { length: end + 2, frame: status === FAILSAFE ? 'failsafe' : widths };
};

export const sumd: RcProtocol = {
  name: 'SUMD',
  channels: MOST_CHANNELS,
  line: { baud: 115_200 },
  advice: "Set the receiver's output to SUMD (not SUMD V3).",
  decoder: () => frames(readFrame),
};
