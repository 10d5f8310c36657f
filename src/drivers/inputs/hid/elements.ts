/** One button or value that a device reports. */
export interface HidElement {
  /** 0 on a device that uses no report ids. */
  readonly reportId: number;
  readonly page: number;
  readonly usage: number;
  readonly min: number;
  readonly max: number;
  /** A single bit, or one choice of an array: its value is 0 or 1. */
  readonly button: boolean;
  readonly relative: boolean;
  /** A value outside min..max then means "nothing", as on a hat at rest. */
  readonly hasNull: boolean;
}

/** Reads the input reports of one top-level collection, which is what Windows calls a device. */
export interface HidSource {
  readonly page: number;
  readonly usage: number;
  /** In the descriptor's order. Vendor-defined data is left out. */
  readonly elements: readonly HidElement[];
  /** The latest logical value of each element, or NaN before its first report. */
  readonly values: Float64Array;
  /**
   * Updates `values` from a report, which starts with its id if the device uses ids.
   * Returns that id (0 if there are none), or undefined for a report that is not this collection's.
   */
  read(report: Buffer): number | undefined;
}

export const PAGE = { desktop: 0x01, simulation: 0x02, keyboard: 0x07, button: 0x09, consumer: 0x0c } as const;
export const DESKTOP = {
  mouse: 0x02,
  joystick: 0x04,
  gamepad: 0x05,
  keyboard: 0x06,
  multiAxis: 0x08,
  hat: 0x39,
} as const;

export const isVendorPage = (page: number): boolean => page >= 0xff00;

/** -1..1. The middle is rounded up, so that 128 of 0..255 is exactly 0. A null state is 0. */
export function centred({ min, max, hasNull }: Pick<HidElement, 'min' | 'max' | 'hasNull'>, value: number): number {
  if (max <= min || Number.isNaN(value) || (hasNull && (value < min || value > max))) return 0;
  const middle = max - min === 1 ? min + 0.5 : Math.ceil((min + max) / 2);
  if (value === middle) return 0;
  return Math.max(-1, Math.min(1, (value - middle) / (value < middle ? middle - min : max - middle)));
}

/** 0..1, for a pedal or a trigger. A null state is 0. */
export function fromZero({ min, max, hasNull }: HidElement, value: number): number {
  if (max <= min || Number.isNaN(value) || (hasNull && value > max)) return 0;
  return Math.max(0, Math.min(1, (value - min) / (max - min)));
}

/** Up 1, right 2, down 4 and left 8, for each of the eight directions clockwise from up. */
const HAT_BITS = [1, 3, 2, 6, 4, 12, 8, 9];

/** The directions that a hat holds: up 1, right 2, down 4, left 8. Any value that is not a direction is rest. */
export function hatBits({ min, max }: HidElement, value: number): number {
  if (!(value >= min && value <= max)) return 0;
  const positions = max - min + 1;
  if (positions === 4) return HAT_BITS[(value - min) * 2] ?? 0;
  // Some hats count degrees. Others declare a range that takes in their rest value, 8 or 15.
  if (positions === 316 || positions === 360) return HAT_BITS[Math.round((value - min) / 45) % 8] ?? 0;
  return HAT_BITS[value - min] ?? 0;
}
