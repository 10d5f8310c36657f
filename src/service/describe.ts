import type { Driver } from '../drivers/contract.js';
import { nameOf } from '../fitting/naming.js';
import { driversFor } from '../profile/devices.js';
import type { ControlSpec, Game, Profile, Region, ScanItem } from '../profile/model.js';
import type { ControlKind } from '../signals/events.js';
import { PAGE_COMMANDS } from './setup/lessons.js';

export interface ControlLayout {
  readonly id: string;
  readonly name: string;
  /** What the player calls it. */
  readonly label: string;
  readonly kind: ControlKind;
  /** The ids of a stick's axes. */
  readonly axes?: readonly string[];
  readonly regions?: Readonly<Record<string, Region>>;
  /** A binding names it, or something made from it. */
  readonly bound: boolean;
}

/** A profile as the dashboard draws it: the answer to `GET /api/layout`. */
export interface Layout {
  readonly inputs: readonly {
    readonly name: string;
    readonly type: string;
    readonly forward: boolean;
    readonly controls: readonly ControlLayout[];
  }[];
  /** `bindings` is the layer with an empty name. */
  readonly layers: readonly {
    readonly name: string;
    readonly bindings: readonly { readonly control: string; readonly does: string }[];
  }[];
  readonly scans: readonly {
    readonly name: string;
    readonly labels: readonly string[];
    readonly items: readonly string[];
  }[];
  readonly match: Profile['match'];
  /** The profile's game, with its own name for each key that it uses in play. */
  readonly game?: { readonly name: string; readonly keys: Readonly<Record<string, string>> };
}

const describeItem = ({ label, items }: ScanItem): string =>
  items ? `${label} (${items.map(describeItem).join(', ')})` : label;

function namesOfKeys({ actions }: Game): Record<string, string> {
  const keys = actions.flatMap(({ moves, inMenus }) =>
    moves.flatMap(({ action: { kind, holds, label } }) =>
      inMenus || kind !== 'target' || holds.length > 1 ? [] : holds.map(({ target }) => ({ target, label })),
    ),
  );
  const named = (name: string): string =>
    keys.flatMap(({ target, label }) => (target.name === name ? label : [])).join(' or ');
  return Object.fromEntries(keys.map(({ target }) => [target.name, named(target.name)]));
}

export function describeProfile(profile: Profile | undefined): Layout {
  const layers = profile?.layers ?? [];
  const named = layers.flatMap(({ bindings }) => bindings.flatMap(({ controls }) => controls));
  const bound = new Set(named.flatMap((control) => [control, control.derived?.of, control.derived?.of.derived?.of]));
  const asked = new Set([...bound].flatMap((control) => control?.axes ?? control));
  // A device does not report the rest, and most do not have them.
  const isReported = (control: ControlSpec): boolean =>
    (control.axes ?? [control]).some((part) => !part.onDemand || asked.has(part));
  return {
    inputs: [...(profile?.inputs.values() ?? [])].map(({ name, driver, forward, controls }) => ({
      name,
      type: driver.type,
      forward,
      controls: [...controls.values()]
        .filter((control) => !control.derived && isReported(control))
        .map((control) => ({
          id: control.id,
          name: control.name,
          label: nameOf(control),
          kind: control.kind,
          axes: control.axes?.map(({ id }) => id),
          regions: control.settings.regions as ControlLayout['regions'],
          bound: bound.has(control),
        })),
    })),
    layers: layers.map(({ name, bindings }) => ({
      name,
      bindings: bindings.map(({ controls, action }) => ({
        control: controls.map(({ id }) => id.replace(/[<>]/, ' $& ')).join(' + '),
        does: action.label,
      })),
    })),
    scans: [...(profile?.scans.values() ?? [])].map(({ name, items }) => ({
      name,
      labels: items.map(({ label }) => label),
      items: items.map(describeItem),
    })),
    match: profile?.match,
    game: profile?.game && { name: profile.game.name, keys: namesOfKeys(profile.game) },
  };
}

export interface OptionLayout {
  readonly name: string;
  readonly description: string;
  readonly required: boolean;
  readonly form: 'text' | 'list' | 'flag' | 'choice';
  readonly choices?: readonly string[];
}

export interface DriverLayout {
  readonly type: string;
  readonly role: 'input' | 'output';
  readonly summary: string;
  /** Those that a form field can hold; the rest are for the text editor. */
  readonly options: readonly OptionLayout[];
  /** Its own commands that a page may run, with what each does. */
  readonly commands: Readonly<Record<string, string>>;
  readonly sense?: string;
}

function describeOptions({ options }: Pick<Driver, 'options'>): OptionLayout[] {
  return Object.entries(options.properties).flatMap(([name, schema]): OptionLayout[] => {
    if (schema.type === 'object' || schema.items?.type === 'object') return [];
    const form = schema.enum
      ? 'choice'
      : schema.type === 'boolean'
        ? 'flag'
        : schema.type === 'array'
          ? 'list'
          : 'text';
    return [
      {
        name,
        description: schema.description ?? '',
        required: options.required?.includes(name) ?? false,
        form,
        choices: schema.enum,
      },
    ];
  });
}

const commandsOf = ({ commands = {} }: Driver): Record<string, string> =>
  Object.fromEntries(
    Object.entries(commands).flatMap(([name, { summary }]) => (PAGE_COMMANDS.includes(name) ? [[name, summary]] : [])),
  );

export function describeDrivers(drivers: readonly Driver[]): DriverLayout[] {
  return (['input', 'output'] as const).flatMap((role) =>
    [...driversFor(role, drivers).values()]
      .sort((a, b) => a.type.localeCompare(b.type))
      .map((driver) => ({
        type: driver.type,
        role,
        summary: driver.summary,
        options: describeOptions(driver),
        commands: commandsOf(driver as Driver),
        sense: driver.sense,
      })),
  );
}
