import type { MOUSE_BUTTONS } from '../../signals/names.js';
import type { KernelEvent } from './input-event.js';
import { decodeEvent, EV_LED, EVENT_SIZE } from './input-event.js';

// The kernel's numbers for the parts of a keyboard and a mouse.

export const REL_X = 0;
export const REL_Y = 1;
export const REL_HWHEEL = 6;
export const REL_WHEEL = 8;
export const REL_WHEEL_HI_RES = 11;
export const REL_HWHEEL_HI_RES = 12;
export const ABS_X = 0;
export const ABS_Y = 1;
export const BTN_TOUCH = 0x14a;
export const LED_CAPSL = 1;
/** Num Lock, Caps Lock and Scroll Lock. */
export const LOCK_LIGHTS = [0, LED_CAPSL, 2];

export const BUTTON_CODES: Readonly<Record<(typeof MOUSE_BUTTONS)[number], number>> = {
  left: 0x110,
  right: 0x111,
  middle: 0x112,
  back: 0x113,
  forward: 0x114,
};

/** The changes to lights in what was read from a virtual device. */
export function lightChanges(bytes: Buffer): KernelEvent[] {
  const count = Math.floor(bytes.length / EVENT_SIZE);
  return Array.from({ length: count }, (_, i) => decodeEvent(bytes, i * EVENT_SIZE)).filter(
    ({ type }) => type === EV_LED,
  );
}
