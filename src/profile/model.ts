import type { DriverInfo } from '../signals/driver.js';
import type { ControlKind, TargetKind } from '../signals/events.js';
import type { Place } from './problems.js';

// A checked profile: every name resolved, every duration in milliseconds.

export interface DeviceSpec {
  /** Unique in the profile, where an input and an output may share a `name`. */
  readonly id: string;
  readonly name: string;
  readonly driver: DriverInfo;
  readonly options: Readonly<Record<string, unknown>>;
  /** The folder of the file that declares it. */
  readonly folder: string;
  readonly targets: ReadonlyMap<string, TargetKind>;
  readonly place: Place;
}

export interface InputSpec extends DeviceSpec {
  readonly forward: boolean;
  /** Declared and derived controls, by their names within the input. */
  readonly controls: Map<string, ControlSpec>;
  /** The settings of `<input>.*`. */
  defaults?: Readonly<Record<string, unknown>>;
}

export const DIRECTIONS = ['up', 'down', 'left', 'right', 'up_left', 'up_right', 'down_left', 'down_right'] as const;
export type Direction = (typeof DIRECTIONS)[number];

/** x, y, width and height, as fractions of the screen. */
export type Region = readonly [number, number, number, number];

/** How a control is made from another, `of`. */
export type Derivation = { readonly of: ControlSpec } & (
  | { readonly kind: 'threshold'; readonly above: boolean; readonly at: number }
  | { readonly kind: 'direction'; readonly direction: Direction }
  | { readonly kind: 'region'; readonly region: Region }
  | { readonly kind: 'dwell' | 'steering' | 'notch' }
);

export interface ControlSpec {
  /** `<input>.<name>`. */
  readonly id: string;
  readonly input: string;
  readonly name: string;
  readonly kind: ControlKind;
  /** What the player calls it, if its driver says. */
  readonly label?: string;
  /** A stick's axes. */
  readonly axes?: readonly [ControlSpec, ControlSpec];
  readonly derived?: Derivation;
  /** A pulse that is one step of a wheel. */
  readonly notch?: boolean;
  /** Its device reports it only while a profile binds it. */
  readonly onDemand?: boolean;
  /** Conditioning, with the input's defaults folded in. */
  readonly settings: Record<string, unknown>;
  /** What runs when no active binding uses it. */
  forward?: ActionSpec;
}

export interface Target {
  /** As the trace prints it. */
  readonly name: string;
  /** The id of its device; empty for a layer. */
  readonly device: string;
  /** Its name within that device. */
  readonly local: string;
  readonly kind: TargetKind | 'layer';
  /** One of `key`, `mouse` and `gamepad`, which `send_to` redirects. */
  readonly builtIn: boolean;
}

export interface Hold {
  readonly target: Target;
  readonly value: number;
}

export interface ActionSpec {
  /** The name of the ActionSyntax that read it. */
  readonly kind: string;
  /** What it does, for people. Actions that are written alike have equal labels. */
  readonly label: string;
  /** The label is a game's own name for it. */
  readonly named?: boolean;
  readonly fields: unknown;
  /** The targets that it names itself. */
  readonly holds: readonly Hold[];
  readonly children: readonly ActionSpec[];
  readonly place: Place;
}

export interface Binding {
  /** More than one make a chord. */
  readonly controls: readonly ControlSpec[];
  readonly action: ActionSpec;
  readonly place: Place;
}

export interface Layer {
  /** Empty for `bindings`. */
  readonly name: string;
  readonly bindings: readonly Binding[];
  readonly place: Place;
}

export interface ScanItem {
  readonly label: string;
  readonly action?: ActionSpec;
  readonly items?: readonly ScanItem[];
}

export interface Scan {
  readonly name: string;
  readonly items: readonly ScanItem[];
  readonly every?: number;
  readonly first: number;
  readonly loops: number;
  /** The labels are spoken. */
  readonly speak: boolean;
}

export type State =
  | { readonly kind: 'target'; readonly target: Target }
  | { readonly kind: 'connected'; readonly input: string }
  | { readonly kind: 'paused' }
  | { readonly kind: 'rumble'; readonly name: string }
  | { readonly kind: 'highlight'; readonly scan: string; readonly path: readonly number[] }
  | { readonly kind: 'send_to'; readonly output: string };

export interface Feedback {
  readonly holds: readonly Hold[];
  readonly state: State;
  readonly place: Place;
}

export interface Timing {
  readonly tap_time: number;
  readonly hold_time: number;
  readonly double_time: number;
  readonly chord_time: number;
}

export interface Match {
  readonly process: readonly string[];
  readonly title: readonly string[];
}

