import type { Report } from 'inroad';
import { byName, GESTURES, type Gesture, type Measures } from '../face/measures.js';
import { clamp } from '../picture.js';
import {
  DIRECTIONS,
  extent,
  leak,
  learntOf,
  MOVE_NAMES,
  type MoveName,
  type Player,
  PRESS,
  tooAlike,
} from './moves.js';

/** An ordinary blink is over within this. */
const BLINK_MS = 400;
/** A button comes up this far below where it went down. */
const HYSTERESIS = 0.2;
/** What was learnt of a turn's effects is trusted this far beyond its reach. */
const TRUSTED = 1.5;
const UNMIXING_ROUNDS = 6;

/** How much of each move is being made: 0 at rest and 1 at the player's reach. */
export function amounts(player: Player, measures: Measures): Record<MoveName, number> {
  const raw = byName(MOVE_NAMES, (name) => extent(name, measures, player.rest) / learntOf(player, name).reach);
  const made = byName(MOVE_NAMES, (name) => Math.max(raw[name], 0));
  // Each gesture loses what the other moves are known to add to it. They depend on each other, so it takes rounds.
  const causes = (to: Gesture) => [...DIRECTIONS, ...GESTURES.filter((from) => !tooAlike(player, from, to))];
  const leaks = GESTURES.map((to) => ({ to, from: causes(to).map((name) => ({ name, by: leak(player, name, to) })) }));
  for (let round = 0; round < UNMIXING_ROUNDS; round++) {
    for (const { to, from } of leaks) {
      const added = from.reduce((sum, { name, by }) => sum + by * Math.min(made[name], TRUSTED), 0);
      made[to] = Math.max(raw[to] - added, 0);
    }
  }
  return byName(MOVE_NAMES, (name) => clamp(made[name]));
}

/** Turned so far that the player is looking at something else. Once away, they must come back a little further. */
export function looksAway(player: Player, measures: Measures, already: boolean): boolean {
  return (['left', 'right'] as const).some(
    (name) => extent(name, measures, player.rest) > Math.max(45, learntOf(player, name).reach + 15) - (already ? 5 : 0),
  );
}

const rounded = (value: number, steps: number): number => Math.round(value * steps) / steps + 0;

/** Turns one unbroken sight of the player into the state of the controls. */
export class Reader {
  readonly #down = new Set<Gesture>();
  readonly #eyes: { readonly at: number; readonly amount: number }[] = [];

  constructor(private readonly player: Player) {}

  read(measures: Measures, now: number): Report {
    const made = amounts(this.player, measures);
    made.eyes = this.#withoutBlinks(made.eyes, now);
    const axes: Record<string, number> = {
      yaw: rounded(made.right - made.left, 10_000),
      pitch: rounded(made.down - made.up, 10_000),
      roll: rounded(made.tilt_right - made.tilt_left, 10_000),
    };
    const buttons: Record<string, boolean> = {};
    for (const gesture of GESTURES) {
      if (made[gesture] >= PRESS[gesture]) this.#down.add(gesture);
      else if (made[gesture] < PRESS[gesture] - HYSTERESIS) this.#down.delete(gesture);
      axes[`${gesture}_amount`] = rounded(made[gesture], 100);
      buttons[gesture] = this.#down.has(gesture);
    }
    return { axes, buttons };
  }

  /** The least of the last moment, so that closing counts late and opening at once. */
  #withoutBlinks(amount: number, at: number): number {
    const seen = this.#eyes;
    if (seen.length === 0) seen.push({ at, amount: 0 });
    seen.push({ at, amount });
    while (at - (seen[1]?.at ?? at) >= BLINK_MS) seen.shift();
    return Math.min(...seen.map((each) => each.amount));
  }
}
