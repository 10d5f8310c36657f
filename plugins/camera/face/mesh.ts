import { readFileSync } from 'node:fs';
import type { Picture, Square } from '../picture.js';
import { loadModel, modelFile, run } from './runtime.js';

/** In the picture's pixels. Depth, `z`, grows away from the camera. */
export interface Point {
  x: number;
  y: number;
  z: number;
}

export interface Face {
  /** MediaPipe's 468 points. */
  readonly points: readonly Point[];
  /** Where to look for it in the next picture. */
  readonly square: Square;
}

export type Mesh = (picture: Picture, square: Square) => Promise<Face | undefined>;

/** A part of the model that looks again at the lips or an eye, in a box that is level from `left` to `right`. */
interface Head {
  readonly key: string;
  readonly points: readonly number[];
  readonly left: number;
  readonly right: number;
  readonly scale: number;
}

interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly angle: number;
}

const SIDE = 192;
const POINTS = 468;
const FEATURES = { side: 48, depth: 32 };
const PATCH = 16;
const MARGIN = 1.5;
const EYE_CORNERS = [33, 263] as const;

export const pointAt = (points: readonly Point[], index: number): Point => points[index] as Point;

function boxAround(points: readonly Point[], left: Point, right: Point): Box {
  const angle = Math.atan2(right.y - left.y, right.x - left.x);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const across = points.map(({ x, y }) => x * cos + y * sin);
  const down = points.map(({ x, y }) => y * cos - x * sin);
  const [x0, x1, y0, y1] = [Math.min(...across), Math.max(...across), Math.min(...down), Math.max(...down)];
  const [x, y] = [(x0 + x1) / 2, (y0 + y1) / 2];
  return { x: x * cos - y * sin, y: x * sin + y * cos, width: x1 - x0, height: y1 - y0, angle };
}

/** Maps a place in a grid of `side` by `side` to where it lies when the grid is laid over the box. */
function laidOver({ x, y, width, height, angle }: Box, side: number) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return (column: number, row: number) => {
    const [across, down] = [(column / side - 0.5) * width, (row / side - 0.5) * height];
    return { x: x + across * cos - down * sin, y: y + across * sin + down * cos };
  };
}

function samplePatch(features: Float32Array, place: ReturnType<typeof laidOver>, patch: Float32Array): void {
  const { side, depth } = FEATURES;
  patch.fill(0);
  for (let cell = 0; cell < PATCH * PATCH; cell++) {
    const at = place(cell % PATCH, Math.floor(cell / PATCH));
    const [x, y] = [(at.x * side) / SIDE, (at.y * side) / SIDE];
    if (!(x >= 0 && y >= 0 && x < side - 1 && y < side - 1)) continue;
    const [across, down] = [x % 1, y % 1];
    const start = (Math.floor(y) * side + Math.floor(x)) * depth;
    for (let i = 0, from = start, below = start + side * depth; i < depth; i++, from++, below++) {
      const upper = (features[from] as number) * (1 - across) + (features[from + depth] as number) * across;
      const lower = (features[below] as number) * (1 - across) + (features[below + depth] as number) * across;
      patch[cell * depth + i] = upper + (lower - upper) * down;
    }
  }
}

export async function loadMesh(): Promise<Mesh> {
  const model = await loadModel('mesh.tflite');
  const heads = JSON.parse(readFileSync(modelFile('heads.json'), 'utf8')) as Head[];
  const input = new Float32Array(SIDE * SIDE * 3);
  const patch = new Float32Array(PATCH * PATCH * FEATURES.depth);

  async function refine(points: Point[], features: Float32Array, { key, left, right, scale, ...head }: Head) {
    const own = head.points.map((index) => pointAt(points, index));
    const box = boxAround(own, pointAt(points, left), pointAt(points, right));
    const place = laidOver({ ...box, width: box.width * scale, height: box.height * scale }, PATCH);
    samplePatch(features, place, patch);
    // A head answers in the crop's pixels, of which each cell of the features has four.
    const better = (await run<'points'>(model, patch, key)).points.map((value) => (value * FEATURES.side) / SIDE);
    for (const [i, point] of own.entries()) Object.assign(point, place(better[2 * i] ?? 0, better[2 * i + 1] ?? 0));
  }

  return async (picture, square) => {
    picture.crop(square, input);
    const trunk = await run<'points' | 'presence' | 'features'>(model, input, 'trunk');
    if (!((trunk.presence[0] ?? 0) > 0)) return undefined;
    const value = (index: number): number => trunk.points[index] ?? 0;
    const cropped = Array.from({ length: POINTS }, (_, i) => ({
      x: value(3 * i),
      y: value(3 * i + 1),
      z: value(3 * i + 2),
    }));
    for (const head of heads) await refine(cropped, trunk.features, head);
    const place = laidOver({ ...square, width: square.size, height: square.size }, SIDE);
    const points = cropped.map(({ x, y, z }) => {
      const at = place(x, y);
      return { x: at.x, y: at.y, z: (z * square.size) / SIDE };
    });
    const { x, y, width, height, angle } = boxAround(
      points,
      pointAt(points, EYE_CORNERS[0]),
      pointAt(points, EYE_CORNERS[1]),
    );
    return { points, square: { x, y, size: Math.max(width, height) * MARGIN, angle } };
  };
}
