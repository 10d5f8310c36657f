import type { DeviceCall } from '../profile/actions.js';
import type { ActionSpec, Profile } from '../profile/model.js';
import type { InputEvent, OutputEvent } from '../signals/events.js';

/** What goes into the engine. */
export type Message =
  | { readonly kind: 'input'; readonly input: string; readonly event: InputEvent }
  | { readonly kind: 'connection'; readonly input: string; readonly connected: boolean }
  /** As a disconnect, for an input that stays connected. */
  | { readonly kind: 'away'; readonly input: string }
  /** `name` is such as `gamepad.rumble_large`. */
  | { readonly kind: 'rumble'; readonly name: string; readonly value: number }
  /** A pause outlasts it if `keepsPause`, which by default is whether the profile has a way to end one. */
  | { readonly kind: 'profile'; readonly profile: Profile; readonly keepsPause?: boolean }
  | { readonly kind: 'pause'; readonly paused: boolean }
  | { readonly kind: 'release_all' };

export interface Output {
  readonly kind: 'output';
  /** The device's id. */
  readonly device: string;
  /** The target as the trace prints it. */
  readonly name: string;
  readonly event: OutputEvent;
}

export interface Highlight {
  /** The index at each level, from 0. */
  readonly path: readonly number[];
  /** The labels of the level that the highlight is in. */
  readonly labels: readonly string[];
}

/** In fractions of the screen. */
export interface Crosshair {
  readonly x: number;
  readonly y: number;
  /** The axis along which it moves, until a press stops it. */
  readonly sweeping?: 'x' | 'y';
  /** The width and height of the part of the screen that it has been narrowed to. */
  readonly size?: number;
}

/** What comes out of it: outputs, and notes on its state. */
export type Effect =
  | Output
  /** In order of activation. */
  | { readonly kind: 'layers'; readonly active: readonly string[] }
  | { readonly kind: 'latches'; readonly labels: readonly string[] }
  | { readonly kind: 'paused'; readonly paused: boolean }
  | { readonly kind: 'scan'; readonly scan: string; readonly highlight: Highlight | undefined }
  | { readonly kind: 'crosshair'; readonly at: Crosshair | undefined }
  | { readonly kind: 'send_to'; readonly output: string }
  /** Everything was cancelled, so text that still waits in an output should be dropped. */
  | { readonly kind: 'cancelled' }
  | { readonly kind: 'call'; readonly call: DeviceCall }
  /** The player asks for another profile: a name, or `auto`. */
  | { readonly kind: 'use'; readonly profile: string }
  /** The code that is being tapped on a Morse switch, or nothing once it is over. */
  | { readonly kind: 'morse'; readonly code: string | undefined; readonly codes: ReadonlyMap<string, ActionSpec> }
  /** The player hides or shows the overlay, or the card on it. */
  | { readonly kind: 'overlay'; readonly part: 'all' | 'card' }
  /** The player says that the game in front reads the pad itself, or takes that back. */
  | { readonly kind: 'game_reads_pad' }
  | Detail;

/** Notes that are made only while someone is watching. */
export type Detail =
  /** A control's conditioned value. */
  | { readonly kind: 'value'; readonly control: string; readonly value: boolean | readonly number[] | null }
  /** What became of a press. A `refused` one was found on connecting. */
  | {
      readonly kind: 'press';
      readonly control: string;
      readonly outcome: string;
      readonly ignored: boolean;
      readonly refused?: true;
    }
  /** A dwell has begun and fires after `time` ms, or has ended if that is 0. */
  | { readonly kind: 'dwell'; readonly control: string; readonly time: number };
