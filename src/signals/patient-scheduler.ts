import { STALL_MS } from './hang.js';
import { Scheduler } from './scheduler.js';

/** A stall is taken to have begun when we were last seen running, but at most this long before we missed a wake-up. */
const LONGEST_DOUBT_MS = 1000;
/** Waits of this length judge silence, so they wake once just before the end: a stall that ends there is then seen. */
const CHECKED_FROM_MS = 100;
const CHECKED_TO_MS = 1000;
/** A wait that is over within this time is a driver's pace. It judges nothing, so it need not listen first. */
const PACING_MS = 12;

/**
 * Real time for drivers, which judge a device by its silence. A timer that might judge runs only after the event loop has
 * read what is waiting, and time in which the process was held up does not count. Nothing is armed while no timer is pending.
 */
export class PatientScheduler extends Scheduler {
  /** The time that did not count. */
  #lost = 0;
  /** Real times: when we last ran, and when we should next. */
  #seen = performance.now();
  #wakeAt = Number.POSITIVE_INFINITY;
  #armedFor = Number.POSITIVE_INFINITY;
  /** Each deadline is put off only once, so that time passes even on a machine that is always late. */
  #spared: number | undefined;
  /** Kept while the waits are equally long, as those of a driver that polls are. */
  #timeout: { readonly ms: number; readonly timer: NodeJS.Timeout } | undefined;
  #armedAt = 0;
  #immediate: NodeJS.Immediate | undefined;
  #running = false;

  now(): number {
    const real = performance.now();
    const late = real - this.#wakeAt;
    if (late > STALL_MS && this.#spared !== this.nextDue) {
      this.#lost += Math.min(real - this.#seen, late + LONGEST_DOUBT_MS);
      this.#spared = this.nextDue;
      this.#wakeAt = Number.POSITIVE_INFINITY;
    }
    this.#seen = real;
    return real - this.#lost;
  }

  override insert(timer: Parameters<Scheduler['insert']>[0]): void {
    super.insert(timer);
    if (!this.#running && timer.due < this.#armedFor) this.#arm();
  }

  override remove(timer: Parameters<Scheduler['remove']>[0]): void {
    super.remove(timer);
    if (!this.#running && this.pending === 0) this.#arm();
  }

  /** An immediate runs after the event loop's poll for input, where a timeout runs before it. */
  readonly #afterInput = (): void => {
    this.#immediate = setImmediate(this.#wake);
  };

  readonly #timedOut = (): void => {
    if (performance.now() - this.#armedAt < PACING_MS) this.#wake();
    else this.#afterInput();
  };

  readonly #wake = (): void => {
    const now = this.now();
    this.#wakeAt = Number.POSITIVE_INFINITY;
    this.#running = true;
    try {
      while (this.nextDue <= now) this.fireNext();
    } finally {
      this.#running = false;
      this.#arm();
    }
  };

  #arm(): void {
    clearImmediate(this.#immediate);
    this.#armedFor = this.nextDue;
    const wait = Math.max(0, this.nextDue - this.now());
    const sleep = wait >= CHECKED_FROM_MS && wait <= CHECKED_TO_MS ? wait - 2 * STALL_MS : wait;
    this.#wakeAt = this.#seen + sleep;
    this.#armedAt = this.#seen;
    const ms = Math.ceil(sleep);
    if (this.#timeout?.ms === ms) return void this.#timeout.timer.refresh();
    clearTimeout(this.#timeout?.timer);
    this.#timeout = undefined;
    if (ms === 0) this.#afterInput();
    else if (this.pending > 0) this.#timeout = { ms, timer: setTimeout(this.#timedOut, ms) };
  }
}
