import { closeSync, readdirSync } from 'node:fs';
import { codeOf, DeviceError, messageOf } from '../../signals/health.js';
import {
  type AxisRange,
  EV_ABS,
  EV_FF,
  EV_KEY,
  EV_LED,
  EV_REL,
  EV_REP,
  FrameWriter,
  type InputId,
  type KernelEvent,
  OWN_PHYS,
} from './input-event.js';
import { ioctl, LONG_SIZE, openDevice, request } from './libc.js';

const NODE = '/dev/uinput';

const UINPUT_MODULE_FIX =
  'Run "sudo modprobe uinput", and "echo uinput | sudo tee /etc/modules-load.d/inroad.conf" to keep it after a restart.';
const UINPUT_PERMISSION_FIX =
  'Put the line KERNEL=="uinput", TAG+="uaccess", OPTIONS+="static_node=uinput" in /etc/udev/rules.d/60-inroad.rules, then restart the computer.';

const UI_DEV_CREATE = request('none', 'U', 1);
const UI_DEV_SETUP = request('write', 'U', 3, 92);
const UI_ABS_SETUP = request('write', 'U', 4, 28);
const UI_GET_SYSNAME = request('read', 'U', 44, 64);
const UI_SET_PHYS = request('write', 'U', 108, LONG_SIZE);
const SET_BIT = { event: 100, key: 101, relative: 102, absolute: 103, light: 105, effect: 107, property: 110 } as const;

/** How many force-feedback effects a program may upload at once. */
const EFFECT_SLOTS = 16;

export interface UinputSpec {
  readonly name: string;
  /** By default a virtual device with no vendor. */
  readonly id?: InputId;
  /** Leave it out, and the device is marked as Inroad's own. Tests set it to stand in for hardware. */
  readonly phys?: string;
  readonly keys?: readonly number[];
  readonly relative?: readonly number[];
  readonly absolute?: readonly (AxisRange & { readonly code: number })[];
  /** INPUT_PROP_ numbers. */
  readonly properties?: readonly number[];
  /** LED_ numbers. Changes to them can be read from `fd`. */
  readonly lights?: readonly number[];
  /** Has the kernel auto-repeat held keys. */
  readonly repeat?: boolean;
  /** Kinds of force feedback. The owner must then answer uploads on `fd`, or the uploading program hangs. */
  readonly effects?: readonly number[];
}

export interface Uinput {
  readonly fd: number;
  /** Writes the events and a closing SYNC in one call. Put a SYNC between events that must not share an instant. */
  write(events: readonly KernelEvent[]): void;
  /** Writes what a writer has gathered, whose frames must be whole. */
  send(gathered: FrameWriter): void;
  /** The device's node, such as `/dev/input/event7`, if the kernel has evdev. */
  path(): string | undefined;
  /** Removes the device; the kernel releases its keys, as it does if the process dies. Harmless to repeat. */
  close(): void;
}

function deviceError(error: unknown): DeviceError {
  if (error instanceof DeviceError) return error;
  switch (codeOf(error)) {
    case 'EACCES':
    case 'EPERM':
      return new DeviceError('no-permission', `You may not write to ${NODE}. ${UINPUT_PERMISSION_FIX}`);
    case 'ENOENT':
    case 'ENODEV':
    case 'ENXIO':
      return new DeviceError('missing', `This system has no ${NODE}. ${UINPUT_MODULE_FIX}`);
    default:
      return new DeviceError('failed', `${NODE} failed (${messageOf(error)}). It needs Linux 4.5 or later.`);
  }
}

/** Why no virtual device can be made, if so. Makes none. */
export function uinputProblem(): DeviceError | undefined {
  try {
    closeSync(openDevice(NODE));
    return undefined;
  } catch (error) {
    return deviceError(error);
  }
}

function setUp(fd: number, spec: UinputSpec): void {
  const { keys = [], relative = [], absolute = [], properties = [], effects = [] } = spec;
  const set = (bit: keyof typeof SET_BIT, codes: readonly number[], type?: number): void => {
    if (type !== undefined && codes.length > 0) set('event', [type]);
    for (const code of codes) ioctl(fd, request('write', 'U', SET_BIT[bit], 4), code);
  };
  set('key', keys, EV_KEY);
  set('relative', relative, EV_REL);
  set('light', spec.lights ?? [], EV_LED);
  set('effect', effects, EV_FF);
  set('property', properties);
  if (spec.repeat) set('event', [EV_REP]);
  for (const { code, min, max } of absolute) {
    set('absolute', [code], EV_ABS);
    const axis = Buffer.alloc(28);
    axis.writeUInt16LE(code, 0);
    axis.writeInt32LE(min, 8);
    axis.writeInt32LE(max, 12);
    ioctl(fd, UI_ABS_SETUP, axis);
  }
  ioctl(fd, UI_SET_PHYS, Buffer.from(`${spec.phys ?? `${OWN_PHYS}${process.pid}`}\0`));

  const { bus, vendor, product, version } = spec.id ?? { bus: 6, vendor: 0, product: 0, version: 1 };
  const setup = Buffer.alloc(92);
  for (const [index, field] of [bus, vendor, product, version].entries()) setup.writeUInt16LE(field, 2 * index);
  setup.write(spec.name, 8, 79);
  setup.writeUInt32LE(effects.length > 0 ? EFFECT_SLOTS : 0, 88);
  ioctl(fd, UI_DEV_SETUP, setup);
  ioctl(fd, UI_DEV_CREATE);
}

/** Makes a virtual input device. Throws a DeviceError that says what to do. */
export function createUinput(spec: UinputSpec): Uinput {
  let device: Uinput | undefined;
  try {
    device = uinputAt(openDevice(NODE));
    setUp(device.fd, spec);
    return device;
  } catch (error) {
    device?.close();
    throw deviceError(error);
  }
}

/** Takes over an open descriptor. */
export function uinputAt(opened: number): Uinput {
  let fd = opened;
  function close(): void {
    if (fd >= 0) closeSync(fd);
    fd = -1;
  }
  const writer = new FrameWriter();
  return {
    fd,
    write: (events) => writer.addFrame(events).send(fd),
    send: (gathered) => gathered.send(fd),
    path() {
      const name = Buffer.alloc(64);
      ioctl(fd, UI_GET_SYSNAME, name);
      const folder = `/sys/class/input/${name.toString('latin1', 0, name.indexOf(0))}`;
      const node = readdirSync(folder).find((entry) => entry.startsWith('event'));
      return node && `/dev/input/${node}`;
    },
    close,
  };
}
