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
import type { InputEvent } from '../../../signals/events.js';
import { KEYS } from '../../../signals/keys.js';
import type { Found } from '../../contract.js';
import type { Kind, Settings } from './options.js';

const BUTTONS: Readonly<Record<Kind, ReadonlyMap<number, string>>> = {
  keyboard: new Map(KEYS.map(({ evdev, name }) => [evdev, name])),
  mouse: new Map(Object.entries(BUTTON_CODES).map(([name, code]) => [code, name])),
};
const TYPING_CODES = new Set(KEYS.flatMap(({ evdev, consumer }) => (consumer ? [] : evdev)));
const WHEELS: Readonly<Record<number, readonly [negative: string, positive: string]>> = {
  [REL_WHEEL]: ['wheel_down', 'wheel_up'],
  [REL_HWHEEL]: ['wheel_left', 'wheel_right'],
};
const MOST_NOTCHES = 127;

/** Gamepads have a media key or two and touchpads have a left button, but neither could be passed on faithfully. */
export function isKind(kind: Kind, { keys, absolute, own }: EvdevInfo): boolean {
  if (own || keys.includes(BTN_TOUCH) || !keys.some((code) => BUTTONS[kind].has(code))) return false;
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
  if (type === EV_KEY) return BUTTONS[kind].has(code);
  if (type !== EV_REL || kind === 'keyboard') return false;
  if (code === REL_X || code === REL_Y) return motion !== false;
  return code in WHEELS || code === REL_WHEEL_HI_RES || code === REL_HWHEEL_HI_RES;
}

/** A frame as input: movement first, so that a click lands where the pointer went; then releases; then the rest. */
export function decodeFrame(kind: Kind, settings: Settings, frame: readonly KernelEvent[]): InputEvent[] {
  const releases: InputEvent[] = [];
  const rest: InputEvent[] = [];
  let dx = 0;
  let dy = 0;
  for (const { type, code, value } of frame) {
    if (!owns(kind, settings, type, code)) continue;
    if (type === EV_KEY) {
      const control = BUTTONS[kind].get(code);
      if (control && value !== 2) (value ? rest : releases).push({ kind: 'button', control, down: value !== 0 });
    } else if (code === REL_X) dx += value;
    else if (code === REL_Y) dy += value;
    else {
      const control = WHEELS[code]?.[Number(value > 0)];
      for (let i = 0; control && i < Math.min(Math.abs(value), MOST_NOTCHES); i++)
        rest.push({ kind: 'pulse', control });
    }
  }
  const motion: InputEvent[] = dx || dy ? [{ kind: 'motion', control: 'move', dx, dy }] : [];
  return [...motion, ...releases, ...rest];
}
