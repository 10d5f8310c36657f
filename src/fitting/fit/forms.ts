import {
  flatten,
  type Game,
  type GameAction,
  type Move,
  type Player,
  STEPS,
  WAYS,
  type Way,
} from '../../profile/model.js';
import { formatDuration } from '../../profile/values.js';
import { titled } from '../../text/wording.js';
import { canBeHeld } from '../reach/evidence.js';
import { type Choice, type Form, fixed, type Seat } from './choice.js';
import { allOf, type Written } from './draft.js';
import { roundUp } from './means.js';

// How each of a game's moves is written, for a press that the player can keep up, can only latch, or cannot hold.

/** A step for someone who cannot stop a sweep at a chosen moment. */
const STEP = '2.2s';
const BURST = '2s';
const NUDGE = { walk: '150ms', menu: '80ms', look: '300ms', pointer: '100ms' };
const HOP = '600ms';
/** A press as slow as this would make a menu's highlight repeat. */
const SLOW_PRESS_MS = 300;
const LATCH_MS = 1500;
/** Groups of extras come after what is needed and before what is optional, or else last. */
export const RANKS = { fine: 100, optional: 200, kept: 300 };

/** A player's word for one of these will do for any other. */
const ALIKE = [
  ['fire', 'shoot', 'attack', 'hit', 'mine', 'dig', 'click', 'choose'],
  ['use', 'open', 'interact', 'action', 'place', 'confirm'],
];

const WHEEL = new Map<string, Way>([
  ['mouse.wheel_up', 'up'],
  ['mouse.wheel_down', 'down'],
]);

const target = ({ id }: Move): string => `game.${id}`;
const keysOf = ({ action }: Move): string[] =>
  flatten(action).flatMap(({ holds }) => holds.map((hold) => hold.target.name));
const isModifier = (move: Move): boolean => keysOf(move).some((name) => /^key\.r?(ctrl|shift)$/.test(name));
const axisOf = ({ way }: Move): string => (way && STEPS[way][0] === 0 ? 'y' : 'x');

const canLatch = ({ listed, late }: Seat): boolean => !listed && !late;

export class Forms {
  constructor(
    private readonly game: Game,
    private readonly player: Player,
    /** Moves that must stay on by themselves, since the player cannot hold them while doing another. */
    private readonly latched: ReadonlySet<Move>,
  ) {}

  choice(action: GameAction, move: Move, rank: number): Choice {
    const { way } = move;
    const { label } = move.action;
    // In menus, Yes is wanted too seldom to take a word from Down.
    const alike = ALIKE.slice(0, action.inMenus ? 1 : undefined).find((set) => set.includes(action.name)) ?? [];
    const words = [label.toLowerCase().replaceAll(' ', '_'), ...(way ? [] : [action.name, ...alike])];
    const held = move.needs !== 'tap';
    const form = (seat: Seat): Form =>
      way ? this.#direction(action, move, rank, seat) : this.#button(action, move, seat);
    return { label, rank, move, way: way ?? WHEEL.get(keysOf(move).join()), words, held, form };
  }

