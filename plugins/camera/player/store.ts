import { join } from 'node:path';
import { StoredFile, UserError } from 'inroad';
import type { Seat } from '../face/follower.js';
import { GESTURES, MEASURES, type Measures } from '../face/measures.js';
import { type Learnt, MOVE_NAMES, type Player } from './moves.js';

export interface Taught extends Player {
  readonly seat?: Seat;
}

const VERSION = 1;

const fieldOf = (value: unknown, name: string): unknown => (Object(value) as Record<string, unknown>)[name];
const hasNumbers = (value: unknown, names: readonly string[]): boolean =>
  names.every((name) => typeof fieldOf(value, name) === 'number' && Math.abs(fieldOf(value, name) as number) < 1000);
const isLearnt = (value: unknown): boolean =>
  hasNumbers(value, ['reach']) && (value as Learnt).reach > 0.001 && hasNumbers(fieldOf(value, 'effects'), GESTURES);

function soundMoves(value: unknown): Player['moves'] | undefined {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return undefined;
  const entries = Object.entries(value);
  const sound = entries.filter(([name, move]) => isLearnt(move) || !MOVE_NAMES.some((known) => known === name));
  return sound.length === entries.length ? value : Object.fromEntries(sound);
}

/** What the camera has learnt of one player: a few dozen numbers, and no picture. */
export class Store {
  readonly #file: StoredFile<Taught & { readonly version: number }>;

  constructor(home: string, player = 'face') {
    this.#file = new StoredFile(join(home, 'data', 'camera', `${player}.json`), {
      advice: 'Teach the camera your face again.',
      mode: 0o600,
      fields: {
        version: (value) => (typeof value === 'number' ? value : undefined),
        rest: (value) => (hasNumbers(value, MEASURES) ? (value as Measures) : undefined),
        moves: soundMoves,
        seat: (value) =>
          hasNumbers(value, ['x', 'y', 'size']) && (value as Seat).size > 0 ? (value as Seat) : undefined,
      },
    });
  }

  /** `trouble` is for the player. With `newer`, nothing can be saved. */
  read(): Partial<Taught> & { readonly trouble?: string; readonly newer?: boolean } {
    const { version = VERSION, rest, moves, seat } = this.#file.read();
    if (version <= VERSION) return { rest, moves, seat, trouble: this.#file.trouble };
    const trouble = `${this.#file.path} is from a newer Inroad, so it is left alone and not used. Update Inroad, or move that file away and teach the camera again.`;
    return { trouble, newer: true };
  }

  /** Throws a UserError. */
  save(taught: Taught): void {
    const { newer, trouble = '' } = this.read();
    if (newer) throw new UserError(trouble);
    this.#file.update(taught);
  }
}
