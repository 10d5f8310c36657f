import type { TrayView } from './desktop.js';

/** Whether a point is inside. The icon spans -1..1, with y downwards. */
type Shape = (x: number, y: number) => boolean;
type Layer = readonly [shape: Shape, colour: number];

/** Everything within `radius` of a rectangle about (0, `centreY`). */
function rounded(halfWidth: number, halfHeight: number, radius: number, centreY = 0): Shape {
  return (x, y) =>
    Math.hypot(Math.max(0, Math.abs(x) - halfWidth), Math.max(0, Math.abs(y - centreY) - halfHeight)) <= radius;
}

const WHITE = 0xffffff;
const INK = 0x1b1f24;

// Outline, mark and colour all differ. Each has a rim, so that it shows on both light and dark panels.
const LAYERS: Record<TrayView['state'], readonly Layer[]> = {
  running: [
    [rounded(0, 0, 1), WHITE],
    [rounded(0, 0, 0.9), 0x0b5fd0],
    [(x, y) => x >= -0.3 && Math.abs(y) <= (0.55 - x) * 0.58, WHITE],
  ],
  paused: [
    [rounded(0.7, 0.7, 0.25), WHITE],
    [rounded(0.7, 0.7, 0.15), 0x57606a],
    [(x, y) => Math.abs(y) <= 0.5 && Math.abs(Math.abs(x) - 0.25) <= 0.125, WHITE],
  ],
  attention: [
    [(x, y) => y <= 0.95 && Math.abs(x) <= (y + 1) * 0.515, INK],
    [(x, y) => y <= 0.86 && Math.abs(x) <= (y + 0.8) * 0.515, 0xffc21a],
    [rounded(0, 0.19, 0.125, 0.02), INK],
    [rounded(0, 0, 0.14, 0.6), INK],
  ],
};

const dot =
  (radius: number): Shape =>
  (x, y) =>
    Math.hypot(x - 0.58, y + 0.58) <= radius;
/** The red light of a recorder. */
const SENSING: readonly Layer[] = [
  [dot(0.42), WHITE],
  [dot(0.32), 0xd41f1f],
];

const SAMPLES = 4;

function pixel(layers: readonly Layer[], column: number, row: number, size: number): number {
  const colours: number[] = [];
  for (let sample = 0; sample < SAMPLES ** 2; sample++) {
    const x = ((column + ((sample % SAMPLES) + 0.5) / SAMPLES) / size) * 2 - 1;
    const y = ((row + (Math.floor(sample / SAMPLES) + 0.5) / SAMPLES) / size) * 2 - 1;
    const top = layers.findLast(([inside]) => inside(x, y));
    if (top) colours.push(top[1]);
  }
  const channel = (shift: number): number =>
    (colours.reduce((sum, colour) => sum + ((colour >> shift) & 0xff), 0) / colours.length) << shift;
  return ((((colours.length * 0xff) / SAMPLES ** 2) << 24) | channel(16) | channel(8) | channel(0)) >>> 0;
}

/** A square of 0xAARRGGBB pixels from the top left, not premultiplied. */
export function drawIcon(state: TrayView['state'], size: number, sensing = false): Uint32Array {
  const layers = sensing ? [...LAYERS[state], ...SENSING] : LAYERS[state];
  return Uint32Array.from({ length: size * size }, (_, i) => pixel(layers, i % size, Math.floor(i / size), size));
}

/** Equal for views with the same icon. */
export const iconOf = ({ state, sensing }: TrayView): string => (sensing ? `${state}, sensing` : state);
