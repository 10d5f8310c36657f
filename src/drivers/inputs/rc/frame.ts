import type { OperatorFunction } from 'rxjs';

/** Each channel's pulse width in microseconds, or 0 where it has no pulse; or the receiver's word that the link is down. */
export type RcFrame = readonly number[] | 'failsafe';

export interface RcProtocol {
  /** As its makers write it. */
  readonly name: string;
  readonly channels: number;
  readonly line: { readonly baud: number; readonly parity?: 'even'; readonly stopBits?: 2 };
  /** The likeliest reason, peculiar to this protocol, for hearing nothing. */
  readonly advice: string;
  /** Made anew for each connection, since it may remember what came before. */
  decoder(): OperatorFunction<Buffer, RcFrame>;
}

/** The sixteen 11-bit channels of SBUS and CRSF, lowest bit first, in microseconds. */
export function unpackChannels(bytes: Buffer, start: number): number[] {
  const widths: number[] = [];
  for (let bit = 0; bit < 16 * 11; bit += 11) {
    const raw = (bytes.readUIntLE(start + (bit >> 3), 3) >> (bit & 7)) & 0x7ff;
    widths.push(880 + (raw * 5) / 8);
  }
  return widths;
}

/** A CRC of 8 or 16 bits that starts from 0 and takes the top bit first. */
export function crc(bytes: Uint8Array, bits: 8 | 16, polynomial: number): number {
  const top = 1 << (bits - 1);
  let sum = 0;
  for (const byte of bytes) {
    sum ^= byte << (bits - 8);
    for (let i = 0; i < 8; i++) sum = sum & top ? ((sum ^ top) << 1) ^ polynomial : sum << 1;
  }
  return sum;
}
