import { type Static, Type } from '@sinclair/typebox';
import type { OptionProblem } from '../../../signals/driver.js';
import { Choice, Duration, Options } from '../../../signals/options.js';

export const FULL = 255;

const GAMMA = 2.8;
const FLASH_EVERY_MS = 500;
const HOLD_AFTER_MS = 50;
const FADE_STEP_MS = 20;

/** Brightness over one cycle, from phase 0 to 1. These are the LedWiz's own four shapes. */
const FLASHES = {
  blink: (phase: number) => (phase < 0.5 ? 1 : 0),
  fade: (phase: number) => 2 * Math.min(phase, 1 - phase),
  fade_out: (phase: number) => Math.min(1, 2 * (1 - phase)),
  fade_in: (phase: number) => Math.min(1, 2 * phase),
};

const Fraction = (description: string) => Type.Optional(Type.Number({ minimum: 0, maximum: 1, description }));
const Time = (description: string) => Type.Optional(Duration(description, { positive: true }));

export const portOptions = Options({
  level: Fraction('Its power when fully on, from 0 to 1. Default: 1.'),
  gamma: Type.Optional(Type.Boolean({ description: 'Make half the level look half as bright, for an LED.' })),
  active_low: Type.Optional(Type.Boolean({ description: 'What is wired to it is on when the port is off.' })),
  flash: Type.Optional(Choice(['blink', 'fade', 'fade_out', 'fade_in'], 'How it flashes while it is on.')),
  every: Time('The length of one flash. Default: 500ms.'),
  pulse: Time('Each time that it is turned on, it is on for just this long.'),
  min_on: Time('The least time for which it is on.'),
  max_on: Time('The longest time for which it is on. It must be turned off before it comes on again.'),
  hold: Fraction('The power that it drops to after hold_after, so that a solenoid does not overheat.'),
  hold_after: Time('The time at full power before it drops to hold. Default: 50ms.'),
  noisy: Type.Optional(Type.Boolean({ description: 'Night mode keeps it off.' })),
});
export type PortOptions = Static<typeof portOptions>;

/** What a port's schema cannot state. `names` are the ports that exist, which `which` describes. */
export function portProblems(
  ports: Readonly<Record<string, PortOptions>>,
  names: readonly string[],
  which: string,
): OptionProblem[] {
  return Object.entries(ports).flatMap(([name, { pulse, min_on, max_on, hold, hold_after, flash, every }]) => {
    const rules: [broken: unknown, cause: string, fix: string][] = [
      [!names.includes(name), 'does not exist', `Use ${which}.`],
      [pulse && (min_on || max_on), 'has "pulse", which sets both "min_on" and "max_on"', 'Keep one or the other.'],
      [min_on && max_on && min_on > max_on, 'has a "min_on" longer than its "max_on"', 'Swap them.'],
      [hold_after && hold === undefined, 'has "hold_after" but no "hold"', 'Add the power to drop to: "hold: 0.25".'],
      [hold === 1, 'has "hold: 1", which is still full power', 'Lower it, for example to 0.25.'],
      [every && !flash, 'has "every" but no "flash"', 'Add "flash: blink".'],
      [every && every < 2 * FADE_STEP_MS, 'flashes faster than a board can follow', 'Make "every" 40ms or more.'],
    ];
    return rules
      .filter(([broken]) => broken)
      .map(([, cause, fix]) => ({ option: 'ports', cause: `Port ${name} ${cause}.`, fix }));
  });
}

export interface PortSettings extends PortOptions {
  /** The port is only ever fully on or off, so in place of dropping to `hold` it goes off. */
  readonly digital?: boolean;
}

/** One light, motor or solenoid: turns what is asked of it into power over time. It reads no clock. */
export class Port {
  readonly #minOn: number;
  readonly #maxOn: number;
  /** The last value above 0 that was asked for. */
  #value = 0;
  #asked = false;
  /** The present or last stretch of being on. */
  #onAt = Number.NEGATIVE_INFINITY;
  #offAt = Number.NEGATIVE_INFINITY;
  /** Time at full power that earlier stretches have used, and that time off has not yet given back. */
  #heat = 0;

  constructor(readonly settings: PortSettings) {
    this.#minOn = settings.pulse ?? settings.min_on ?? 0;
    this.#maxOn = Math.max(this.#minOn, settings.pulse ?? settings.max_on ?? Number.POSITIVE_INFINITY);
  }

  ask(value: number, now: number): void {
    const on = value > 0;
    if (on) this.#value = Math.min(1, value);
    if (on === this.#asked) return;
    this.#asked = on;
    if (!on) {
      this.#offAt = Math.min(this.#offAt, Math.max(now, this.#onAt + this.#minOn));
      return;
    }
    if (now >= this.#offAt) {
      // Without this, quick presses would keep a solenoid at full power.
      const used = Math.min(this.#holdAfter, this.#heat + (this.#offAt - this.#onAt || 0));
      this.#heat = Math.max(0, used - (now - this.#offAt));
      this.#onAt = now;
    }
    this.#offAt = this.#onAt + this.#maxOn;
  }

  /** From 0 to FULL, before any inversion. */
  powerAt(now: number): number {
    if (now >= this.#offAt) return 0;
    const { flash, every = FLASH_EVERY_MS, hold = 1, digital } = this.settings;
    const shape = flash ? FLASHES[flash](((now - this.#onAt) % every) / every) : 1;
    const power = this.powerOf(this.#value * (digital ? Math.round(shape) : shape));
    return now < this.#holdAt ? power : Math.min(power, digital ? 0 : Math.floor(hold * FULL));
  }

  /** The steady power for a value from 0 to 1. */
  powerOf(value: number): number {
    const { level = 1, gamma, digital } = this.settings;
    const wanted = value * level;
    if (wanted === 0) return 0;
    if (digital) return FULL;
    return gamma ? Math.round(FULL * wanted ** GAMMA) : Math.max(1, Math.round(FULL * wanted));
  }

  /** When its power may next change by itself. */
  nextChange(now: number): number {
    if (now >= this.#offAt) return Number.POSITIVE_INFINITY;
    const { flash, every = FLASH_EVERY_MS } = this.settings;
    const step = flash === 'blink' ? every / 2 : FADE_STEP_MS;
    const flashAt = flash ? now + step - ((now - this.#onAt) % step) : Number.POSITIVE_INFINITY;
    return Math.min(this.#offAt, flashAt, now < this.#holdAt ? this.#holdAt : Number.POSITIVE_INFINITY);
  }

  get #holdAfter(): number {
    return this.settings.hold_after ?? HOLD_AFTER_MS;
  }

  get #holdAt(): number {
    return this.settings.hold === undefined ? Number.POSITIVE_INFINITY : this.#onAt + this.#holdAfter - this.#heat;
  }
}
