import {
  ABS_X,
  BTN_TOUCH,
  BUTTON_CODES,
  REL_HWHEEL,
  REL_HWHEEL_HI_RES,
  REL_WHEEL,
  REL_WHEEL_HI_RES,
  REL_X,
  REL_Y,
} from '../../../platform/linux/codes.js';
import type { EvdevInfo } from '../../../platform/linux/evdev-list.js';
import { EV_KEY, EV_REL, type KernelEvent } from '../../../platform/linux/input-event.js';
import type { Frame } from '../../../platform/linux/shared-evdev.js';
import type { InputEvent } from '../../../signals/events.js';
import { KEYS } from '../../../signals/keys.js';
import type { Found } from '../../contract.js';
import type { Kind, Settings } from './options.js';

const KEY_NAMES = new Map(KEYS.map(({ evdev, name }) => [evdev, name]));
const BUTTON_NAMES = new Map(Object.entries(BUTTON_CODES).map(([name, code]) => [code, name]));
const buttonsOf = (kind: Kind): ReadonlyMap<number, string> => (kind === 'keyboard' ? KEY_NAMES : BUTTON_NAMES);
const TYPING_CODES = new Set(KEYS.flatMap(({ evdev, consumer }) => (consumer ? [] : evdev)));
const WHEELS: Readonly<Record<number, readonly [negative: string, positive: string]>> = {
  [REL_WHEEL]: ['wheel_down', 'wheel_up'],
  [REL_HWHEEL]: ['wheel_left', 'wheel_right'],
};
const MOST_NOTCHES = 127;
const REPEAT = 2;

export const codeOfButton = (kind: Kind, control: string): number | undefined =>
  [...buttonsOf(kind)].find(([, name]) => name === control)?.[0];

/** Gamepads have a media key or two and touchpads have a left button, but neither could be passed on faithfully. */
export function isKind(kind: Kind, { keys, absolute, own }: EvdevInfo): boolean {
  if (own || keys.includes(BTN_TOUCH) || !keys.some((code) => buttonsOf(kind).has(code))) return false;
  return kind === 'mouse' || !absolute.includes(ABS_X) || keys.some((code) => TYPING_CODES.has(code));
}

/** A device's several nodes differ only in the ending. */
const portOf = ({ phys }: EvdevInfo): string => phys.replace(/\/input\d+$/, '');

export function isChosen({ name, serial, port }: Settings, info: EvdevInfo): boolean {
  return (
    (name === undefined || info.name.toLowerCase().includes(name.toLowerCase())) &&
    (serial === undefined || info.serial.toLowerCase() === serial.toLowerCase()) &&
    (port === undefined || port === portOf(info) || port === info.phys)
  );
}

/** Each device with the fewest options that tell it from the others. */
export function describeDevices(kind: Kind, all: readonly EvdevInfo[]): Found[] {
  const devices = all.filter((info) => isKind(kind, info));
  const found = devices.map((info): Found => {
    const { name, serial } = info;
    const others = devices.filter((other) => portOf(other) !== portOf(info) || other.serial !== serial);
    const choices: Found['options'][] = [{ name }, ...(serial ? [{ name, serial }] : [])];
    const options = choices.find((choice) => !others.some((other) => isChosen(choice, other)));
    return { label: name, options: options ?? (portOf(info) ? { name, port: portOf(info) } : { name }) };
  });
  return [...new Map(found.map((entry) => [JSON.stringify(entry), entry])).values()];
}

export function owns(kind: Kind, { motion }: Settings, type: number, code: number): boolean {
  if (type === EV_KEY) return buttonsOf(kind).has(code);
  if (type !== EV_REL || kind === 'keyboard') return false;
  if (code === REL_X || code === REL_Y) return motion !== false;
  return code in WHEELS || code === REL_WHEEL_HI_RES || code === REL_HWHEEL_HI_RES;
}

/** Takes what a frame means. */
export interface FrameSink {
  button(control: string, down: boolean, frame: Frame): void;
  other(event: InputEvent, frame: Frame): void;
}

function decodeMotion(frame: Frame, sink: FrameSink): void {
  let dx = 0;
  let dy = 0;
  for (const { type, code, value } of frame.events) {
    if (type === EV_REL && code === REL_X) dx += value;
    if (type === EV_REL && code === REL_Y) dy += value;
  }
  if (dx || dy) sink.other({ kind: 'motion', control: 'move', dx, dy }, frame);
}

function decodeWheel({ code, value }: KernelEvent, frame: Frame, sink: FrameSink): void {
  const control = WHEELS[code]?.[Number(value > 0)];
  for (let i = 0; control && i < Math.min(Math.abs(value), MOST_NOTCHES); i++)
    sink.other({ kind: 'pulse', control }, frame);
}

/** A frame as input: movement first, so that a click lands where the pointer went; then releases; then the rest. */
export function decodeFrame(kind: Kind, settings: Settings, frame: Frame, sink: FrameSink): void {
  const buttons = buttonsOf(kind);
  if (kind === 'mouse' && settings.motion !== false) decodeMotion(frame, sink);
  for (const { type, code, value } of frame.events) {
    const control = type === EV_KEY && value === 0 && buttons.get(code);
    if (control) sink.button(control, false, frame);
  }
  for (const event of frame.events) {
    const control = event.type === EV_KEY && event.value !== 0 && event.value !== REPEAT && buttons.get(event.code);
    if (control) sink.button(control, true, frame);
    else if (event.type === EV_REL && kind === 'mouse') decodeWheel(event, frame, sink);
  }
}
