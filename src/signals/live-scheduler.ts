import { HANG_MS } from './hang.js';
import { Scheduler } from './scheduler.js';

/** Node's timers count whole milliseconds. A remainder shorter than this is waited out on the event loop instead. */
const SPIN_MS = 0.2;
/** A precise scheduler wakes up to this early, and waits out the rest. Input is still read meanwhile. */
const PRECISE_SPIN_MS = 2;
/** Before a shorter wait, such as the pointer's 4 ms, that would keep a core busy for no gain. */
const PRECISE_FROM_MS = 15;

/** Monotonic real time. A timer never fires early, and nothing is armed while none is pending. */
export class LiveScheduler extends Scheduler {
  #armedFor = Number.POSITIVE_INFINITY;
  #timeout: NodeJS.Timeout | undefined;
  #immediate: NodeJS.Immediate | undefined;
  #running = false;
  #held = false;
  #spin = SPIN_MS;
  #skipped = 0;

  /** Called before long-overdue timers run, so that their owner can cancel them instead. */
  onStall: (() => void) | undefined;
  /** @internal Told when the first of the timers that are about to run was due. It may `hold` them. */
  beforeTimers: ((due: number) => void) | undefined;

  constructor(private readonly precise = false) {
    super();
  }

  now(): number {
    return performance.now() + this.#skipped;
  }

  /** @internal Moves the time on at once, for a rehearsal. */
  skip(ms: number): void {
    this.#skipped += ms;
  }

  /** Runs what is due. Call it before handling input, so that timers and input keep their order. */
  runDue(): void {
    if (this.#running || this.pending === 0) return;
    const now = this.now();
    if (this.nextDue > now) return;
    this.#running = true;
    try {
      if (now - this.nextDue > HANG_MS) this.onStall?.();
      if (this.nextDue <= now) this.beforeTimers?.(this.nextDue);
      while (!this.#held && this.nextDue <= now) this.fireNext();
    } finally {
      this.#running = false;
      this.#arm();
    }
  }

  /** @internal While held, no timer runs. */
  hold(held: boolean): void {
    this.#held = held;
    this.#arm();
  }

  override insert(timer: Parameters<Scheduler['insert']>[0]): void {
    super.insert(timer);
    if (!this.#running && timer.due < this.#armedFor) this.#arm();
  }

  override remove(timer: Parameters<Scheduler['remove']>[0]): void {
    super.remove(timer);
    if (this.pending === 0) this.#arm();
  }

  readonly #wake = (): void => {
    if (this.nextDue !== this.#armedFor || this.nextDue <= this.now()) this.#spin = SPIN_MS;
    this.#armedFor = Number.POSITIVE_INFINITY;
    this.runDue();
    this.#arm();
  };

  #arm(): void {
    const due = this.#held ? Number.POSITIVE_INFINITY : this.nextDue;
    if (this.#armedFor === due) return;
    clearTimeout(this.#timeout);
    clearImmediate(this.#immediate);
    this.#armedFor = due;
    if (!Number.isFinite(due)) return;
    const wait = this.#armedFor - this.now();
    const early = this.precise && wait >= PRECISE_FROM_MS;
    if (early) this.#spin = PRECISE_SPIN_MS;
    if (wait < this.#spin) this.#immediate = setImmediate(this.#wake);
    // Linux lets a long wait run over by a thousandth of its length.
    else this.#timeout = setTimeout(this.#wake, early ? Math.floor(wait * 0.998 - 0.5) : Math.max(1, Math.round(wait)));
  }
}
