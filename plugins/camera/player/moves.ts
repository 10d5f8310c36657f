import { byName, GESTURES, type Gesture, type Measure, type Measures } from '../face/measures.js';

export const DIRECTIONS = ['left', 'up', 'right', 'down', 'tilt_left', 'tilt_right'] as const;
export const MOVE_NAMES = [...DIRECTIONS, ...GESTURES] as const;
export type MoveName = (typeof MOVE_NAMES)[number];

interface Move {
  readonly measure: Measure;
  readonly sign: 1 | -1;
  /** How far from rest counts as all the way, until the player has taught it. */
  readonly usual: number;
  /** Anything smaller cannot be told from the model's own wobble. */
  readonly least: number;
  readonly ask: string;
  /** To start a sentence. */
  readonly doing: string;
}

const turn = (measure: Measure, sign: 1 | -1, usual: number, how: string, doing: string): Move => {
  return { measure, sign, usual, least: 2, ask: `${how}, as far as is comfortable.`, doing };
};
const gesture = (measure: Gesture, usual: number, least: number, ask: string, doing: string): Move => {
  return { measure, sign: 1, usual, least, ask, doing };
};

export const MOVES: Readonly<Record<MoveName, Move>> = {
  left: turn('yaw', -1, 20, 'Turn your head to your left', 'Turning left'),
  right: turn('yaw', 1, 20, 'Turn your head to your right', 'Turning right'),
  up: turn('pitch', -1, 12, 'Tip your head up', 'Tipping your head up'),
  down: turn('pitch', 1, 12, 'Tip your head down', 'Tipping your head down'),
  tilt_left: turn('roll', -1, 20, 'Tilt your head towards your left shoulder', 'Tilting left'),
  tilt_right: turn('roll', 1, 20, 'Tilt your head towards your right shoulder', 'Tilting right'),
  mouth: gesture('mouth', 0.25, 0.03, 'Open your mouth, and hold it.', 'Opening your mouth'),
  smile: gesture('smile', 0.15, 0.03, 'Smile, and hold it.', 'Smiling'),
  brows: gesture('brows', 0.07, 0.015, 'Raise your eyebrows, and hold them.', 'Raising your eyebrows'),
  eyes: gesture('eyes', 0.65, 0.15, 'Close your eyes, count to two, and open them.', 'Closing your eyes'),
};

/** A button goes down at this much of its gesture. Looking down narrows the eyes, so they must go further. */
export const PRESS: Readonly<Record<Gesture, number>> = { mouth: 0.5, smile: 0.5, brows: 0.5, eyes: 0.65 };

export interface Learnt {
  /** How far from rest the player goes. */
  readonly reach: number;
  /** How much that adds to each gesture's measure. */
  readonly effects: Readonly<Record<Gesture, number>>;
}

export interface Player {
  readonly rest: Measures;
  readonly moves: Readonly<Partial<Record<MoveName, Learnt>>>;
}

/** Many smiles part the lips. */
const USUAL_SMILE_EFFECT = 0.07;

export function learntOf({ rest, moves }: Player, name: MoveName): Learnt {
  // Narrow eyes have less far to close.
  const reach = name === 'eyes' ? Math.max(0.8 * (1 - rest.eyes), 2 * MOVES.eyes.least) : MOVES[name].usual;
  const effect = (on: Gesture): number => (name === 'smile' && on === 'mouth' ? USUAL_SMILE_EFFECT : 0);
  return moves[name] ?? { reach, effects: byName(GESTURES, effect) };
}

/** How far a move has gone from rest, in its measure's units. */
export function extent(name: MoveName, measures: Measures, rest: Measures): number {
  const { measure, sign } = MOVES[name];
  return sign * (measures[measure] - rest[measure]);
}

/** How much of a gesture appears when the player makes another move in full. */
export const leak = (player: Player, from: MoveName, to: Gesture): number =>
  from === to ? 0 : Math.max(learntOf(player, from).effects[to], 0) / learntOf(player, to).reach;

/** Each brings so much of the other that they cannot be told apart. */
export const tooAlike = (player: Player, a: Gesture, b: Gesture): boolean =>
  leak(player, a, b) * leak(player, b, a) >= 0.4;
