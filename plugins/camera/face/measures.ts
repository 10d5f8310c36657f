import { type Point, pointAt } from './mesh.js';

export const TURNS = ['yaw', 'pitch', 'roll'] as const;
export const GESTURES = ['mouth', 'smile', 'brows', 'eyes'] as const;
export const MEASURES = [...TURNS, ...GESTURES] as const;
export type Gesture = (typeof GESTURES)[number];
export type Measure = (typeof MEASURES)[number];

/**
 * Turns are in degrees, with the player's own right and down positive. A gesture's measure grows as it is made, and
 * is taken in the face's own frame and size, so that turning or coming closer changes it little.
 */
export type Measures = Readonly<Record<Measure, number>>;

export const byName = <Name extends string>(names: readonly Name[], value: (name: Name) => number) =>
  Object.fromEntries(names.map((name) => [name, value(name)])) as Record<Name, number>;

/** MediaPipe's points, by the player's own left and right. The first four hardly move with any gesture. */
const PARTS = {
  rightSide: [234, 127, 93, 162, 33, 21],
  leftSide: [454, 356, 323, 389, 263, 251],
  forehead: [10, 109, 338, 67, 297],
  midFace: [2, 98, 327, 205, 425],
  nostrils: [2, 98, 327],
  rightOfEyes: [33],
  leftOfEyes: [263],
  rightOfMouth: [61],
  leftOfMouth: [291],
  mouthCorners: [61, 291],
  upperLip: [13, 82, 312],
  lowerLip: [14, 87, 317],
  rightBrow: [105, 66],
  leftBrow: [334, 296],
  rightEye: [33, 133],
  leftEye: [362, 263],
  upperLids: [159, 160, 158, 386, 387, 385],
  lowerLids: [145, 144, 153, 374, 373, 380],
};
type Part = keyof typeof PARTS;

/** On a level face, the line from the forehead to the middle leans by about this many degrees. */
const LEVEL_PITCH = -6;
/** The height of a wide open eye, in spans of the eyes. */
const OPEN_EYE = 0.12;

const dot = (a: Point, b: Point): number => a.x * b.x + a.y * b.y + a.z * b.z;
const length = (a: Point): number => Math.sqrt(dot(a, a));
const unit = (a: Point, by = length(a)): Point => ({ x: a.x / by, y: a.y / by, z: a.z / by });
const degrees = (radians: number): number => (radians * 180) / Math.PI;
const cross = (a: Point, b: Point): Point => ({
  x: a.y * b.z - a.z * b.y,
  y: a.z * b.x - a.x * b.z,
  z: a.x * b.y - a.y * b.x,
});

/** The picture must not be mirrored, and a camera's is not. */
export function measure(points: readonly Point[]): Measures {
  const middle = (part: Part, axis: keyof Point): number =>
    PARTS[part].reduce((sum, index) => sum + pointAt(points, index)[axis], 0) / PARTS[part].length;
  const line = (from: Part, to: Part): Point =>
    byName(['x', 'y', 'z'], (axis) => middle(to, axis) - middle(from, axis));
  const across = unit(line('rightSide', 'leftSide'));
  const back = unit(cross(across, line('forehead', 'midFace')));
  const down = cross(back, across);
  const span = length(line('rightOfEyes', 'leftOfEyes'));
  const distance = (from: Part, to: Part): number => length(line(from, to)) / span;
  const drop = (from: Part, to: Part): number => dot(line(from, to), down) / span;
  return {
    yaw: degrees(Math.atan2(back.x, back.z)),
    pitch: degrees(Math.asin(-back.y)) - LEVEL_PITCH,
    roll: degrees(Math.atan2(-across.y, down.y)),
    mouth: drop('upperLip', 'lowerLip'),
    // Turning changes the mouth's width and the height of its corners in opposite ways, and a smile adds to both.
    smile: distance('rightOfMouth', 'leftOfMouth') - drop('nostrils', 'mouthCorners'),
    brows: (distance('rightEye', 'rightBrow') + distance('leftEye', 'leftBrow')) / 2,
    eyes: 1 - drop('upperLids', 'lowerLids') / OPEN_EYE,
  };
}

const OUTLINE = [10, 297, 284, 389, 454, 361, 397, 379, 400, 152, 176, 150, 172, 132, 234, 162, 54, 67];
const BROWS = [70, 105, 107, 336, 334, 300];
const EYES = [33, 160, 158, 133, 153, 144, 362, 385, 387, 263, 373, 380];
const NOSE_AND_LIPS = [168, 1, 98, 327, 61, 81, 13, 311, 291, 402, 14, 178];

/** A sketch of the face, in fractions of the picture. It is mirrored, so that it moves as the player expects. */
export function sketch(points: readonly Point[], width: number, height: number): [number, number][] {
  const fraction = (value: number): number => Math.round(Math.min(Math.max(value, 0), 1) * 1000) / 1000;
  return [...OUTLINE, ...BROWS, ...EYES, ...NOSE_AND_LIPS]
    .map((index) => pointAt(points, index))
    .map(({ x, y }) => [fraction(1 - x / width), fraction(y / height)]);
}
