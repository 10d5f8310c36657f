/** A rectangle of the desktop in real pixels. Its corner may be negative. */
export interface Area {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export interface Monitor extends Area {
  readonly primary: boolean;
}

/** A number counts monitors from the left, starting at 1. */
export type ScreenChoice = 'primary' | 'all' | number;

export const hasArea = ({ width, height }: Area): boolean => width > 0 && height > 0;

/** The smallest rectangle around all monitors. */
export function desktopOf(monitors: readonly Area[]): Area {
  const left = Math.min(...monitors.map((monitor) => monitor.left));
  const top = Math.min(...monitors.map((monitor) => monitor.top));
  const right = Math.max(...monitors.map((monitor) => monitor.left + monitor.width));
  const bottom = Math.max(...monitors.map((monitor) => monitor.top + monitor.height));
  return { left, top, width: right - left, height: bottom - top };
}

/** Nothing if there is no such monitor. */
export function chooseScreen(monitors: readonly Monitor[], choice: ScreenChoice): Area | undefined {
  if (monitors.length === 0) return undefined;
  if (choice === 'all') return desktopOf(monitors);
  if (choice === 'primary') return monitors.find((monitor) => monitor.primary) ?? monitors[0];
  return monitors.toSorted((a, b) => a.left - b.left || a.top - b.top)[choice - 1];
}

/** The pixel at these fractions of an area. It is never the first pixel of the next monitor. */
export function pixelAt({ left, top, width, height }: Area, x: number, y: number): [x: number, y: number] {
  const along = (fraction: number, size: number): number =>
    Math.max(0, Math.min(size - 1, Math.floor(fraction * size)));
  return [left + along(x, width), top + along(y, height)];
}
