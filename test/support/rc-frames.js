import { hex } from 'inroad/testing';

/** Raw channel values, 992 where left out, as an SBUS frame. */
export function sbusFrame(raw, flags = 0) {
  let packed = 0n;
  for (let i = 15; i >= 0; i--) packed = (packed << 11n) | BigInt(raw[i] ?? 992);
  return Buffer.from([0x0f, ...hex(packed.toString(16).padStart(44, '0')).reverse(), flags, 0]);
}

/** Channel words, 1500 where left out, as an iBUS frame. */
export function ibusFrame(words) {
  const frame = Buffer.concat([hex('20 40'), Buffer.alloc(30)]);
  for (let i = 0; i < 14; i++) frame.writeUInt16LE(words[i] ?? 1500, 2 + 2 * i);
  frame.writeUInt16LE(0xffff - frame.reduce((sum, byte) => sum + byte, 0), 30);
  return frame;
}

/** A SUMD V3 frame of widths in microseconds. Its CRC is the remainder of a long division by 0x11021. */
export function sumd3Frame(code, widths, status = 0x03) {
  const words = [...widths.map((width) => width * 8), code << 8, 0];
  const body = Buffer.from([0xa8, status, words.length, ...words.flatMap((word) => [word >> 8, word])]);
  let rest = BigInt(`0x${body.toString('hex')}0000`);
  while (rest > 0xffffn) rest ^= 0x11021n << BigInt(rest.toString(2).length - 17);
  return Buffer.from([...body, Number(rest >> 8n), Number(rest)]);
}

/** A frame of each protocol, and its first channels in microseconds. The checksums were worked out apart from the driver. */
export const FRAMES = {
  sbus: {
    frame: hex('0F AC 00 DF C4 C1 07 3E F0 81 0F 7C E0 03 1F F8 C0 07 3E F0 81 0F 7C 00 00'),
    widths: [987.5, 1500, 2011.875, 1500],
  },
  ibus: { frame: ibusFrame([1500, 1500, 1000]), widths: [1500, 1500, 1000, 1500] },
  crsf: {
    frame: hex('C8 18 16 E0 03 1F F8 C0 07 3E F0 81 0F 7C E0 03 1F F8 C0 07 3E F0 81 0F 7C AD'),
    widths: Array(16).fill(1500),
  },
  sumd: { frame: hex('A8 01 02 2E E0 22 60 6E 86'), widths: [1500, 1100, 1500] },
  pwm: { frame: Buffer.from('1739,1475\n'), widths: [1739, 1475, 1500] },
};
