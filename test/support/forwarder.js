// The board's end of a HID Forwarder on a serial line, posing as a Switch pad.
import { crc32 } from 'node:zlib';

const [END, ESCAPE] = [0xc0, 0xdb];

/** Like the board, it keeps the last report that came whole, for ever. */
export function forwarderModel() {
  let [frame, escaped] = [[], false];
  let report = Buffer.from([0, 0, 0x0f, 0x80, 0x80, 0x80, 0x80, 0]);
  return {
    take(bytes) {
      for (const byte of bytes) {
        if (byte === END) {
          const whole = Buffer.from(frame);
          if (whole.length === 16 && crc32(whole.subarray(0, 12)) === whole.readUInt32LE(12))
            report = whole.subarray(4, 12);
          frame = [];
        } else if (byte !== ESCAPE) frame.push(escaped ? (byte === 0xdc ? END : ESCAPE) : byte);
        escaped = byte === ESCAPE;
      }
    },
    isPressed: () => report.readUInt16LE(0) !== 0 || report[2] !== 0x0f,
    isTilted: () => report.subarray(3, 7).some((axis) => axis !== 0x80),
  };
}
