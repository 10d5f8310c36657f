import { type MonoTypeOperatorFunction, Observable, type Subscriber, type Unsubscribable } from 'rxjs';
import type { SettingSyntax } from '../../profile/language.js';
import type { ControlSpec } from '../../profile/model.js';
import type { ControlKind } from '../../signals/events.js';
import type { Clock, Timekeeper } from '../clock.js';
import type { Sample } from '../feed.js';

/** A button's change, or a pulse. */
export interface Edge {
  readonly down: boolean;
  /** How many times everything had been cancelled when the player made it. A press from before a cancel does nothing. */
  readonly epoch: number;
  /** A state found on connecting. */
  readonly initial?: boolean;
  /** The router held it back (rule 7). */
  readonly late?: boolean;
}

/** A point that is not being seen: `blink` while that may yet be forgiven. */
export type Gaze = Sample | 'blink' | 'lost';

export interface Kept {
  /** When the last press that passed the cooldown ended. */
  releasedAt?: number;
  /** Where a dwell fired, until the point leaves. */
  dweltAt?: Sample;
}

export interface StageContext {
  readonly clock: Clock;
  readonly control: ControlSpec;
  /** Lasts as long as the connection, so that a change of profile does not forget a cooldown or a dwell. */
  readonly kept: Kept;
  /** Explains, to anyone watching, why a press did nothing. */
  ignored(why: string): void;
}

/** One conditioning setting: how it is written, and its operator for each kind of signal that it fits. */
export interface Setting<T = unknown> extends SettingSyntax {
  /** Buttons and pulses. */
  edges?(value: T, context: StageContext): MonoTypeOperatorFunction<Edge>;
  /** Axes, sticks and motion. */
  samples?(value: T, context: StageContext): MonoTypeOperatorFunction<Sample>;
  gaze?(value: T, context: StageContext): MonoTypeOperatorFunction<Gaze>;
}

export function defineSetting<T>(
  setting: Omit<Setting<T>, 'check'> & {
    readonly schema: { readonly static: T };
    check?(value: T, kind?: ControlKind): void;
  },
): Setting {
  return setting as Setting;
}

/** One restartable timer, which ends with its operator. */
export class Alarm {
  #timer: Unsubscribable | undefined;

  constructor(private readonly clock: Timekeeper) {}

  get isSet(): boolean {
    return this.#timer !== undefined;
  }

  set(delay: number, work: () => void): void {
    this.#timer?.unsubscribe();
    this.#timer = this.clock.after(delay, () => {
      this.#timer = undefined;
      work();
    });
  }

  clear(): void {
    this.#timer?.unsubscribe();
    this.#timer = undefined;
  }
}

/** An operator with state and a timer. `start` is called on subscribing and returns what to do with each value. */
export function stage<T, R = T>(
  clock: Timekeeper,
  start: (output: Subscriber<R>, alarm: Alarm) => (value: T) => void,
): (source: Observable<T>) => Observable<R> {
  return (source) =>
    new Observable((output) => {
      const alarm = new Alarm(clock);
      output.add(() => alarm.clear());
      return source.subscribe(start(output, alarm));
    });
}
