import { nameOf } from '../../fitting/naming.js';
import { pushOf, sidesOf } from '../../fitting/sides.js';
import { writtenBindings } from '../../profile/bindings.js';
import type { Language, Slot } from '../../profile/language.js';
import { type ControlSpec, type InputSpec, type Profile, WAYS } from '../../profile/model.js';
import { devicesOf } from '../../profile/needs.js';
import { parse } from '../../profile/parse.js';
import { Problems } from '../../profile/problems.js';
import { readProfile, readProfileText } from '../../profile/read.js';
import { canonical, type Plain, plainOf } from '../../profile/tree.js';
import type { TargetKind } from '../../signals/events.js';
import { titled } from '../../text/wording.js';
import { signsByLabel } from '../steering/signs.js';

/** Something that a binding can name. */
export interface Bindable {
  readonly id: string;
  readonly input: string;
  readonly label: string;
  readonly slot: Slot;
}

export interface Row {
  /** As the file spells it. */
  readonly key: string;
  readonly controls: readonly Bindable[];
  readonly value: Plain;
}

/** A profile as the dashboard edits it. With an error, it has only what is written. */
export interface Outline {
  /** What is written, with all that it extends; and what its own file says. Keys are in lower case. */
  readonly whole: Plain;
  readonly own: Plain;
  readonly sound: boolean;
  /** `bindings` is under the empty name. */
  readonly layers: Readonly<Record<string, readonly Row[]>>;
  readonly bindable: readonly Bindable[];
  /** The targets of its own devices, and those of its game with their labels. */
  readonly targets: Readonly<Record<string, TargetKind>>;
  readonly moves: readonly { readonly id: string; readonly label: string; readonly slots: readonly Slot[] }[];
  /** Its devices' own actions, with the schema of each one's argument. */
  readonly calls: Readonly<Record<string, { readonly summary: string; readonly argument: object }>>;
  readonly signs: Readonly<Record<string, readonly string[]>>;
}

const bindableOf = (control: ControlSpec): Bindable => ({
  id: control.id.replace(/[<>]/, ' $& '),
  input: control.input,
  label:
    titled(control.onDemand && /motion|point/.test(control.kind) ? control.name : nameOf(control)) +
    (control.derived?.kind === 'steering' ? ', as a stick' : ''),
  slot: control.kind === 'pulse' ? 'button' : control.kind,
});

function bindablesOf(input: InputSpec, profile: Profile): Bindable[] {
  // A point's offset from the centre is seldom wanted as a stick, so it comes after the real ones.
  const isOffset = ({ derived }: ControlSpec): number => Number((derived?.of.derived ?? derived)?.kind === 'steering');
  const controls = [...input.controls.values()].sort((a, b) => isOffset(a) - isOffset(b));
  const inSticks = controls.flatMap(({ axes }) => axes ?? []);
  return controls.flatMap((control) => {
    const { derived, kind } = control;
    if (
      derived?.kind === 'direction' &&
      !WAYS.some((way) => way === derived.direction) &&
      derived.of.settings.diagonals !== 'separate'
    )
      return [];
    const own = bindableOf(control);
    if (kind !== 'axis' || inSticks.includes(control)) return own;
    const sides = sidesOf(control, profile).filter(
      (side) =>
        !controls.some(
          (other) =>
            other.derived?.kind === 'threshold' && other.derived.of === control && other.derived.above === side > 0,
        ),
    );
    const pushes = sides.map(
      (side): Bindable => ({
        ...own,
        slot: 'button',
        id: pushOf(own.id, side),
        label: own.label + (side > 0 ? '' : ' the other way'),
      }),
    );
    return [...pushes, own];
  });
}

function movesOf({ game }: Profile): Outline['moves'] {
  const where = (inMenus: boolean): string => (inMenus ? ' (in menus)' : '');
  return (game?.actions ?? []).flatMap(({ id, label, kind, stick, moves, inMenus }) => {
    const byMouse = kind === 'point' || (kind === 'look' && !stick);
    const slots: Slot[] =
      kind === 'point' ? ['stick', 'motion', 'point', 'button'] : byMouse ? ['stick', 'motion'] : ['stick'];
    const parts = moves.map((move) => ({
      id: `game.${move.id}`,
      label: move.action.label + where(inMenus),
      slots: ['button' as const],
    }));
    const whole = { id: `game.${id}`, label: label + where(inMenus), slots };
    return kind === 'button' ? parts : kind === 'point' ? whole : [whole, ...parts];
  });
}

/** Keys that are words of the language or names are tidied; any other, such as a Morse code, stays as it is. */
const tidy = (key: string): string => (/^[\p{L}_][\p{L}\p{N}_ .*]*$/u.test(key) ? canonical(key) : key);

export function outlineOf(path: string, language: Language): Outline {
  const { profile, tree } = readProfile(path, language);
  const own = plainOf(parse({ path, text: readProfileText(path) }, new Problems()), tidy);
  const written = { whole: plainOf(tree, tidy), own };
  if (!profile)
    return { ...written, sound: false, layers: {}, bindable: [], targets: {}, moves: [], calls: {}, signs: {} };
  const byPlace = writtenBindings(tree);
  const rows = profile.layers.map(({ name, bindings }) => [
    name,
    bindings.map(({ controls, place }): Row => {
      const { key = '', value } = byPlace.get(place) ?? {};
      return { key: tidy(key), controls: controls.map(bindableOf), value: plainOf(value, tidy) };
    }),
  ]);
  const devices = devicesOf(profile);
  return {
    ...written,
    sound: true,
    layers: Object.fromEntries(rows),
    bindable: [...profile.inputs.values()].flatMap((input) => bindablesOf(input, profile)),
    targets: Object.fromEntries(
      devices
        .filter(({ id }) => id !== 'out:pc' && id !== 'out:gamepad')
        .flatMap(({ name, targets }) => [...targets].map(([local, kind]) => [`${name}.${local}`, kind])),
    ),
    moves: movesOf(profile),
    calls: Object.fromEntries(
      devices.flatMap(({ name, driver }) =>
        Object.entries(driver.actions ?? {}).map(([action, { summary, argument }]) => [
          `${name}.${action}`,
          { summary, argument },
        ]),
      ),
    ),
    signs: profile.game ? signsByLabel(profile.game) : {},
  };
}
