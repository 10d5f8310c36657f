import { type FileHandle, open } from 'node:fs/promises';
import { Observable } from 'rxjs';
import { readDescriptor } from './descriptor.js';
import { decodeEvent, EV_FF, EVENT_SIZE, encodeFrame, type KernelEvent } from './input-event.js';
import { ioctl, ioctlLater, LONG_SIZE, request } from './libc.js';
import type { Uinput } from './uinput.js';

export const FF_RUMBLE = 0x50;
const FF_PERIODIC = 0x51;
const FF_WAVES = [0x58, 0x59, 0x5a];
const FF_GAIN = 0x60;

/** What the kernel offers on any pad with two motors. */
export const PAD_EFFECTS = [FF_RUMBLE, FF_PERIODIC, ...FF_WAVES, FF_GAIN];

/** struct ff_effect. Its union holds a pointer. */
const EFFECT = { size: 40 + LONG_SIZE, type: 0, id: 2, length: 10, delay: 12, strong: 16, weak: 18, magnitude: 20 };
/** struct uinput_ff_upload and uinput_ff_erase: a request's number and result, then the effect or its id. */
const SUBJECT = 8;
const UPLOAD_SIZE = SUBJECT + 2 * EFFECT.size;
const ERASE_SIZE = SUBJECT + 4;

const EV_UINPUT = 0x101;
const UI_FF_UPLOAD = 1;
const UI_BEGIN_FF_UPLOAD = 200;
const UI_BEGIN_FF_ERASE = 202;
const EVIOCSFF = request('write', 'E', 0x80, EFFECT.size);

/** Strengths run 0..1 and times are milliseconds. A `length` of 0 means until stopped. */
export interface Effect {
  readonly large: number;
  readonly small: number;
  readonly length: number;
  readonly delay: number;
}

export type EffectRequest =
  | { readonly kind: 'upload'; readonly id: number; readonly effect: Effect }
  | { readonly kind: 'erase'; readonly id: number }
  /** 0 times means stop. */
  | { readonly kind: 'play'; readonly id: number; readonly times: number }
  | { readonly kind: 'gain'; readonly gain: number };

function decodeEffect(bytes: Buffer): Effect {
  const wave = Math.min(1, Math.abs(bytes.readInt16LE(EFFECT.magnitude)) / 0x7fff);
  const rumble = bytes.readUInt16LE(EFFECT.type) === FF_RUMBLE;
  return {
    large: rumble ? bytes.readUInt16LE(EFFECT.strong) / 0xffff : wave,
    small: rumble ? bytes.readUInt16LE(EFFECT.weak) / 0xffff : wave,
    length: bytes.readUInt16LE(EFFECT.length),
    delay: bytes.readUInt16LE(EFFECT.delay),
  };
}

/** Fetches a request's subject and tells the waiting game that it succeeded. */
function answer(fd: number, number: number, begin: number, size: number): Buffer {
  const bytes = Buffer.alloc(size);
  bytes.writeUInt32LE(number >>> 0);
  ioctl(fd, request('both', 'U', begin, size), bytes);
  ioctl(fd, request('write', 'U', begin + 1, size), bytes.fill(0, 4, SUBJECT));
  return bytes.subarray(SUBJECT);
}

function requestOf(fd: number, { type, code, value }: KernelEvent): EffectRequest | undefined {
  if (type === EV_FF) {
    return code === FF_GAIN ? { kind: 'gain', gain: value / 0xffff } : { kind: 'play', id: code, times: value };
  }
  if (type !== EV_UINPUT) return undefined;
  try {
    if (code !== UI_FF_UPLOAD) {
      return { kind: 'erase', id: answer(fd, value, UI_BEGIN_FF_ERASE, ERASE_SIZE).readUInt32LE() };
    }
    const effect = answer(fd, value, UI_BEGIN_FF_UPLOAD, UPLOAD_SIZE);
    return { kind: 'upload', id: effect.readInt16LE(EFFECT.id), effect: decodeEffect(effect) };
  } catch {
    return undefined; // The game gave up waiting.
  }
}

/** What games ask of a virtual device's motors. Stay subscribed for as long as it exists: they wait for an answer. */
export function effectRequests({ fd }: Uinput): Observable<EffectRequest> {
  return new Observable((subscriber) =>
    readDescriptor(fd, 16 * EVENT_SIZE).subscribe({
      next(bytes) {
        for (let at = 0; at < bytes.length; at += EVENT_SIZE) {
          const asked = requestOf(fd, decodeEvent(bytes, at));
          if (asked) subscriber.next(asked);
        }
      },
      error: (error: unknown) => subscriber.error(error),
    }),
  );
}

export interface Rumbler {
  /** Strengths run 0..1, and last until changed. Throws if the pad refused the last ones. */
  set(large: number, small: number): void;
  /** Stops the motors, as the kernel also does if the process dies. */
  close(): void;
}

/**
 * Works a real pad's motors off the main thread, newest strengths only. A pad that another program makes answers
 * when that program gets round to it, which the kernel waits up to 30 seconds for.
 */
export function rumbler(path: string): Rumbler {
  const effect = Buffer.from(new ArrayBuffer(EFFECT.size));
  effect.writeUInt16LE(FF_RUMBLE, EFFECT.type);
  // The first upload replaces this with the effect's id.
  effect.writeInt16LE(-1, EFFECT.id);
  let file: FileHandle | undefined;
  let wanted: readonly [number, number] | undefined;
  let failure: unknown;
  let tail = Promise.resolve();

  async function play(): Promise<void> {
    if (!wanted) return;
    const [large, small] = wanted;
    wanted = undefined;
    const on = large > 0 || small > 0;
    if (on) {
      file ??= await open(path, 'r+');
      effect.writeUInt16LE(Math.round(large * 0xffff), EFFECT.strong);
      effect.writeUInt16LE(Math.round(small * 0xffff), EFFECT.weak);
      await ioctlLater(file.fd, EVIOCSFF, effect);
    }
    const id = effect.readInt16LE(EFFECT.id);
    if (id >= 0) await file?.write(encodeFrame([{ type: EV_FF, code: id, value: on ? 1 : 0 }]));
  }

  function enqueue(step: () => Promise<void> | undefined): void {
    tail = tail.then(step).catch((error: unknown) => {
      failure = error;
    });
  }

  return {
    set(large, small) {
      if (!wanted) enqueue(play);
      wanted = [large, small];
      const error = failure;
      failure = undefined;
      if (error) throw error;
    },
    close() {
      wanted = undefined;
      enqueue(() => file?.close());
    },
  };
}
