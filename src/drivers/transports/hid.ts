import { closeSync, constants, openSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { HIDAsync } from 'node-hid';
import { NEVER, Observable, Subject, Subscription } from 'rxjs';
import { readDescriptor } from '../../platform/linux/descriptor.js';
import { once } from '../../platform/package.js';
import { codeOf, DeviceError, messageOf } from '../../signals/health.js';
import { type HidInfo, hex4, labelOf, listHidDevices, matches, nodeHid, udevFix } from './hid-devices.js';
import { type HidRole, HidRoles } from './hid-roles.js';
import { ensureUsable, isHidden, isWriteOnly, listSparingly } from './hid-windows.js';
import type { Connection, Link } from './link.js';

export interface HidSettings extends HidRole {
  /** What is looked for, as in "No joystick is plugged in". */
  readonly what?: string;
}

/**
 * Each buffer of `data` is one input report, which starts with its id only if the device uses ids.
 * `write` takes one output report, which always starts with its id: 0 if the device uses none.
 */
export interface HidLink extends Link {
  readonly info: HidInfo;
  /** Writes no sooner than `gap` ms after the report before has left, and calls `left` once this one has. */
  writeSpaced(report: Uint8Array, gap: number, left?: () => void): void;
  /** `length` and the result both count the id. */
  getFeature(id: number, length: number): Promise<Buffer>;
}

/** A device that takes none of this many reports is not listening. */
const BACKLOG_LIMIT = 256;
const WRITE_ATTEMPTS = 3;
const LONGEST_REPORT = 16_384;
const LAST_WORDS_MS = 400;

const onWindows = process.platform === 'win32';
const roles = new HidRoles(() => performance.now());

/** What must still be done if the process is told to exit before a device has closed. */
const lastActs = new Set<() => void>();
const watchExit = once(() =>
  process.once('exit', () => {
    for (const act of lastActs) act();
  }),
);

/** Returns what takes the act back. */
function beforeExit(act: () => void): () => void {
  watchExit();
  lastActs.add(act);
  return () => void lastActs.delete(act);
}

function notFound(settings: HidSettings, devices: readonly HidInfo[]): DeviceError {
  const { what = 'HID device', vendor, product, serial, port } = settings;
  if (devices.some((info) => matches(settings, info))) {
    const message = `Every ${what} that fits is in use under another name in the profile. Plug in one more, or give each its "serial:" or "port:" from "inroad devices".`;
    return new DeviceError('missing', message);
  }
  const unfit = vendor !== undefined && devices.find((info) => matches({ vendor, product, serial, port }, info));
  if (unfit) {
    const message = `${labelOf(unfit)} is connected, but not as a ${what}. Try another of its modes; "inroad devices" lists what can be used.`;
    return new DeviceError('missing', message);
  }
  const named = Object.entries({ vendor, product, serial, port })
    .filter(([, value]) => value !== undefined)
    .map(([option, value]) => `${option} ${typeof value === 'number' ? hex4(value) : value}`);
  const which = named.length > 0 ? ` with ${named.join(', ')}` : '';
  const hidden = onWindows && isHidden(settings, devices);
  const hint = hidden ? ` If HidHide is hiding it, add ${process.execPath} to its applications.` : '';
  return new DeviceError(
    'missing',
    `No ${what}${which} is connected. Plug it in; "inroad devices" lists what is.${hint}`,
  );
}

function openError(info: HidInfo, error: unknown): DeviceError {
  const reason = messageOf(error);
  const label = labelOf(info);
  if (process.platform === 'linux' && (codeOf(error) === 'EACCES' || codeOf(error) === 'EPERM')) {
    return new DeviceError('no-permission', `You may not open ${label} at ${info.path}. ${udevFix(info)}`);
  }
  if (/no such|cannot find/i.test(reason)) return new DeviceError('missing', `${label} has gone. Plug it in again.`);
  const fix = 'Close any program that keeps it to itself, and allow Inroad in HidHide if you use that.';
  return new DeviceError('failed', `${label} did not open (${reason}). ${fix}`);
}

/** Reads on node-hid's own thread. */
export function readWithNodeHid(device: HIDAsync): Observable<Buffer> {
  return new Observable((subscriber) => {
    // A process cannot end while that thread reads.
    const forget = beforeExit(() => device.pause());
    device.on('error', (error: unknown) => subscriber.error(error));
    const next = (report: Buffer): void => subscriber.next(report);
    device.on('data', next);
    return () => {
      forget();
      // Reading starts on the next tick, and would throw there if the device had been closed by then.
      device.off('data', next);
      device.pause();
    };
  });
}

interface Unsent {
  readonly report: Buffer;
  readonly gap: number;
}

interface Handle {
  readonly info: HidInfo;
  readonly device: HIDAsync;
  /** On Linux, reports are read from a descriptor of our own: node-hid's thread would wake 20 times a second. */
  readonly fd: number | undefined;
  readonly unsent: Unsent[];
}

async function openHandle(info: HidInfo): Promise<Handle> {
  if (onWindows) ensureUsable(info);
  let fd: number | undefined;
  try {
    if (process.platform === 'linux') fd = openSync(info.path, constants.O_RDWR | constants.O_NONBLOCK);
    return { info, fd, unsent: [], device: await nodeHid().HIDAsync.open(info.path) };
  } catch (error) {
    if (fd !== undefined) closeSync(fd);
    throw openError(info, error);
  }
}

function reportsOf({ info, device, fd }: Handle): Observable<Buffer> {
  if (fd !== undefined) return readDescriptor(fd, LONGEST_REPORT);
  return onWindows && isWriteOnly(info) ? NEVER : readWithNodeHid(device);
}

async function openBest(settings: HidSettings, wanted: () => boolean): Promise<Handle> {
  const devices = await (onWindows ? listSparingly() : listHidDevices());
  const tried = new Set<HidInfo>();
  let failure: unknown;
  while (wanted()) {
    // Chosen afresh each time, since another role may have taken a device meanwhile.
    const info = roles.choices(settings, devices).find((choice) => !tried.has(choice));
    if (!info) break;
    tried.add(info);
    roles.take(settings.role, info);
    try {
      return await openHandle(info);
    } catch (error) {
      failure ??= error;
    }
  }
  throw failure ?? notFound(settings, devices);
}

/** Blocks until the reports have left. They may be all that turns a solenoid off. */
function writeAtExit({ path }: HidInfo, unsent: readonly Unsent[]): void {
  if (unsent.length === 0) return;
  try {
    const device = new (nodeHid().HID)(path);
    for (const { report, gap } of unsent) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, gap);
      device.write(report);
    }
    device.close();
  } catch {
    // The device has gone, and so has anyone to tell.
  }
}

