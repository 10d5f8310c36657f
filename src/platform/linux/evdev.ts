import { closeSync } from 'node:fs';
import { Observable, Subscription } from 'rxjs';
import { codeOf, DeviceError, messageOf } from '../../signals/health.js';
import { readInto } from './descriptor.js';
import type { EvdevInfo } from './evdev-list.js';
import { type AxisRange, EV_ABS, EV_KEY, FrameReader, FrameWriter, type KernelEvent } from './input-event.js';
import { ioctl, openDevice, request } from './libc.js';

export const EVDEV_PERMISSION_FIX = 'Run "sudo usermod -aG input $USER", then log out and in again.';

const KEY_BYTES = 96;
const EVIOCGKEY = request('read', 'E', 0x18, KEY_BYTES);
export const EVIOCGRAB = request('write', 'E', 0x90, 4);
const EVIOCSCLOCKID = request('write', 'E', 0xa0, 4);
const CLOCK_MONOTONIC = 1;

interface Axis extends AxisRange {
  /** Counts for each unit, such as a g, or 0. */
  readonly resolution: number;
}

export interface Evdev {
  readonly info: EvdevInfo;
  readonly fd: number;
  /** By axis code. */
  readonly ranges: ReadonlyMap<number, Axis>;
  /**
   * The events of each instant, without their SYNC. Where the kernel's queue overflowed, the frame is `state()`,
   * so expect values that have not changed. Errors with a DeviceError when the device goes. Subscribe once.
   */
  readonly frames: Observable<readonly KernelEvent[]>;
  /** When the frame now being emitted happened, as a `systemTime`. One that stands in for lost events has no time. */
  frameTime(): number | undefined;
  /** Every key, up or down, and every absolute axis, as they are now. The kernel then drops unread key events. */
  state(): KernelEvent[];
  /**
   * Takes the device from all other programs, or gives it back; closing gives it back too. They miss the release of
   * whatever is down when it is taken. Returns false if another program has taken it, or it has gone.
   */
  grab(taken: boolean): boolean;
  /** Sets lights or plays an effect. Throws if the device has gone or could be opened only for reading. */
  write(events: readonly KernelEvent[]): void;
  /** Also ends `frames`, silently. Harmless to repeat. */
  close(): void;
}

function deviceError({ name, path }: EvdevInfo, error: unknown): DeviceError {
  if (error instanceof DeviceError) return error;
  switch (codeOf(error)) {
    case 'EACCES':
    case 'EPERM':
      return new DeviceError('no-permission', `You may not read ${name} (${path}). ${EVDEV_PERMISSION_FIX}`);
    case 'ENOENT':
    case 'ENODEV':
    case 'ENXIO':
      return new DeviceError('missing', `${name} has gone. Connect it again and it will be picked up.`);
    default:
      return new DeviceError('failed', `${name} cannot be read (${messageOf(error)}). Connect it again.`);
  }
}

function readAxis(fd: number, code: number): Axis & { value: number } {
  const fields = Buffer.alloc(24);
  ioctl(fd, request('read', 'E', 0x40 + code, fields.length), fields);
  const field = (index: number): number => fields.readInt32LE(4 * index);
  return { value: field(0), min: field(1), max: field(2), resolution: field(5) };
}

function openNode(path: string): number {
  try {
    return openDevice(path);
  } catch {
    return openDevice(path, false);
  }
}

/** False for a node that cannot, such as one that a sandbox passes on. Its events are then taken to be fresh. */
function useMonotonicClock(fd: number): boolean {
  try {
    ioctl(fd, EVIOCSCLOCKID, Uint8Array.of(CLOCK_MONOTONIC, 0, 0, 0));
    return true;
  } catch {
    return false;
  }
}

/** Throws a DeviceError that says what to do. */
export function openEvdev(info: EvdevInfo): Evdev {
  const reading = new Subscription();
  const ranges = new Map<number, Axis>();
  let grabbed = false;
  let frameTime: number | undefined;
  let fd = -1;
  let stamped: boolean;
  try {
    fd = openNode(info.path);
    // At once, since the kernel drops whatever it has queued under the old clock.
    stamped = useMonotonicClock(fd);
    for (const code of info.absolute) ranges.set(code, readAxis(fd, code));
  } catch (error) {
    if (fd >= 0) closeSync(fd);
    throw deviceError(info, error);
  }

  function state(): KernelEvent[] {
    try {
      const down = Buffer.alloc(KEY_BYTES);
      if (info.keys.length > 0) ioctl(fd, EVIOCGKEY, down);
      return [
        ...info.keys.map((code) => ({ type: EV_KEY, code, value: ((down[code >> 3] ?? 0) >> (code & 7)) & 1 })),
        ...info.absolute.map((code) => ({ type: EV_ABS, code, value: readAxis(fd, code).value })),
      ];
    } catch (error) {
      throw deviceError(info, error);
    }
  }

  const frames = new Observable<readonly KernelEvent[]>((subscriber) => {
    const fail = (error: unknown): void => subscriber.error(deviceError(info, error));
    const reader = new FrameReader((frame, time) => {
      frameTime = stamped ? time : undefined;
      subscriber.next(frame);
    }, state);
    function take(length: number): void {
      try {
        reader.take(length);
      } catch (error) {
        fail(error);
      }
    }
    // Closing must also stop the frames that have been read and not yet emitted.
    reading.add(subscriber);
    return readInto(fd, reader.bytes, take, (error) => (error ? fail(error) : subscriber.complete()));
  });
  const writer = new FrameWriter();

  return {
    info,
    fd,
    ranges,
    frames,
    frameTime: () => frameTime,
    state,
    grab(taken) {
      try {
        if (taken !== grabbed) ioctl(fd, EVIOCGRAB, taken ? 1 : 0);
        grabbed = taken;
        return true;
      } catch {
        return false;
      }
    },
    write: (events) => writer.addFrame(events).send(fd),
    close() {
      reading.unsubscribe();
      if (fd >= 0) closeSync(fd);
      // The number may soon belong to another file.
      fd = -1;
    },
  };
}

/** Opens a device while subscribed to, as `keepConnected` expects. */
export function connectEvdev(info: EvdevInfo): Observable<Evdev> {
  return new Observable((subscriber) => {
    const device = openEvdev(info);
    subscriber.next(device);
    return () => device.close();
  });
}
