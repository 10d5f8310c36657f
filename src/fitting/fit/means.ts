import { originOf } from '../../profile/controls.js';
import { type ControlSpec, type Player, type Profile, WAYS, type Way } from '../../profile/model.js';
import { type Delays, delaysOf } from '../delays.js';
import { nameOf } from '../naming.js';
import { pushOf, sidesOf } from '../sides.js';

/** How long the player can keep a press up: for as long as a game needs, long enough to latch it, or not at all. */
export type Grip = 'sustains' | 'holds' | 'instant';

/** Anything that the player can work as a button. */
export interface Key extends Delays {
  /** As a binding names it. */
  readonly control: string;
  /** The id of what is moved. Two keys of one source cannot be down together. */
  readonly source: string;
  readonly name: string;
  readonly grip: Grip;
  /** The length that tells a long press from a short one, if they can make both. */
  readonly long: number | undefined;
  /** It may do one thing when tapped and another when held. */
  readonly doubles: boolean;
  /** A spoken word. */
  readonly word?: string;
  /** The direction that it suggests. */
  readonly way?: Way;
  /** The side that it lies on, though it suggests no direction. */
  readonly side?: Way;
}

/** A player's controls, sorted by what they are good for. */
export interface Means {
  readonly player: Player;
  readonly keys: readonly Key[];
  readonly sticks: readonly ControlSpec[];
  readonly balls: readonly ControlSpec[];
  readonly eyes: readonly ControlSpec[];
}

/** A hold that can be kept up this long needs no latch. */
export const SUSTAIN_MS = 3000;
const USUAL_LONG_MS = 500;
/** The least difference between a short press and a long one that a person can rely on. */
const CLEAR_GAP_MS = 200;
const WAY_WORDS = new Map<string, Way>([
  ...WAYS.map((way) => [way, way] as const),
  ...(['forward', 'go', 'walk', 'ahead'] as const).map((word) => [word, 'up'] as const),
  ['backward', 'down'],
]);

export const roundUp = (ms: number): number => Math.ceil(ms / 50) * 50;

function longPress({ shortest, longest }: Player, { lag, tail }: Delays): number | undefined {
  const [short, most] = [Math.max(shortest, lag) + tail, longest - lag];
  if (most - short < CLEAR_GAP_MS) return undefined;
  return Math.round(Math.min(Math.max(USUAL_LONG_MS, 2 * short), (short + most) / 2) / 50) * 50;
}

/** `fixed` is for one whose presses have no length. */
export function keyOf(
  player: Player,
  about: Pick<Key, 'control' | 'source' | 'name' | 'word' | 'way'> & Delays,
  fixed = false,
): Key {
  const long = fixed ? undefined : longPress(player, about);
  const grip = long === undefined ? 'instant' : player.longest - about.lag >= SUSTAIN_MS ? 'sustains' : 'holds';
  return { ...about, long, grip, doubles: long !== undefined };
}

function buttonKeys(control: ControlSpec, profile: Profile, player: Player): Key[] {
  const { id, kind, name, derived, settings } = control;
  const shared = { source: originOf(control).id, name: nameOf(control), ...delaysOf([control]) };
  if (kind !== 'axis') {
    const word = kind === 'pulse' && !derived ? name : undefined;
    const way =
      derived?.kind === 'direction' ? WAY_WORDS.get(derived.direction) : WAY_WORDS.get(name.replace(/^dpad_/, ''));
    const about = {
      ...shared,
      control: id.replace(/[<>]/, ' $& '),
      word,
      way: word || (name !== 'left' && name !== 'right') ? way : undefined,
    };
    return [keyOf(player, about, kind === 'pulse' || Boolean(settings.latching))];
  }
  return sidesOf(control, profile).map((side) =>
    keyOf(player, {
      ...shared,
      ...derivedDelays(control, profile),
      control: pushOf(id, side),
      name: shared.name + (side < 0 ? ' the other way' : ''),
    }),
  );
}

/** The delays of a button that is yet to be made from this control, which takes its input's defaults. */
export function derivedDelays(control: ControlSpec, profile: Profile): Delays {
  const { defaults = {} } = profile.inputs.get(control.input) ?? {};
  const { debounce, accept_after, release_after, cooldown } = defaults;
  const made = [...(profile.inputs.get(control.input)?.controls.values() ?? [])].filter(
    ({ derived }) => derived?.of === control,
  );
  return delaysOf([control, ...made, { ...control, settings: { debounce, accept_after, release_after, cooldown } }]);
}

export function meansOf(profile: Profile, player: Player): Means {
  const ofKind = (...kinds: string[]): ControlSpec[] => player.controls.filter(({ kind }) => kinds.includes(kind));
  const keys = ofKind('button', 'pulse', 'axis').flatMap((control) => buttonKeys(control, profile, player));
  return {
    player,
    keys: keys.filter(({ lag, word }) => word || lag < player.longest - 50 || lag === 0),
    sticks: ofKind('stick'),
    balls: ofKind('motion'),
    eyes: ofKind('point'),
  };
}
