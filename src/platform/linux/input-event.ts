import { writeDescriptor } from './descriptor.js';
import { LONG_SIZE } from './libc.js';

// The kernel's struct input_event, which evdev and uinput share. Names are those of linux/input-event-codes.h.

const EV_SYN = 0;
export const EV_KEY = 1;
export const EV_REL = 2;
export const EV_ABS = 3;
export const EV_LED = 0x11;
export const EV_REP = 0x14;
export const EV_FF = 0x15;
const SYN_REPORT = 0;
const SYN_DROPPED = 3;

/** A key's value is 0 for up, 1 for down and 2 for auto-repeat. */
export interface KernelEvent {
  readonly type: number;
  readonly code: number;
  readonly value: number;
}

/** Ends a frame: the events of one instant. */
export const SYNC: KernelEvent = { type: EV_SYN, code: SYN_REPORT, value: 0 };

export interface InputId {
  /** 3 is USB, 5 Bluetooth and 6 virtual. */
  readonly bus: number;
  readonly vendor: number;
  readonly product: number;
  readonly version: number;
}

export interface AxisRange {
  readonly min: number;
  readonly max: number;
}

/** The `phys` of every device that Inroad makes starts with this, which is how it avoids reading them. */
export const OWN_PHYS = 'inroad/';

const TIME_SIZE = 2 * LONG_SIZE;
export const EVENT_SIZE = TIME_SIZE + 8;

export function decodeEvent(bytes: Buffer, offset: number): KernelEvent {
  const at = offset + TIME_SIZE;
  return { type: bytes.readUInt16LE(at), code: bytes.readUInt16LE(at + 2), value: bytes.readInt32LE(at + 4) };
}

/** Events are read and written as 32-bit words: the time, then the type with the code, then the value. */
const WORDS = EVENT_SIZE / 4;
const [MICROSECONDS, TYPE_AND_CODE, VALUE] = [LONG_SIZE / 4, TIME_SIZE / 4, TIME_SIZE / 4 + 1];

const wordsOf = ({ buffer, byteOffset, length }: Buffer): Int32Array => new Int32Array(buffer, byteOffset, length / 4);

/** Cuts what is read into frames. */
export class FrameReader {
  /** Read into this, and then call `take`. */
  readonly bytes = Buffer.allocUnsafeSlow(256 * EVENT_SIZE);
  readonly #words = wordsOf(this.bytes);
  #frame: KernelEvent[] | undefined;

  /**
   * `time` is in ms, on the clock that the reader asked for. `resync` gives the frame that stands in for lost events,
   * which has no time.
   */
  constructor(
    private readonly emit: (frame: readonly KernelEvent[], time?: number) => void,
    private readonly resync: () => readonly KernelEvent[],
  ) {}

  take(length: number): void {
    const words = this.#words;
    for (let at = 0; (at + WORDS) * 4 <= length; at += WORDS) {
      const both = words[at + TYPE_AND_CODE] as number;
      const type = both & 0xffff;
      const code = both >>> 16;
      const frame = this.#frame;
      if (type !== EV_SYN) {
        const event = { type, code, value: words[at + VALUE] as number };
        if (frame) frame.push(event);
        else this.#frame = [event];
      } else if (code === SYN_DROPPED) {
        // The rest of what was read is older than the state, and would undo it.
        this.#frame = undefined;
        this.emit(this.resync());
        return;
      } else if (code === SYN_REPORT && frame) {
        this.#frame = undefined;
        // The low half of each long is enough for the seconds since boot.
        this.emit(frame, (words[at] as number) * 1000 + (words[at + MICROSECONDS] as number) / 1000);
      }
    }
  }
}

/** Gathers events in a buffer that it keeps. The times are left zero, for the kernel to fill in. */
export class FrameWriter {
  #bytes = Buffer.alloc(16 * EVENT_SIZE);
  #words = wordsOf(this.#bytes);
  #at = 0;

  get bytes(): Buffer {
    return this.#bytes.subarray(0, this.#at * 4);
  }

  add(type: number, code: number, value: number): void {
    if (this.#at === this.#words.length) this.#grow();
    this.#words[this.#at + TYPE_AND_CODE] = type | (code << 16);
    this.#words[this.#at + VALUE] = value;
    this.#at += WORDS;
  }

  /** Adds these events and a closing SYNC. */
  addFrame(events: readonly KernelEvent[]): this {
    for (const { type, code, value } of events) this.add(type, code, value);
    this.sync();
    return this;
  }

  /** Ends a frame. */
  sync(): void {
    this.add(EV_SYN, SYN_REPORT, 0);
  }

  /** Writes what has been added, in one call. */
  send(fd: number): void {
    const length = this.#at * 4;
    this.#at = 0;
    writeDescriptor(fd, this.#bytes, length);
  }

  #grow(): void {
    const bytes = Buffer.alloc(2 * this.#bytes.length);
    this.#bytes.copy(bytes);
    this.#bytes = bytes;
    this.#words = wordsOf(bytes);
  }
}

/** Adds a SYNC at the end. */
export const encodeFrame = (events: readonly KernelEvent[]): Buffer => new FrameWriter().addFrame(events).bytes;
