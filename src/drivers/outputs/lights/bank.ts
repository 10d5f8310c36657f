import type { SchedulerLike, Subscription } from 'rxjs';
import type { OutputEvent } from '../../../signals/events.js';
import { FULL, Port, type PortSettings } from './port.js';

/** What each port's pin is to show, from 0 to FULL, after any inversion. */
export type Frame = readonly number[];

/** One kind of board's way of showing frames. */
export interface LightWire {
  /** The messages that take the board from the last frame to this one. With `afresh`, nothing is taken as known. */
  encode(frame: Frame, afresh: boolean): Uint8Array[];
  /** The fewest messages that show the frame in which all is off, whatever was or was not sent before. */
  encodeOff(frame: Frame): Uint8Array[];
  write(message: Uint8Array, left?: () => void): void;
  /** The pause that must follow a message. */
  gapAfter(message: Uint8Array): number;
  /** The board may drop a message without a word, so each change is sent once more within a second. */
  readonly lossy: boolean;
}

const RESEND_AFTER_MS = 1000;

/**
 * The ports of one board, for one connection. It starts and ends with everything off. A slow board gets the newest
 * frame rather than a backlog, but a port that went on and off again meanwhile is still shown once, and so
 * is the rest of a solenoid that went off and on again.
 */
export class LightBank {
  readonly #ports: Port[];
  readonly #indexes: ReadonlyMap<string, number>;
  /** The power of ports that have been turned on since the last frame. */
  readonly #peaks = new Map<number, number>();
  /** Ports with a `hold` that have been off since the last frame, in which they were on. */
  readonly #rests = new Set<number>();
  readonly #flushes: (() => void)[] = [];
  #shown: number[] = [];
  #queue: Uint8Array[] = [];
  #night = false;
  #busy = false;
  #closed = false;
  #resendAt = Number.POSITIVE_INFINITY;
  #timer: Subscription | undefined;

  constructor(
    ports: ReadonlyMap<string, PortSettings>,
    private readonly wire: LightWire,
    private readonly scheduler: SchedulerLike,
  ) {
    this.#ports = [...ports.values()].map((settings) => new Port(settings));
    this.#indexes = new Map([...ports.keys()].map((name, index) => [name, index]));
    this.#queue = wire.encode(this.#frameOf([]), true);
    this.#pump();
  }

  send(events: readonly OutputEvent[]): void {
    const now = this.scheduler.now();
    for (const event of events) {
      const index = this.#indexes.get(event.target) ?? -1;
      const port = this.#ports[index];
      if (!port || (event.kind !== 'level' && event.kind !== 'button')) continue;
      const wasOff = port.powerAt(now) === 0;
      port.ask(event.kind === 'level' ? event.value : Number(event.down), now);
      const power = port.powerAt(now);
      if (power > 0 && !this.#shown[index]) this.#peaks.set(index, power);
      else if (power > 0 && wasOff && port.settings.hold !== undefined) this.#rests.add(index);
    }
    this.#wake();
  }

  setNight(night: boolean): void {
    this.#night = night;
    this.#wake();
  }

  /** Sends other messages, in turn with the frames. */
  post(messages: readonly Uint8Array[]): void {
    this.#queue.push(...messages);
    this.#wake();
  }

  /** Resolves once the board has been sent the present frame. */
  flush(): Promise<void> {
    return this.#busy && !this.#closed ? new Promise((resolve) => this.#flushes.push(resolve)) : Promise.resolve();
  }

  close(): void {
    this.#closed = true;
    this.#timer?.unsubscribe();
    for (const message of this.wire.encodeOff(this.#frameOf([]))) this.wire.write(message);
    for (const resolve of this.#flushes.splice(0)) resolve();
  }

  #frameOf(powers: readonly number[]): Frame {
    return this.#ports.map(({ settings }, i) => (settings.active_low ? FULL - (powers[i] ?? 0) : (powers[i] ?? 0)));
  }

  #wake(): void {
    if (!this.#busy && !this.#closed) this.#pump();
  }

  /** Queues what has changed, and returns when to look again. */
  #plan(now: number): number {
    const muted = (port: Port): boolean => this.#night && port.settings.noisy === true;
    const before = this.#shown;
    this.#shown = this.#ports.map((port, i) =>
      muted(port) || this.#rests.has(i) ? 0 : port.powerAt(now) || (this.#peaks.get(i) ?? 0),
    );
    const lookAgain = this.#peaks.size + this.#rests.size > 0 ? now : Number.POSITIVE_INFINITY;
    this.#peaks.clear();
    this.#rests.clear();
    const resend = now >= this.#resendAt;
    this.#queue = this.wire.encode(this.#frameOf(this.#shown), resend);
    if (resend) this.#resendAt = Number.POSITIVE_INFINITY;
    // A later change does not put it off, or one blinking light would do so for ever.
    if (this.wire.lossy && this.#shown.some((power, i) => power !== (before[i] ?? 0))) {
      this.#resendAt = Math.min(this.#resendAt, now + RESEND_AFTER_MS);
    }
    return this.#ports.reduce(
      (soonest, port) => Math.min(soonest, port.nextChange(now)),
      Math.min(lookAgain, this.#resendAt),
    );
  }

  #pump(): void {
    this.#timer?.unsubscribe();
    const now = this.scheduler.now();
    const due = this.#queue.length === 0 ? this.#plan(now) : now;
    const message = this.#queue.shift();
    this.#busy = message !== undefined;
    if (message) {
      this.wire.write(message, () => this.#pumpAfter(this.wire.gapAfter(message)));
      return;
    }
    for (const resolve of this.#flushes.splice(0)) resolve();
    // Rounding can leave a change due a hair's breadth from now, time after time.
    if (Number.isFinite(due)) this.#pumpAfter(Math.max(0.01, due - now));
  }

  #pumpAfter(delay: number): void {
    if (!this.#closed) this.#timer = this.scheduler.schedule(() => this.#pump(), delay);
  }
}
