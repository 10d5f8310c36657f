import type { SchedulerLike, Subscription } from 'rxjs';

const ERROR_ACCESS_DENIED = 5;
/** Windows was not reading the pad at that moment. It can last, as while the computer goes to sleep. */
const NO_READER = 259;

const QUICK_RETRY_MS = 1;
const SLOW_RETRY_MS = 50;
/** After this long, presses that never got through are too old to play. */
const STALE_MS = 250;
const GIVE_UP_MS = 3000;
const QUEUE_LIMIT = 64;

/** ViGEmBus keeps no copy of a report that it cannot hand over, so this sends each again until it is taken. */
export class ReportQueue {
  #waiting: { report: Buffer; keep: boolean }[] = [];
  #flushes: (() => void)[] = [];
  #stuckSince: number | undefined;
  #timer: Subscription | undefined;
  #closed = false;

  /** `submit` returns a Windows error number, or 0. `fail` gets the one that it gave up on. */
  constructor(
    private readonly submit: (report: Buffer) => number,
    private readonly fail: (error: number) => void,
    private readonly scheduler: SchedulerLike,
  ) {}

  get isEmpty(): boolean {
    return this.#waiting.length === 0;
  }

  /** A report that is not to be kept gives way to the next one. */
  push(report: Buffer, keep: boolean): void {
    if (this.#closed) return;
    if (this.#waiting.at(-1)?.keep === false || this.#waiting.length === QUEUE_LIMIT) this.#waiting.pop();
    this.#waiting.push({ report, keep });
    this.#drain();
  }

  flush(): Promise<void> {
    return this.isEmpty ? Promise.resolve() : new Promise((resolve) => this.#flushes.push(resolve));
  }

  close(): void {
    this.#closed = true;
    this.#waiting = [];
    this.#drain();
  }

  #drain(): void {
    this.#timer?.unsubscribe();
    if (this.#stuckFor() >= STALE_MS) this.#waiting = this.#waiting.slice(-1);
    for (let next = this.#waiting[0]; next; next = this.#waiting[0]) {
      const error = this.submit(next.report);
      if (error !== 0) {
        this.#retry(error);
        return;
      }
      this.#waiting.shift();
      this.#stuckSince = undefined;
    }
    for (const resolve of this.#flushes.splice(0)) resolve();
  }

  #stuckFor(): number {
    return this.#stuckSince === undefined ? 0 : this.scheduler.now() - this.#stuckSince;
  }

  #retry(error: number): void {
    this.#stuckSince ??= this.scheduler.now();
    const stuckFor = this.#stuckFor();
    if (error === ERROR_ACCESS_DENIED || (error !== NO_READER && stuckFor >= GIVE_UP_MS)) this.fail(error);
    else
      this.#timer = this.scheduler.schedule(() => this.#drain(), stuckFor < STALE_MS ? QUICK_RETRY_MS : SLOW_RETRY_MS);
  }
}
