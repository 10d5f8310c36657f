import type { Highlight } from '../engine/effects.js';
import type { HealthState } from '../signals/health.js';

export interface Offer {
  /** The game's id. */
  readonly game: string;
  readonly name: string;
}

export interface DeviceStatus {
  readonly name: string;
  readonly type: string;
  readonly role: 'input' | 'output';
  readonly state: HealthState;
  readonly message: string;
}

export interface ProfileStatus {
  readonly id: string;
  readonly name: string;
  /** Its name within the profile folder. */
  readonly file: string;
  /** The file has errors. If it is `usable` all the same, its last good version runs. */
  readonly broken: boolean;
  readonly usable: boolean;
  /** The name of its game, and the programs or titles that choose it. */
  readonly game: string | null;
  readonly programs: readonly string[];
  /** It is a starter, as it came with Inroad. */
  readonly starter: boolean;
}

/** The answer to `GET /api/status`. */
export interface Status {
  readonly version: string;
  readonly pid: number;
  readonly state: 'running' | 'paused' | 'attention';
  readonly paused: boolean;
  /** The id of the profile in use. */
  readonly profile: string | null;
  readonly pinned: string | null;
  readonly default: string;
  /** The id of the profile that holds the player's own controls. */
  readonly mine: string;
  /** Nothing has been set up yet. */
  readonly fresh: boolean;
  readonly profiles: readonly ProfileStatus[];
  readonly devices: readonly DeviceStatus[];
  /** `camera` and `microphone`, while they are on. */
  readonly senses: readonly string[];
  readonly layers: readonly string[];
  readonly latches: readonly string[];
  readonly held: readonly string[];
  readonly sendTo: string;
  readonly scans: Readonly<Record<string, Highlight>>;
  /** What the profile wants and the user has not allowed. */
  readonly wishes: readonly string[];
  /** A game that could be fitted to the player, if they ask. */
  readonly offer: Offer | null;
  readonly notices: readonly { readonly time: number; readonly level: string; readonly text: string }[];
}
