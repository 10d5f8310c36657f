import { nameOf } from '../../fitting/naming.js';
import { originOf } from '../../profile/controls.js';
import type { ControlSpec, InputSpec, Profile } from '../../profile/model.js';
import type { Loan } from '../../router/lending.js';

/** The controls with which the player works the dashboard. */
export interface Scheme {
  /** Easiest first. `typed` is the name of a key that the page may also get from the system. */
  readonly keys: readonly { readonly name: string; readonly word: boolean; readonly typed?: string }[];
  /** The name of what moves from one thing to the next. */
  readonly stick?: string;
  readonly gaze: boolean;
  readonly pace: number;
  readonly timing: boolean;
  /** The length that tells a long press from a short one. */
  readonly long: number;
}

export interface Assignment extends Loan {
  readonly scheme: Scheme;
  /** The ids of the keys, in the scheme's order. */
  readonly keys: readonly string[];
  readonly stick?: string;
  readonly pad: ReadonlyMap<string, string>;
  readonly gaze?: string;
}

/** A voice module listens for no more. */
const MOST_KEYS = 7;
const USUAL_PACE_MS = 700;
/** With more keys bound than this, it is a keyboard and not a switch box. */
const MOST_SWITCHES = 4;

const typesOrPoints = ({ driver, controls }: InputSpec): boolean =>
  driver.private === 'typing' ||
  [...controls.values()].some(({ kind, onDemand }) => (kind === 'motion' && !onDemand) || kind === 'text');

/** What the profile says that the player can work, or else what it binds on real devices. */
function workable({ player, layers, inputs }: Profile): readonly ControlSpec[] {
  if (player) return player.controls;
  const bound = [
    ...new Set(layers.flatMap(({ bindings }) => bindings.flatMap(({ controls }) => controls.map(originOf)))),
  ];
  return bound.filter((control) => {
    const input = inputs.get(control.input) as InputSpec;
    const few = bound.filter((each) => each.input === input.name).length <= MOST_SWITCHES;
    return input.driver.type !== 'virtual' && (few || !typesOrPoints(input));
  });
}

/** Chooses among the connected controls. Gives nothing where there are none that need it. */
export function assign(profile: Profile, isConnected: (input: string) => boolean): Assignment | undefined {
  const all = workable(profile).filter(({ input }) => isConnected(input));
  const inputOf = ({ input }: ControlSpec): InputSpec => profile.inputs.get(input) as InputSpec;
  // A mouse or a trackball works a page as it is.
  const balls = new Set(
    all.filter((each) => each.kind === 'motion' && inputOf(each).forward).map(({ input }) => input),
  );
  const rest = all.filter(({ input, notch }) => !balls.has(input) && !notch);
  const stick = rest.find(({ kind }) => kind === 'stick');
  const gaze = rest.find(({ kind }) => kind === 'point');
  const pressable = rest.filter(({ kind }) => kind === 'button' || kind === 'pulse' || kind === 'axis');
  const dpad = pressable.filter(({ name }) => name.startsWith('dpad_'));
  const arrows = dpad.length === 4 ? dpad : [];
  const keys = pressable
    .filter((each) => !arrows.includes(each))
    .sort((a, b) => Number(b.name === 'a') - Number(a.name === 'a'))
    .slice(0, MOST_KEYS);
  const controls = [...keys, ...arrows, ...(stick ? [stick] : []), ...(gaze ? [gaze] : [])];
  if (controls.length + balls.size === 0) return undefined;
  const {
    pace = USUAL_PACE_MS,
    timing = true,
    shortest = 100,
    longest = Number.POSITIVE_INFINITY,
  } = profile.player ?? {};
  const whole = controls.map(inputOf).filter((input) => !typesOrPoints(input));
  return {
    controls,
    inputs: [...new Set([...balls, ...whole.map(({ name }) => name)])],
    keys: keys.map(({ id }) => id),
    stick: stick?.id,
    pad: new Map(arrows.map(({ id, name }) => [id, name.slice('dpad_'.length)])),
    gaze: gaze?.id,
    scheme: {
      keys: keys.map((key) => ({
        name: nameOf(key),
        word: key.kind === 'pulse',
        ...(inputOf(key).driver.type === 'keyboard' && { typed: key.name }),
      })),
      stick: stick ? nameOf(stick) : arrows.length > 0 ? 'D-pad' : undefined,
      gaze: gaze !== undefined,
      pace,
      timing,
      long: Math.min(Math.max(500, 2 * shortest), (shortest + longest) / 2),
    },
  };
}
