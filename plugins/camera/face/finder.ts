import type { Picture, Square } from '../picture.js';
import { type Detector, loadDetector } from './detector.js';
import { type Face, loadMesh, type Mesh } from './mesh.js';

export interface Models {
  readonly detect: Detector;
  readonly mesh: Mesh;
}

export const loadModels = async (): Promise<Models> => ({ detect: await loadDetector(), mesh: await loadMesh() });

/** The whole picture first. The detector misses a face that is far away or lying down, so then parts and turns of it. */
export function searchAreas({ width, height }: Picture): [Square, ...Square[]] {
  const size = Math.max(width, height);
  const along = (extent: number, step: number): number => extent / 2 + (step * Math.max(extent - size / 2, 0)) / 2;
  const steps = [0, -1, 1];
  const parts = steps.flatMap((row) =>
    steps.map((column) => ({ x: along(width, column), y: along(height, row), size: size / 2, angle: 0 })),
  );
  const whole = (angle: number): Square => ({ x: width / 2, y: height / 2, size, angle });
  return [whole(0), ...parts, whole(-Math.PI / 3), whole(Math.PI / 3)];
}

/** The detector's square is rough, so the mesh looks a second time, in its own. */
export async function lookClosely({ mesh }: Models, picture: Picture, square: Square): Promise<Face | undefined> {
  const rough = await mesh(picture, square);
  return rough && mesh(picture, rough.square);
}

/** The largest face in a photograph. */
export async function findFace(models: Models, picture: Picture): Promise<Face | undefined> {
  for (const area of searchAreas(picture)) {
    const squares = await models.detect(picture, area);
    for (const square of squares.sort((a, b) => b.size - a.size)) {
      const face = await lookClosely(models, picture, square);
      if (face) return face;
    }
  }
  return undefined;
}