  /** The latch that keeps a move on until it is chosen again. Opposite directions take each other's place. */
  keeping(action: GameAction, move: Move, rank = RANKS.kept): Choice {
    const group = move.way && `${action.id.replace('.', '_').slice(0, 60)}_${axisOf(move)}`;
    const form = (): Form => ({ action: { toggle: this.#plain(move), group }, stays: true });
    return {
      label: move.action.label,
      rank,
      move,
      way: move.way,
      words: move.way ? [] : [action.name],
      group: 'Keep going',
      form,
    };
  }

  /** Both at one go. A direction is held for about as long as a jump lasts. */
  combined(a: Move, b: Move, rank: number): Choice {
    const brief = (move: Move): Written =>
      move.needs === 'mash'
        ? { press: this.#plain(move), for: BURST }
        : move.needs === 'hold'
          ? { press: this.#plain(move), for: move.usually ? formatDuration(move.usually) : HOP }
          : this.#plain(move);
    return fixed(`${a.action.label} ${b.way ?? `with ${b.action.label}`}`, rank, allOf(brief(b), brief(a)));
  }

  /** Any spot, by buttons alone. A spoken word is heard too late to stop a sweep. */
  pointing(action: GameAction, rank: number, spoken: boolean): Choice[] {
    const { timing, pace } = this.player;
    if (!timing || spoken) {
      const quarters = ['top_left', 'top_right', 'bottom_left', 'bottom_right'];
      const whole = fixed('Whole screen', RANKS.fine, { crosshair: 'whole' });
      return quarters.map((quarter, i) => ({
        label: titled(quarter),
        rank: rank + i / 100,
        words: [quarter],
        way: i < 2 ? (i === 0 ? 'left' : 'right') : undefined,
        form: () => ({ action: { crosshair: quarter }, extras: [whole] }),
      }));
    }
    const extras = WAYS.map((way) =>
      fixed(
        `Pointer ${way}`,
        RANKS.fine,
        { press: `game.${action.id}.${way}.slowly`, for: NUDGE.pointer },
        { group: 'A little', way },
      ),
    );
    const across = formatDuration(Math.max(4000, Math.ceil(pace / 125) * 1000));
    return [{ label: action.label, rank, form: () => ({ action: { crosshair: 'sweep', across }, extras }) }];
  }

  /** With Ctrl or Shift latched, Esc could open Task Manager, which shuts the player out. */
  #plain(move: Move): Written {
    const pressed = move.needs === 'mash' ? { turbo: target(move) } : target(move);
    if (!keysOf(move).includes('key.esc') || isModifier(move)) return pressed;
    const modifiers = this.game.actions.flatMap(({ moves }) => moves).filter(isModifier);
    const both = ['ctrl', 'shift'].every((key) =>
      modifiers.some((each) => keysOf(each).some((name) => name.endsWith(key))),
    );
    return allOf(...(both ? modifiers : []).map((each) => ({ unlatch: this.#plain(each) })), pressed);
  }

  /** A turn starts slowly, so that a short press aims and a long one turns round. */
  #steered(action: GameAction, move: Move): Written {
    if (action.kind !== 'look') return this.#plain(move);
    const after = formatDuration(roundUp(Math.max(this.player.pace, this.player.shortest) + 200));
    return { stages: { '0ms': `${target(move)}.slowly`, [after]: target(move) } };
  }

  #latching(action: Written, { key }: Seat): Written {
    const time = Math.max(
      key?.long ?? 0,
      Math.min(LATCH_MS, Math.floor((this.player.longest - (key?.lag ?? 0)) / 100) * 60),
    );
    return { press: action, latch_after: formatDuration(time) };
  }

  #button(action: GameAction, move: Move, seat: Seat): Form {
    const plain = this.#plain(move);
    const mustStay = this.latched.has(move);
    if (move.needs === 'tap' || (move.needs === 'hold' && !canBeHeld(move))) return { action: plain };
    if (seat.grip === 'sustains' && !mustStay) return { action: plain };
    if (move.needs === 'mash') return { action: { press: plain, for: BURST }, timed: true };
    if (seat.grip !== 'instant' && canLatch(seat)) return { action: this.#latching(plain, seat), stays: true };
    if (!move.usually) return { action: { toggle: plain }, stays: true };
    return {
      action: { press: plain, for: formatDuration(move.usually) },
      timed: true,
      extras: [this.keeping(action, move)],
    };
  }

  #direction(action: GameAction, move: Move, rank: number, seat: Seat): Form {
    const { timing, shortest } = this.player;
    const steered = this.#steered(action, move);
    const inSteps = action.kind !== 'look' && (action.inMenus || this.game.speed === 'turns');
    const grip = inSteps && shortest >= SLOW_PRESS_MS ? 'instant' : seat.grip;
    if (grip === 'sustains' && (!canLatch(seat) || !this.latched.has(move))) return { action: steered };
    if (grip !== 'instant' && canLatch(seat)) {
      const opposite = action.moves.filter((other) => other !== move && axisOf(other) === axisOf(move));
      const unlatches = opposite.map((other) => ({ unlatch: this.#steered(action, other) }));
      return { action: allOf(...unlatches, this.#latching(steered, seat)), stays: true };
    }
    const far = timing ? { press: steered, until: 'next_press' } : { press: steered, for: STEP };
    const near =
      action.kind === 'look'
        ? { press: `${target(move)}.slowly`, for: NUDGE.look }
        : { press: this.#plain(move), for: inSteps ? NUDGE.menu : NUDGE.walk };
    const [group, place] = inSteps ? ['Further', RANKS.kept] : ['A little', action.optional ? RANKS.kept : RANKS.fine];
    const other = fixed(move.action.label, place + rank / 1000, inSteps ? far : near, { group, way: move.way });
    return { action: inSteps ? near : far, timed: true, extras: [other] };
  }
}