/** Writes in order, off the main thread: the system blocks until the device has taken a report. */
function writer({ device, unsent }: Handle, fail: () => void): Pick<HidLink, 'writeSpaced' | 'drain'> {
  let tail = Promise.resolve();
  let leftAt = Number.NEGATIVE_INFINITY;

  async function transmit(report: Buffer, gap: number): Promise<void> {
    for (let attempt = 1; ; attempt++) {
      while (performance.now() < leftAt + gap) await sleep(Math.ceil(leftAt + gap - performance.now()));
      try {
        await device.write(report);
        return;
      } catch (error) {
        if (attempt === WRITE_ATTEMPTS) throw error;
      } finally {
        leftAt = performance.now();
      }
    }
  }

  return {
    drain: () => tail,
    writeSpaced(report, gap, left) {
      if (unsent.length >= BACKLOG_LIMIT) return queueMicrotask(fail);
      const copy = Buffer.from(report);
      unsent.push({ report: copy, gap });
      tail = tail
        .then(() => transmit(copy, gap))
        .finally(() => unsent.shift())
        .then(left)
        .catch(fail);
    },
  };
}

/** Devices that are still closing. Opening waits for them, so that their last words come first. */
const closing = new Set<Promise<unknown>>();

function close({ info, device, fd, unsent }: Handle, drain: () => Promise<void>): void {
  const forget = beforeExit(() => writeAtExit(info, unsent));
  if (fd !== undefined) closeSync(fd);
  // The first step is deferred, so that a session's own teardown can still write.
  const closed: Promise<unknown> = Promise.resolve()
    .then(() => Promise.race([drain(), sleep(LAST_WORDS_MS, undefined, { ref: false })]))
    .then(() => void device.close().catch(() => {}))
    .finally(() => {
      forget();
      closing.delete(closed);
    });
  closing.add(closed);
}

export function openHid(settings: HidSettings): Connection<HidLink> {
  return new Observable((subscriber) => {
    let lost = false;
    const lose = (error: unknown): void => {
      lost = true;
      subscriber.error(error);
    };
    const teardown = new Subscription(() => roles.leave(settings.role, lost));
    roles.wait(settings);
    Promise.all(closing)
      .then(() => openBest(settings, () => !teardown.closed))
      .then((handle) => {
        const { info, device } = handle;
        const label = labelOf(info);
        const fail = (): void => lose(new DeviceError('missing', `${label} was unplugged. Plug it in again.`));
        const { writeSpaced, drain } = writer(handle, fail);
        const data = new Subject<Buffer>();
        if (!teardown.closed) {
          teardown.add(
            reportsOf(handle).subscribe({ next: (report) => data.next(report), error: fail, complete: fail }),
          );
        }
        teardown.add(() => close(handle, drain));
        subscriber.next({
          label,
          info,
          data,
          drain,
          writeSpaced,
          write: (report) => writeSpaced(Buffer.from(report), 0),
          getFeature: (id, length) => device.getFeatureReport(id, length),
        });
      })
      .catch(lose);
    return teardown;
  });
}
