import { type SchedulerAction, type SchedulerLike, Subscription } from 'rxjs';

type Work<T> = (this: SchedulerAction<T>, state: T) => void;

interface Timer {
  due: number;
  fire(): void;
}

/** Runs timers in order of due time, and oldest first among equals. Subclasses say what time it is. */
export abstract class Scheduler implements SchedulerLike {
  /** Sorted, latest first. Only a handful are ever pending, so an array beats a heap. */
  readonly #timers: Timer[] = [];

  abstract now(): number;

  schedule<T>(work: Work<T>, delay = 0, state?: T): Subscription {
    return new Action(this, work).schedule(state, delay);
  }

  /** How many timers are waiting. */
  get pending(): number {
    return this.#timers.length;
  }

  protected get nextDue(): number {
    return this.#timers.at(-1)?.due ?? Number.POSITIVE_INFINITY;
  }

  protected fireNext(): void {
    this.#timers.pop()?.fire();
  }

  /** @internal */
  insert(timer: Timer): void {
    this.#timers.splice(this.#timers.findLastIndex((other) => other.due > timer.due) + 1, 0, timer);
  }

  /** @internal */
  remove(timer: Timer): void {
    const index = this.#timers.lastIndexOf(timer);
    if (index >= 0) this.#timers.splice(index, 1);
  }
}

class Action<T> extends Subscription implements SchedulerAction<T>, Timer {
  due = 0;
  #state: T | undefined;
  #waiting = false;

  constructor(
    private readonly scheduler: Scheduler,
    private readonly work: Work<T>,
  ) {
    super();
  }

  schedule(state?: T, delay = 0): Subscription {
    if (this.closed) return this;
    if (this.#waiting) this.scheduler.remove(this);
    this.#state = state;
    this.#waiting = true;
    this.due = this.scheduler.now() + Math.max(0, delay);
    if (Number.isFinite(this.due)) this.scheduler.insert(this);
    return this;
  }

  fire(): void {
    this.#waiting = false;
    this.work(this.#state as T);
    if (!this.#waiting) this.unsubscribe();
  }

  override unsubscribe(): void {
    if (this.#waiting) this.scheduler.remove(this);
    this.#waiting = false;
    super.unsubscribe();
  }
}

/** Time that moves only when told to: for `simulate` and for tests. */
export class VirtualScheduler extends Scheduler {
  #now = 0;

  now(): number {
    return this.#now;
  }

  /** Runs every timer due up to and including `time`. */
  advanceTo(time: number): void {
    while (this.nextDue <= time) {
      this.#now = Math.max(this.#now, this.nextDue);
      this.fireNext();
    }
    this.#now = Math.max(this.#now, time);
  }

  advance(ms: number): void {
    this.advanceTo(this.#now + ms);
  }
}
