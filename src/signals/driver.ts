import type { Static, TObject, TSchema } from '@sinclair/typebox';
import type { Controls, Targets } from './events.js';

/** Something that a binding or macro step asks of a device, written `{ <device>.<action>: argument }`. */
export interface DeviceAction {
  readonly summary: string;
  readonly argument: TSchema;
  /** As `DriverInfo.consent`, for one use of the action. */
  consent?(argument: unknown): readonly string[];
}

/** How a profile uses one device, for `DriverInfo.check`. */
export interface Usage {
  /** The device's own controls that are bound, by layer. `bindings` is under the empty name. */
  readonly bound: ReadonlyMap<string, ReadonlySet<string>>;
  /** Likewise, those bound to `none`, which hides what `bindings` gives them. */
  readonly hidden?: ReadonlyMap<string, ReadonlySet<string>>;
  readonly forward: boolean;
}

export interface OptionProblem {
  /** The option to point at. */
  readonly option?: string;
  readonly cause: string;
  readonly fix: string;
  readonly warning?: boolean;
}

/** The part of a driver that `check` and `simulate` read. Nothing here may touch a device. */
export interface DriverInfo<S extends TObject = TObject> {
  /** The word after `type:`. An input and an output may share one. */
  readonly type: string;
  readonly summary: string;
  /** Made with `Options()`. `type`, `forward` and `sticks` belong to the router and are added by it. */
  readonly options: S;
  /** Present on a driver that can be listed under `inputs`. */
  controls?(options: Static<S>): Controls;
  /** A driver with targets, or with only actions, can be listed under `outputs`. An input may have both too. */
  targets?(options: Static<S>): Targets;
  readonly actions?: Readonly<Record<string, DeviceAction>>;
  /** Rules that the schema cannot state. */
  check?(options: Static<S>, usage: Usage): readonly OptionProblem[];
  /**
   * What these options would do that a stranger's profile must not: each phrase completes "This profile wants to",
   * and names the exact program, library or address. The device stays closed until the user has allowed them all.
   */
  consent?(options: Static<S>): readonly string[];
  /** The value of `forward` when the profile leaves it out. */
  readonly forwards?: boolean;
  /** Keeps the device's events out of recordings, logs and the dashboard's history, as for a keyboard. */
  readonly private?: 'typing' | 'licence';
  /** It watches or listens to the player while it is open, so the tray and the dashboard say that it is on. */
  readonly sense?: 'camera' | 'microphone';
}

/** Text, a tap of built-in targets such as `ctrl+v`, a pointer position in fractions of the screen, or a wait in ms. */
export type ActionStep =
  | { readonly type: string }
  | { readonly tap: string }
  | { readonly position: readonly [number, number] }
  | { readonly wait: number };

/** An action that needs keys or clicks asks the router to play them, so that they can be cancelled like any other. */
export interface ActionResult {
  readonly steps: readonly ActionStep[];
}
