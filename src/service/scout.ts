import type { Calibration, Observation } from '../fitting/calibration/measure.js';
import type { Card } from '../fitting/reach/card.js';
import { Apart } from '../platform/apart/apart.js';
import type { Program } from '../platform/desktop.js';
import { ownPads } from '../platform/windows/own-pads.js';
import type { Packed } from '../profile/pack.js';
import type { Discovery } from '../router/discover.js';
import { type Catalogue, type Recipe, recipeOf } from '../router/plugins/catalogue.js';
import type { Proof } from './doctor/proof.js';
import type { Request } from './fit-files.js';
import type { SetupJobs } from './setup/jobs.js';
import type { Status } from './status-shape.js';

export interface ScoutSettings {
  readonly home: string;
  readonly recipe: Recipe;
}

export interface ScoutJobs {
  /** `own` are the router's virtual pads, which are not the player's. */
  devices(own: readonly { readonly hid: boolean; readonly slots: readonly number[] }[]): Promise<Discovery>;
  programs(): Promise<readonly Program[]>;
  prove(): Promise<readonly Proof[]>;
  report(status: Status): Promise<string>;
  /** Adds to what the next `calibrate` measures. */
  observe(observations: readonly Observation[], first: boolean): void;
  calibrate(profile: Packed, rest: number): Calibration;
  /** Gives its advice. */
  fit(request: Request): Promise<readonly string[]>;
  card(profile: Packed): Promise<Card | null>;
  setup(job: keyof SetupJobs, args: readonly unknown[]): Promise<unknown>;
}

const LINGER_MS = 10_000;
const PATIENCE_MS = 60_000;
/** Few enough to copy in a millisecond or two. */
const BATCH = 500;

/**
 * Asks the system and the drivers what is there, and measures, in another process. It is apart from the clerk, so that
 * a driver that hangs or crashes while looking costs only this.
 */
export class Scout {
  readonly #apart: Apart<ScoutJobs>;
  #proving: Promise<readonly Proof[]> | undefined;

  constructor(home: string, catalogue: Catalogue) {
    const settings: ScoutSettings = { home, recipe: recipeOf(catalogue, home) };
    this.#apart = new Apart({ name: 'scout', settings, lingerMs: LINGER_MS, patienceMs: PATIENCE_MS });
  }

  async devices(): Promise<Discovery> {
    const own = await Promise.all([...ownPads].map(async (pad) => ({ hid: pad.hid, slots: await pad.slots() })));
    return this.#apart.ask('devices', own);
  }

  programs(): Promise<readonly Program[]> {
    return this.#apart.ask('programs');
  }

  /** Two at once would each take the other's key for its own, so a second asker shares the first's answer. */
  prove(): Promise<readonly Proof[]> {
    this.#proving ??= this.#apart.ask('prove').finally(() => {
      this.#proving = undefined;
    });
    return this.#proving;
  }

  report(status: Status): Promise<string> {
    return this.#apart.ask('report', status);
  }

  async calibrate(profile: Packed, observations: readonly Observation[], rest: number): Promise<Calibration> {
    for (let at = 0; at === 0 || at < observations.length; at += BATCH)
      await this.#apart.ask('observe', observations.slice(at, at + BATCH), at === 0);
    return this.#apart.ask('calibrate', profile, rest);
  }

  fit(request: Request): Promise<readonly string[]> {
    return this.#apart.ask('fit', request);
  }

  /** Null for a profile that lacks a game or a player. */
  card(profile: Packed): Promise<Card | null> {
    return this.#apart.ask('card', profile);
  }

  setup<K extends keyof SetupJobs>(
    job: K,
    ...args: Parameters<SetupJobs[K]>
  ): Promise<Awaited<ReturnType<SetupJobs[K]>>> {
    return this.#apart.ask('setup', job, args) as Promise<Awaited<ReturnType<SetupJobs[K]>>>;
  }

  close(): void {
    this.#apart.close();
  }
}
