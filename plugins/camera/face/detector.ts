import type { Picture, Square } from '../picture.js';
import { loadModel, run } from './runtime.js';

/** Gives each face in a part of a picture, the surest first, as the square that the mesh should look at. */
export type Detector = (picture: Picture, within: Square) => Promise<Square[]>;

const SIDE = 128;
/** An anchor's box, and then six points of which the first two are the eyes. */
const VALUES = 16;
const MARGIN = 1.5;

const grid = (cells: number, each: number) =>
  Array.from({ length: cells * cells * each }, (_, i) => {
    const cell = Math.floor(i / each);
    return { x: ((cell % cells) + 0.5) / cells - 0.5, y: (Math.floor(cell / cells) + 0.5) / cells - 0.5 };
  });
const ANCHORS = [...grid(16, 2), ...grid(8, 6)];

/** How far apart two squares' centres are, in sides of the first. */
export const apart = (a: Square, b: Square): number => Math.hypot(a.x - b.x, a.y - b.y) / a.size;

export async function loadDetector(): Promise<Detector> {
  const model = await loadModel('detector.tflite');
  const input = new Float32Array(SIDE * SIDE * 3);
  return async (picture, within) => {
    picture.crop(within, input, -1);
    const { regressors, classificators } = await run<'regressors' | 'classificators'>(model, input);
    const [cos, sin] = [Math.cos(within.angle) * within.size, Math.sin(within.angle) * within.size];
    const candidates = ANCHORS.flatMap((anchor, i) => {
      const logit = classificators[i] ?? 0;
      if (logit <= 0) return [];
      const value = (index: number): number => (regressors[i * VALUES + index] ?? 0) / SIDE;
      const [x, y] = [anchor.x + value(0), anchor.y + value(1)];
      const square = {
        x: within.x + x * cos - y * sin,
        y: within.y + x * sin + y * cos,
        size: Math.max(value(2), value(3)) * within.size * MARGIN,
        angle: within.angle + Math.atan2(value(7) - value(5), value(6) - value(4)),
      };
      return [{ logit, square }];
    });
    const faces: Square[] = [];
    for (const { square } of candidates.sort((a, b) => b.logit - a.logit)) {
      if (faces.every((face) => apart(face, square) > 0.3)) faces.push(square);
    }
    return faces;
  };
}
