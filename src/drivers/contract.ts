import type { Static, TObject } from '@sinclair/typebox';
import type { Observable, SchedulerLike } from 'rxjs';
import type { DriverInfo } from '../signals/driver.js';
import type { InputEvent, OutputEvent } from '../signals/events.js';
import type { Health } from '../signals/health.js';
import type { LessonRequest, LessonStep } from '../signals/lesson.js';
import type { Transports } from './transports/index.js';

/** Goes up only when a plugin written for the last number could not work. */
export const CONTRACT_VERSION = 1;

export type DeviceEvent = InputEvent | Health;

/** A device's controls that the active layers bind, each with a short description of what it does. */
export interface Bound extends ReadonlyMap<string, string> {
  /** Those that change layer, pause or let go. A device that can listen for only so many should keep these. */
  readonly waysOut?: ReadonlySet<string>;
}

/** What the router lends a driver. Each observable gives its present value on subscribing. */
export interface DriverContext {
  /** The device's name in the profile. */
  readonly name: string;
  /** Use it for every timer, so that tests can run on virtual time. */
  readonly scheduler: SchedulerLike;
  readonly transports: Transports;
  /** The user's Inroad folder. A driver keeps its own files in `data/<type>/`. */
  readonly home: string;
  /** The profile's folder, which relative paths in options start from. */
  readonly folder: string;
  readonly bound: Observable<Bound>;
  /** Its `onDemand` controls that any layer binds. Absent where no profile is running. */
  readonly wanted?: Observable<ReadonlySet<string>>;
  /** While this is true, a device that swallows input must let it through. */
  readonly paused: Observable<boolean>;
  /** Tells the player of a problem that leaves the device working. Never include what was typed. */
  warn(message: string): void;
}

export interface Device {
  /**
   * Subscribing opens the device and unsubscribing closes it, leaving nothing on. Input counts only between a
   * `connected` health and the next other one. An error marks the device failed, and it is opened again later.
   * A virtual pad reports a game's rumble here, as the axes `rumble_large` and `rumble_small`.
   */
  readonly events: Observable<DeviceEvent>;
  /**
   * Takes the changes of one instant, in order, and must not block. Called only while connected. Start from neutral
   * on each connection: the router then sends whatever is held. Pass on a release even if the target seems to be
   * up, since it may have been pressed by a process that has died.
   */
  send?(events: readonly OutputEvent[]): void;
  /** The player has cancelled everything. Drop waiting text, and whatever else would hold up the releases. */
  cancel?(): void;
  /**
   * Runs one of the driver's `actions`. A macro waits for it; a rejection is shown and ends the macro.
   * It may resolve to an `ActionResult`.
   */
  act?(action: string, argument: unknown, signal: AbortSignal): Promise<unknown>;
  /** Resolves once all that was sent has left. Awaited, briefly, before closing. */
  flush?(): Promise<void>;
  /**
   * Learns the player's own face or voice, while connected. A lesson needs no key press, waits for the player, and
   * skips what they cannot do, so that it always ends. Unsubscribing abandons it, and loses nothing learnt before.
   */
  teach?(request: LessonRequest): Observable<LessonStep>;
}

/** A copy of a device that runs its driver's own code, but reaches nothing outside the router. */
export interface Understudy extends Device {
  /** Has it report a button's change, by the same way as a real one comes. */
  press?(control: string, down: boolean): void;
}

/** A device that is plugged in, for `inroad devices` and the dashboard. */
export interface Found {
  readonly label: string;
  /** The options that select it in a profile. */
  readonly options: Readonly<Record<string, string | number | boolean>>;
}

/** A device that the player has just worked, with all the options that it needs. */
export interface Worked {
  readonly options: Readonly<Record<string, unknown>>;
  readonly control: string;
}

/** One line of `inroad doctor`. */
export interface Finding {
  readonly subject: string;
  /** `note` is for something optional that is absent. */
  readonly status: 'ok' | 'note' | 'problem';
  readonly message: string;
  readonly fix?: string;
}

/** Run as `inroad device PROFILE DEVICE COMMAND [ARGUMENT...]`. It opens the device itself, and throws on failure. */
export interface DriverCommand<O> {
  readonly summary: string;
  /** It does nothing that `consent` asks for, so it runs without that. */
  readonly harmless?: boolean;
  run(options: O, context: DriverContext, args: readonly string[], print: (line: string) => void): Promise<void>;
}

export interface Driver<S extends TObject = TObject> extends DriverInfo<S> {
  /** Has no effect until `events` is subscribed to. */
  open(options: Static<S>, context: DriverContext): Device;
  /**
   * Played with for a moment after starting, beside the real device, so that the driver's code has been compiled by the
   * player's first press. Without it, that press takes some tenths of a millisecond longer.
   */
  rehearse?(options: Static<S>, context: DriverContext): Understudy;
  /** Lists devices without disturbing them. */
  discover?(): Promise<readonly Found[]>;
  /**
   * Emits each press on a device that `discover` found, for a driver that must listen to learn its options. Without
   * it, the device is opened with the options found.
   */
  identify?(found: Found, context: DriverContext): Observable<Worked>;
  doctor?(): Promise<readonly Finding[]>;
  /** Undoes what outlives a killed router, other than held targets: a hidden pad, for one. Called by the guardian. */
  recover?(options: Static<S>, context: DriverContext): Promise<void>;
  readonly commands?: Readonly<Record<string, DriverCommand<Static<S>>>>;
}

export interface Plugin {
  /** The CONTRACT_VERSION that it was written for. */
  readonly contract: number;
  readonly drivers: readonly Driver[];
}

/** Infers the type of `options` from the schema. */
export function defineDriver<S extends TObject>(driver: Driver<S>): Driver {
  return driver as unknown as Driver;
}

/** A plugin's default export. */
export function definePlugin(plugin: Plugin): Plugin {
  return plugin;
}
