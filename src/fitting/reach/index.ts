import type { Game, GameAction, Move, Player, Profile } from '../../profile/model.js';
import { actsOf, Chart, type Edge, first } from './chart.js';
import { Hand } from './hand.js';
import { handlesOf } from './handles.js';
import { bothWays } from './telling.js';
import { MENUS, sends, type Way, wayTo, wayToBoth, whereFor } from './ways.js';

/** How a player does one thing that a game needs. Where there is no way, all but the names are null. */
export interface Reached {
  /** `fire`, `move.up`, `menus.choose` or `fire+move.up`. */
  readonly action: string;
  readonly presses: number | null;
  readonly ms: number | null;
  readonly timeline: string | null;
  readonly ends: number | null;
  readonly label: string;
  readonly optional: boolean;
  /** In words, such as "Big, then hold Small". */
  readonly steps: string | null;
  /** The time to the first of it, by a short way that may do only a little. */
  readonly soonest: number | null;
}

export interface Reach {
  readonly actions: readonly Reached[];
  /** The steps that let go of everything, and those that pause and then resume. */
  readonly stop: string | null;
  readonly pause: string | null;
  /** The steps that change between play and the menus, where the profile has a layer for them. */
  readonly menus: string | null;
  /** Layers that the player can get into and not out of. */
  readonly deadEnds: readonly string[];
  /** The profile was too large to search whole, so a way may have been missed. */
  readonly cutShort: boolean;
}

export type Fitted = Profile & { readonly game: Game; readonly player: Player };
export const canReach = (profile: Profile | undefined): profile is Fitted => Boolean(profile?.game && profile.player);

const movesScan = ({ spans, from, to }: Edge): boolean => spans.length === 0 && from.layers.join() === to.layers.join();

function inWords(path: readonly Edge[], more?: string): string {
  const steps: { words: string; times: number }[] = [];
  for (const edge of path.filter(({ gesture }) => !gesture.idle)) {
    const onlyMoves = movesScan(edge) && edge.sideways;
    const words = edge.gesture.words + (edge.chose === undefined || onlyMoves ? '' : ` on “${edge.chose}”`);
    const last = steps.at(-1);
    if (last?.words === words) last.times++;
    else steps.push({ words, times: 1 });
  }
  const text = steps
    .map(({ words, times }) => words + (times === 1 ? '' : times === 2 ? ' twice' : ` ${times} times`))
    .join(', then ');
  return [text, more]
    .filter(Boolean)
    .join(', ')
    .replace(/^./, (letter) => letter.toUpperCase());
}

/** A short press may do a little of what only a longer way can keep up, and is then the one to tell of first. */
function told(chart: Chart, moves: readonly Move[], { path, more, ms }: Way): Pick<Reached, 'steps' | 'soonest'> {
  const [only] = moves.length === 1 ? moves : [];
  const within = whereFor(chart, moves);
  const [quick] =
    only && only.needs !== 'point' ? chart.paths(chart.start, (edge) => within(edge) && sends(only)(edge)) : [];
  // How to get to the menus is told once.
  const shown = (all: readonly Edge[]): readonly Edge[] =>
    moves[0]?.id.startsWith('menus.')
      ? all.slice(
          Math.max(
            0,
            all.findIndex(({ from }) => from.layers.includes(MENUS)),
          ),
        )
      : all;
  const [short, long] = [inWords(shown(quick ?? path)), inWords(shown(path), more)];
  if (!quick || long.startsWith(short)) return { steps: long, soonest: ms };
  const [span] = new Hand(chart.setting, actsOf(quick)).stage.spans;
  return { steps: bothWays(short, long), soonest: Math.min(ms, span?.start ?? ms) };
}

function entry(chart: Chart, moves: readonly Move[], optional: boolean, way: Way | undefined): Reached {
  return {
    action: moves.map(({ id }) => id).join('+'),
    presses: way?.presses ?? null,
    ms: way?.ms ?? null,
    timeline: way?.timeline ?? null,
    ends: way?.ends ?? null,
    label: moves.map(({ action }) => action.label).join(' with '),
    optional,
    ...(way ? told(chart, moves, way) : { steps: null, soonest: null }),
  };
}

/** Each two moves that must be possible at once, and whether the game can do without that. */
export function pairsOf(actions: readonly GameAction[]): { a: Move; b: Move; optional: boolean }[] {
  return actions.flatMap((action) =>
    action.moves.flatMap((a) =>
      actions.flatMap((other) =>
        other.moves
          .filter(({ id }) => action.with.includes(id))
          .map((b) => ({ a, b, optional: action.optional || other.optional })),
      ),
    ),
  );
}

function waysOut(chart: Chart): Pick<Reach, 'stop' | 'pause' | 'menus' | 'deadEnds'> {
  const { start, setting } = chart;
  const [stop] = chart.paths(start, ({ cancels, to, spans }) => cancels && !to.paused && spans.length === 0);
  const pause = [
    ...first(
      3,
      chart.paths(start, ({ to, spans }) => to.paused && spans.length === 0),
    ),
  ].find((path) => {
    const hand = new Hand(setting, actsOf(path));
    hand.play([...[...hand.held.keys()].map((up) => ({ up })), ...actsOf(path)]);
    return hand.able && !hand.stage.paused;
  });
  const [menus] = chart.paths(start, ({ to, spans }) => to.layers.includes(MENUS) && spans.length === 0);
  const leaves = (spot: Edge['to']): boolean =>
    !chart.paths(spot, ({ to }) => to.home || to.layers.length < spot.layers.length).next().done;
  const stuck = chart.visited.filter((spot) => !spot.home && !spot.scanning && spot.layers.length > 0 && !leaves(spot));
  return {
    stop: stop ? inWords(stop) : null,
    pause: pause ? inWords(pause) : null,
    menus: menus ? inWords(menus) : null,
    deadEnds: [...new Set(stuck.flatMap(({ layers }) => layers.at(-1) ?? []))],
  };
}

/** Finds how the profile's player does each thing that its game needs, by playing the engine. */
export function reach(profile: Fitted): Reach {
  const { game, player } = profile;
  const chart = new Chart({ profile, player, handles: handlesOf(profile, player) });
  // Everything that sends nothing is tried first, so that each spot is known by a way that leaves nothing latched.
  chart.paths(chart.start, () => false).next();
  const out = waysOut(chart);
  const singles = game.actions.flatMap(({ moves, optional }) =>
    moves.map((move) => entry(chart, [move], optional, wayTo(chart, move))),
  );
  const pairs = pairsOf(game.actions).map(({ a, b, optional }) =>
    entry(chart, [a, b], optional, wayToBoth(chart, a, b)),
  );
  return { actions: [...singles, ...pairs], ...out, cutShort: chart.exhausted };
}

export const missing = ({ actions }: Reach): Reached[] =>
  actions.filter(({ timeline, optional }) => timeline === null && !optional);
