/** Each report is the whole state of one part of the device, so sending it twice is harmless unless it moves. */
export type HidReport = KeyboardReport | MediaReport | MouseReport | PositionReport | GamepadReport;
export type Part = HidReport['kind'];

export interface KeyboardReport {
  readonly kind: 'keyboard';
  readonly modifiers: number;
  /** At most six usages. */
  readonly keys: readonly number[];
}

export interface MediaReport {
  readonly kind: 'media';
  /** Consumer usages. */
  readonly held: readonly number[];
  /** For a device with room for one: the last to be pressed if it is still held, or else 0. */
  readonly newest: number;
  /** For a device that can only tap: true if this report is the press of `newest`. */
  readonly pressed: boolean;
}

/** Either the buttons change or something moves, never both. */
export interface MouseReport {
  readonly kind: 'mouse';
  /** Indexes into MOUSE_BUTTONS, in the order of pressing. */
  readonly held: readonly number[];
  /** Right, down, wheel up and wheel right, each -127..127. */
  readonly steps: readonly [dx: number, dy: number, wheel: number, pan: number];
}

export interface PositionReport {
  readonly kind: 'position';
  readonly held: readonly number[];
  /** Fractions of the screen. */
  readonly x: number;
  readonly y: number;
}

export interface GamepadReport {
  readonly kind: 'gamepad';
  /** Button names. A trigger counts as a button. */
  readonly held: readonly string[];
  /** -1..1, in the order of GAMEPAD_STICK_AXES. */
  readonly axes: readonly number[];
}

export const NEUTRAL = {
  keyboard: { kind: 'keyboard', modifiers: 0, keys: [] },
  mouse: { kind: 'mouse', held: [], steps: [0, 0, 0, 0] },
  media: { kind: 'media', held: [], newest: 0, pressed: false },
  gamepad: { kind: 'gamepad', held: [], axes: [0, 0, 0, 0] },
} as const satisfies Record<string, HidReport>;

export function moves(report: HidReport): boolean {
  return report.kind === 'mouse' && report.steps.some((step) => step !== 0);
}

export function holdsAnything(report: HidReport): boolean {
  if (report.kind === 'keyboard') return report.modifiers !== 0 || report.keys.length > 0;
  return report.held.length > 0 || (report.kind === 'gamepad' && report.axes.some((value) => value !== 0));
}

/** The report that lets go of all that this one holds. */
export function released(report: HidReport): HidReport {
  return report.kind === 'position' ? { ...report, held: [] } : NEUTRAL[report.kind];
}

/** The standard eight bytes. */
export function keyboardBytes({ modifiers, keys }: KeyboardReport): number[] {
  return [modifiers, 0, ...keys, 0, 0, 0, 0, 0, 0].slice(0, 8);
}

export function buttonBits(held: readonly number[]): number {
  return held.reduce((bits, index) => bits | (1 << index), 0);
}

/** A bit for each of `order` that is held, from bit 0. */
export function bitsOf<T>(held: readonly T[], order: readonly (T | undefined)[]): number {
  return buttonBits(held.map((item) => order.indexOf(item)).filter((index) => index >= 0));
}

export function littleEndian(value: number, size = 2): number[] {
  return Array.from({ length: size }, (_, i) => (value >> (8 * i)) & 0xff);
}

export function axisBytes({ axes }: GamepadReport): number[] {
  return axes.map((value) => Math.sign(value) * Math.round(Math.abs(value) * 127));
}

/** The d-pad as -1, 0 or 1 across and down. Opposite directions cancel. */
export function dpadOf({ held }: GamepadReport): [x: number, y: number] {
  const on = (side: string): number => Number(held.includes(`dpad_${side}`));
  return [on('right') - on('left'), on('down') - on('up')];
}

/** A position on a scale of `size` steps. */
export function coordinateBytes({ x, y }: PositionReport, size: number): number[] {
  return [x, y].flatMap((fraction) => littleEndian(Math.max(0, Math.min(size - 1, Math.floor(fraction * size)))));
}
