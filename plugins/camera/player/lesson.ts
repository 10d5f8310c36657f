import { type LessonRequest, type LessonStep, UserError } from 'inroad';
import { byName, GESTURES, type Measures, TURNS } from '../face/measures.js';
import { clamp } from '../picture.js';
import { adviceFor } from './advice.js';
import { extent, type Learnt, MOVE_NAMES, MOVES, type MoveName, type Player } from './moves.js';
import { amounts } from './reader.js';
import { Recent } from './recent.js';

/** The lesson's clock runs only while the face is seen. */
export interface Sight {
  readonly measures: Measures;
  readonly at: number;
}

/** Gives what to show for each sight that it is given. */
type Steps<Result> = Generator<LessonStep, Result, Sight>;
export type Lesson = Steps<{ readonly player: Player; readonly last: LessonStep }>;

const READING_MS = 2000;
const REST_MS = 1500;
/** After this long a player who cannot keep still rests at their average, and one who has not moved is passed by. */
const PATIENCE_MS = 10_000;
/** A move counts as far as it is held for most of this, which no blink is. */
const HELD_MS = 800;
/** A move that has gone no further for this long is done. */
const DONE_MS = 1200;
const LONGEST_MOVE_MS = 30_000;
const RETURN_MS = 5000;
/** So that all the way is in easy reach. */
const COMFORT = 0.9;

interface Rest {
  readonly rest: Measures;
  readonly wobble: Measures;
}

type Show = (say: string, measures: Measures) => LessonStep;

function controlsOf(name: MoveName): string[] {
  const { measure } = MOVES[name];
  if (GESTURES.some((gesture) => gesture === name)) return [measure, `${measure}_amount`];
  return measure === 'roll' ? [measure] : [measure, 'head'];
}

function* learnRest(): Steps<Rest> {
  const step = { say: 'Sit as you do to play. Look at the middle of the screen, and relax your face.', progress: 0 };
  const [short, long] = [new Recent(REST_MS), new Recent(PATIENCE_MS / 2)];
  const start = (yield step).at;
  for (;;) {
    const { measures, at } = yield step;
    if (at - start < READING_MS) continue;
    for (const recent of [short, long]) recent.add(measures, at);
    const recent = short.steady ? short : at - start >= PATIENCE_MS && long;
    if (recent) return { rest: recent.middle, wobble: recent.wobble };
  }
}

/** Gives the furthest that the move was held, if it was made at all. */
function* attempt(name: MoveName, say: string, { rest, wobble }: Rest, show: Show): Steps<Measures | undefined> {
  const { measure, least, usual } = MOVES[name];
  const recent = new Recent(HELD_MS);
  let sight = yield show(say, rest);
  const start = sight.at;
  let best: Measures | undefined;
  let [furthest, mark, grewAt] = [Math.max(least, 3 * wobble[measure]), 0, start];
  for (; sight.at - start < LONGEST_MOVE_MS; sight = yield show(say, sight.measures)) {
    recent.add(sight.measures, sight.at);
    const held = recent.middle;
    const now = extent(name, held, rest);
    if (recent.full && now > furthest) [best, furthest] = [held, now];
    if (best && furthest > mark * 1.1) [mark, grewAt] = [furthest, sight.at];
    // What is small may be only a fidget before the move itself.
    const patient = furthest >= usual / 2 || sight.at - start >= PATIENCE_MS;
    if (patient && sight.at - grewAt >= DONE_MS && (best || sight.at - start >= PATIENCE_MS)) break;
  }
  return best;
}

/** Gives whether the player came back from a move that went as far as `furthest`. */
function* comeBack(name: MoveName, furthest: number, { rest }: Rest, show: Show): Steps<boolean> {
  const say = name === 'eyes' ? 'Good. Open your eyes.' : 'Good. Now relax, and face the screen.';
  const recent = new Recent(HELD_MS);
  let sight = yield show(say, rest);
  for (const start = sight.at; sight.at - start < RETURN_MS; sight = yield show(say, sight.measures)) {
    recent.add(sight.measures, sight.at);
    if (recent.full && extent(name, recent.middle, rest) < furthest * 0.35) return true;
  }
  return false;
}

function* learnMove(name: MoveName, resting: Rest, show: Show): Steps<Learnt | undefined> {
  const { ask, usual } = MOVES[name];
  const { rest } = resting;
  const first = yield* attempt(name, `${ask} If you cannot, just wait.`, resting, show);
  if (!first) return undefined;
  let held = first;
  const returned = yield* comeBack(name, extent(name, first, rest), resting, show);
  if (extent(name, first, rest) < usual / 2) {
    // A slump or a fidget must not become a hair trigger, so a small move has to be undone and made again.
    const second = returned ? yield* attempt(name, `Once more. ${ask}`, resting, show) : undefined;
    if (!second) return undefined;
    yield* comeBack(name, extent(name, second, rest), resting, show);
    held = second;
  }
  return {
    reach: COMFORT * extent(name, held, rest),
    effects: byName(GESTURES, (gesture) => COMFORT * (held[gesture] - rest[gesture])),
  };
}

const averaged = (a: Learnt, b: Learnt = a): Learnt => ({
  reach: (a.reach + b.reach) / 2,
  effects: byName(GESTURES, (gesture) => (a.effects[gesture] + b.effects[gesture]) / 2),
});

function meters(player: Player, measures: Measures): Record<string, number> {
  const made = amounts(player, measures);
  return byName([...TURNS, ...GESTURES], (control) =>
    clamp(Math.max(...MOVE_NAMES.filter((name) => MOVES[name].measure === control).map((name) => made[name]))),
  );
}

/** The head is a whole stick only if it goes all four ways. Otherwise each way that it does go is a switch. */
function headControls(moves: Player['moves'], seen: readonly MoveName[]): string[] {
  const ways = MOVE_NAMES.filter((name) => controlsOf(name).includes('head'));
  const able = ways.filter((way) => seen.includes(way));
  return able.length > 0 && ways.every((way) => moves[way]) ? ['head'] : able.map((way) => `head.${way}`);
}

/** Learns the player's rest, and then each move that is asked for. What is not learnt stays as it is in `known`. */
export function* lesson(known: Player['moves'], { only, more }: LessonRequest): Lesson {
  const unknown = only?.find((control) => !MOVE_NAMES.flatMap(controlsOf).includes(control));
  if (unknown)
    throw new UserError(`The camera cannot learn ${unknown}. Choose from head, roll, ${GESTURES.join(', ')}.`);
  const asked = MOVE_NAMES.filter((name) => controlsOf(name).some((control) => only?.includes(control) ?? true));
  const resting = yield* learnRest();
  const moves = { ...known };
  const player = { rest: resting.rest, moves };
  const seen: MoveName[] = [];
  for (const [i, name] of asked.entries()) {
    const step = { progress: (i + 1) / (asked.length + 1), control: MOVES[name].measure };
    const show: Show = (say, measures) => ({ ...step, say, meters: meters(player, measures) });
    const learnt = yield* learnMove(name, resting, show);
    if (!learnt) continue;
    moves[name] = averaged(learnt, more ? known[name] : undefined);
    seen.push(name);
  }
  const learnt = [...headControls(moves, seen), ...new Set(seen.map((name) => MOVES[name].measure))];
  const skipped = asked.filter((name) => !seen.includes(name));
  const say =
    seen.length > 0 ? 'That is all. The camera has learnt how you move.' : 'The camera has learnt how you rest.';
  return { player, last: { say, progress: 1, learnt, advice: adviceFor(player, skipped) } };
}