/** In the order that a game file lists them. */
export const WAYS = ['up', 'left', 'down', 'right'] as const;
export type Way = (typeof WAYS)[number];
/** Across and down. */
export const STEPS = { up: [0, -1], left: [-1, 0], down: [0, 1], right: [1, 0] } as const;

/** The way that is nearest to a push across and down. */
export const wayOf = (x: number, y: number): Way =>
  Math.abs(x) > Math.abs(y) ? (x < 0 ? 'left' : 'right') : y < 0 ? 'up' : 'down';

/** One thing that a button can do in a game: `game.fire`, `game.move.up` or `game.point`. */
export interface Move {
  /** Its target, without `game.`. */
  readonly id: string;
  /** Labelled with the game's own name for it. */
  readonly action: ActionSpec;
  readonly needs: 'tap' | 'hold' | 'mash' | 'point';
  readonly way?: Way;
  /** How long a hold usually lasts, if it is brief. */
  readonly usually?: number;
}

export interface GameAction {
  /** `fire`, or `menus.choose`. */
  readonly id: string;
  readonly name: string;
  readonly label: string;
  readonly kind: 'button' | 'directions' | 'look' | 'point';
  readonly inMenus: boolean;
  readonly optional: boolean;
  /** One for a button or a point, and else one for each direction. */
  readonly moves: readonly Move[];
  /** The gamepad's stick that it pushes, if it does. */
  readonly stick?: string;
  /** How fast it moves the mouse, in pixels a second. */
  readonly rate: number;
  /** The moves that it must be possible during. */
  readonly with: readonly string[];
}

export interface Game {
  readonly name: string;
  readonly genre?: string;
  readonly speed?: 'fast' | 'steady' | 'turns';
  readonly online: boolean;
  /** A starting point for a game that has no file. */
  readonly template: boolean;
  readonly source?: string;
  readonly note?: string;
  /** Where the overlay goes, unless the profile says. */
  readonly overlay?: 'top' | 'bottom';
  readonly match: Match | undefined;
  /** The most used first, and then those of its menus. */
  readonly actions: readonly GameAction[];
  /** All that a button can be bound to, without `game.`. */
  readonly targets: ReadonlyMap<string, ActionSpec>;
  /** Where the profile names it. */
  readonly place: Place;
}

export interface Player {
  /** Easiest first. */
  readonly controls: readonly ControlSpec[];
  readonly shortest: number;
  readonly longest: number;
  readonly together: number;
  readonly pace: number;
  readonly timing: boolean;
  readonly morse: boolean;
  readonly speak: boolean;
}

export interface OverlaySettings {
  readonly place: 'top' | 'bottom' | 'top_left' | 'top_right' | 'bottom_left' | 'bottom_right';
  /** A number counts from the left, starting at 1. */
  readonly monitor: 'primary' | number;
  readonly size: number;
  readonly opacity: number;
  readonly contrast: 'normal' | 'high';
}

export interface Profile {
  readonly name: string | undefined;
  readonly match: Match | undefined;
  readonly game?: Game;
  readonly player?: Player;
  /** What the profile says of the overlay. False turns it off. */
  readonly overlay?: Partial<OverlaySettings> | boolean;
  readonly inputs: ReadonlyMap<string, InputSpec>;
  /** Those declared, and the built-in ones that are used. */
  readonly outputs: ReadonlyMap<string, DeviceSpec>;
  /** Where the built-in targets go at first: `pc` or an output's name. */
  readonly sendTo: string;
  readonly timing: Timing;
  /** `bindings` first. */
  readonly layers: readonly Layer[];
  readonly scans: ReadonlyMap<string, Scan>;
  readonly feedback: readonly Feedback[];
  /** What the user must allow, each with the device that wants it. */
  readonly consents: readonly { readonly device: DeviceSpec; readonly wish: string }[];
}

/** An action and all those inside it. */
export function flatten(action: ActionSpec): ActionSpec[] {
  return [action, ...action.children.flatMap(flatten)];
}

export function actionsOfItems(items: readonly ScanItem[]): ActionSpec[] {
  return items.flatMap((item) => (item.action ? flatten(item.action) : actionsOfItems(item.items ?? [])));
}

/** Every action that the profile writes, nested ones too. */
export function allActions({ layers, scans }: Pick<Profile, 'layers' | 'scans'>): ActionSpec[] {
  return [
    ...layers.flatMap((layer) => layer.bindings.flatMap((binding) => flatten(binding.action))),
    ...[...scans.values()].flatMap((scan) => actionsOfItems(scan.items)),
  ];
}
