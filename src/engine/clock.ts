import { Observable, type SchedulerAction, type SchedulerLike, type Subscription } from 'rxjs';
import type { Detail, Effect } from './effects.js';

/** Feedback can switch a layer that switches the feedback. What is left over waits for the next instant. */
const MOST_ROUNDS = 100;

export interface Timekeeper {
  now(): number;
  /** Calls `work` once, after `delay` ms. */
  after(delay: number, work: () => void): Subscription;
}

/**
 * The engine's time. Each input and each timer is one instant: it runs, then whatever it deferred, and then its
 * effects leave together, so that a chord reaches its device in one call.
 */
export class Clock implements SchedulerLike, Timekeeper {
  /**
   * For judging how long the player pressed or waited. It lags while input that had queued is worked through.
   * What is done in return, such as a tap or a turbo, keeps to the clock itself.
   */
  readonly input: Timekeeper;

  /** Counts up with each instant. */
  instants = 0;

  #effects: Effect[] | undefined;
  readonly #deferred: (() => void)[] = [];
  #running = false;

  constructor(
    private readonly scheduler: SchedulerLike,
    private readonly deliver: (effects: readonly Effect[]) => void,
    /** Whether anyone wants Details. */
    readonly watched: () => boolean,
    inputTime = scheduler,
  ) {
    this.input = {
      now: () => inputTime.now(),
      after: (delay, work) => inputTime.schedule(() => this.instant(work), delay),
    };
  }

  now(): number {
    return this.scheduler.now();
  }

  schedule<T>(work: (this: SchedulerAction<T>, state: T) => void, delay = 0, state?: T): Subscription {
    const clock = this;
    return this.scheduler.schedule<T>(
      function (current) {
        clock.instant(() => work.call(this, current as T));
      },
      delay,
      state,
    );
  }

  after(delay: number, work: () => void): Subscription {
    return this.scheduler.schedule(() => this.instant(work), delay);
  }

  /** Completes after `delay` ms. */
  wait(delay: number): Observable<never> {
    return new Observable((subscriber) => this.after(delay, () => subscriber.complete()));
  }

  /**
   * Calls `work` every `period` ms without drifting. After a stall it goes on from the present, with no burst.
   */
  every(period: number, work: () => void): Subscription {
    let due = this.now() + period;
    const clock = this;
    return this.schedule(function () {
      const now = clock.now();
      due += period;
      if (due <= now) due = now + period;
      this.schedule(undefined, due - now);
      work();
    }, period);
  }

  /** Runs `work` at the end of this instant, once however often it is asked for. */
  defer(work: () => void): void {
    if (!this.#deferred.includes(work)) this.#deferred.push(work);
  }

  emit(effect: Effect): void {
    if (this.#effects) this.#effects.push(effect);
    else this.#effects = [effect];
  }

  detail(detail: Detail): void {
    if (this.watched()) this.emit(detail);
  }

  /** `given` is passed on to `work`, which spares the callers that run for every event a closure. */
  instant<T = undefined>(work: (given: T) => void, given?: T): void {
    if (this.#running) {
      work(given as T);
      return;
    }
    this.#running = true;
    this.instants++;
    try {
      work(given as T);
      for (let rounds = 0; this.#deferred.length > 0 && rounds < MOST_ROUNDS; rounds++) this.#deferred.shift()?.();
    } finally {
      this.#running = false;
    }
    const effects = this.#effects;
    this.#effects = undefined;
    if (effects) this.deliver(effects);
  }
}
