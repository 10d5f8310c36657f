import type { KeyQueue, SerialLink } from 'inroad';
import type { SchedulerLike, Subscription } from 'inroad/rxjs';

const XON = '\x11';
const XOFF = '\x13';
/** About ten seconds of typing. */
const BUSY_STEPS = 256;
const BUSY_CHECK_MS = 200;
/** Three NULs at 300 baud take 100 ms. Slower ones are an aid asking whether we are ready. */
const RESET_WINDOW_MS = 250;

/** The flow control and speed of the line. */
export class Line {
  #baud: number;
  #changes = 0;
  #busy: Subscription | undefined;
  #nulTimes: number[] = [];

  constructor(
    private readonly link: SerialLink,
    private readonly firstBaud: number,
    private readonly scheduler: SchedulerLike,
    private readonly fail: (error: unknown) => void,
  ) {
    this.#baud = firstBaud;
    this.#offer();
  }

  /**
   * A NUL asks whether we are ready. The standard resets the speed after three framing errors, which a port reports
   * as NULs when the aid sends its own NULs at a lower speed.
   */
  heardNul(): void {
    const now = this.scheduler.now();
    this.#nulTimes = [...this.#nulTimes.slice(-2), now].filter((time) => now - time <= RESET_WINDOW_MS);
    if (this.#nulTimes.length === 3 && this.#baud !== this.firstBaud) this.setBaud(this.firstBaud);
    else this.#offer();
  }

  /** Asks the aid to wait while much is still to be typed. */
  heardCommand(queue: KeyQueue): void {
    this.#nulTimes = [];
    if (this.#busy || queue.waiting < BUSY_STEPS) return;
    this.link.write(XOFF);
    const resume = (): void => {
      this.#busy = undefined;
      this.#offer();
    };
    this.#busy = this.scheduler.schedule(function () {
      if (queue.waiting > BUSY_STEPS / 4) this.schedule(undefined, BUSY_CHECK_MS);
      else resume();
    }, BUSY_CHECK_MS);
  }

  setBaud(baud: number): void {
    this.#baud = baud;
    if (this.#changes++ > 0) return;
    this.link.write(XOFF);
    this.#applyBaud().catch(this.fail);
  }

  close(): void {
    this.#busy?.unsubscribe();
  }

  async #applyBaud(): Promise<void> {
    for (let applied = 0; applied !== this.#baud; ) {
      applied = this.#baud;
      await this.link.setBaud(applied);
    }
    this.#changes = 0;
    this.#offer();
  }

  #offer(): void {
    if (!this.#busy && this.#changes === 0) this.link.write(XON);
  }
}
