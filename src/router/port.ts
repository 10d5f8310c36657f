import { from, type Observable, type SchedulerAction, type SchedulerLike, type Subscription, throwError } from 'rxjs';
import type { Device, DeviceEvent, Driver, DriverContext } from '../drivers/contract.js';
import { eventFault } from '../drivers/faults.js';
import type { Controls, InputEvent, OutputEvent } from '../signals/events.js';
import { DeviceError, type Health, health, healthOf, messageOf } from '../signals/health.js';
import type { LessonRequest, LessonStep } from '../signals/lesson.js';
import { UserError } from '../text/text.js';
import { inTime } from './in-time.js';

const FIRST_RETRY_MS = 500;
const LAST_RETRY_MS = 30_000;
const FLUSH_MS = 1000;
/** Several times what an 8 kHz mouse sends. */
const MOST_EVENTS_A_SECOND = 50_000;
const MOST_WARNINGS = 10;
const WARNING_WINDOW_MS = 5000;

export interface PortListener {
  input(event: InputEvent): void;
  health(now: Health, before: Health): void;
  /** Gives what to call before a target first goes on, and after it has gone off. */
  marker?(target: string): ((on: boolean) => void) | undefined;
}

/** How one of the device's targets stands. */
interface Standing {
  /** Its last event, while that leaves it on. */
  event: OutputEvent | undefined;
  /** Counts up each time that any target goes on, and is 0 once this one's release has been sent. */
  since: number;
  readonly mark: ((on: boolean) => void) | undefined;
}

export function releaseOf(target: string, isButton: boolean): OutputEvent {
  return isButton ? { kind: 'button', target, down: false } : { kind: 'level', target, value: 0 };
}

/**
 * The life of one device, the same for built-in drivers and plugins. It contains the driver's faults, opens it again
 * after one, and gives it the present state, not the backlog, whenever it connects.
 */
export class Port {
  health: Health;

  readonly #standings = new Map<string, Standing>();
  #presses = 0;
  #device: Device | undefined;
  #running: { unsubscribe(): void } | undefined;
  #retry: Subscription | undefined;
  #wait = FIRST_RETRY_MS;
  #closed = false;
  readonly #acting = new Set<(error: Error) => void>();
  #warnings = { start: 0, count: 0 };
  #window = { start: 0, events: 0 };

  constructor(
    readonly driver: Driver,
    private readonly options: Record<string, unknown>,
    private readonly context: DriverContext,
    private readonly listener: PortListener,
  ) {
    this.health = health('connecting', `Looking for ${context.name}.`);
  }

  get connected(): boolean {
    return this.health.state === 'connected';
  }

  /** The last event of each target that is on, oldest first. */
  get held(): OutputEvent[] {
    return [...this.#standings.values()].sort((a, b) => a.since - b.since).flatMap(({ event }) => event ?? []);
  }

  open(): void {
    if (this.#closed) return;
    const openedAt = this.context.scheduler.now();
    this.#window = { start: openedAt, events: 0 };
    let current = true;
    let subscription: Subscription | undefined;
    this.#running = {
      unsubscribe: () => {
        current = false;
        if (this.context.scheduler.now() - openedAt > LAST_RETRY_MS) this.#wait = FIRST_RETRY_MS;
        subscription?.unsubscribe();
      },
    };
    this.#guard(() => {
      const controls = this.driver.controls?.(this.options) ?? {};
      this.#device = this.driver.open(this.options, {
        ...this.context,
        scheduler: this.#guardedScheduler(),
        warn: (message) => this.#warn(message),
      });
      subscription = from(this.#device.events).subscribe({
        next: (event) => current && this.#receive(event, controls),
        error: (error: unknown) => current && this.fail(error),
        complete: () =>
          current &&
          this.fail(new DeviceError('missing', `${this.context.name} has stopped. It will be opened again.`)),
      });
      if (!current) subscription.unsubscribe();
    });
  }

  /** Keeps the device closed, and says why. */
  refuse(reason: Health): void {
    this.#become(reason);
  }

  fail(error: unknown): void {
    if (this.#closed || !this.#running) return;
    this.#shut();
    const { name, scheduler } = this.context;
    const blame = `The ${this.driver.type} driver of ${name} failed (${messageOf(error)}). It will be tried again; if this stays, tell its author.`;
    this.#retry = scheduler.schedule(() => this.open(), this.#wait);
    this.#wait = Math.min(this.#wait * 2, LAST_RETRY_MS);
    this.#become(error instanceof DeviceError ? healthOf(error) : health('failed', blame));
  }

  send(events: readonly OutputEvent[]): void {
    let releases = false;
    for (const event of events) {
      if (event.kind !== 'button' && event.kind !== 'level') continue;
      const standing = this.#standingOf(event.target);
      const on = event.kind === 'button' ? event.down : event.value !== 0;
      standing.event = on ? event : undefined;
      releases ||= !on;
      if (!on || standing.since > 0) continue;
      standing.since = ++this.#presses;
      standing.mark?.(true);
    }
    if (this.connected) this.#write(events);
    if (!releases) return;
    // A target may go off and on again in one instant, so only its last event says how it ends.
    for (const { target } of events) {
      const standing = this.#standings.get(target);
      if (!standing || standing.event || standing.since === 0) continue;
      standing.since = 0;
      standing.mark?.(false);
    }
  }

  cancel(): void {
    this.#guard(() => this.#device?.cancel?.());
  }

  /** Rejects if the device fails or closes first, so that no macro waits on it for ever with keys down. */
  act(action: string, argument: unknown, signal: AbortSignal): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (!this.#device?.act) throw new Error(this.health.message);
      const done = Promise.resolve(this.#device.act(action, argument, signal));
      this.#acting.add(reject);
      done.then(resolve, reject).finally(() => this.#acting.delete(reject));
    });
  }

  teach(request: LessonRequest): Observable<LessonStep> {
    if (this.connected && this.#device?.teach) return from(this.#device.teach(request));
    return throwError(
      () => new UserError(this.connected ? `${this.context.name} needs no teaching.` : this.health.message),
    );
  }

  /** Lets go of everything, waits briefly for that to leave, and closes the device. */
  async close(): Promise<void> {
    this.cancel();
    const releases = this.held.reverse().map(({ kind, target }) => releaseOf(target, kind === 'button'));
    if (releases.length > 0) this.send(releases);
    this.#closed = true;
    this.#retry?.unsubscribe();
    if (this.connected) await inTime((async () => this.#device?.flush?.())(), FLUSH_MS).catch(() => {});
    this.#shut();
  }

  #standingOf(target: string): Standing {
    let standing = this.#standings.get(target);
    if (!standing) {
      standing = { event: undefined, since: 0, mark: this.listener.marker?.(target) };
      this.#standings.set(target, standing);
    }
    return standing;
  }

  #shut(): void {
    const running = this.#running;
    this.#running = undefined;
    this.#device = undefined;
    for (const reject of this.#acting) reject(new Error('Its device stopped first. Try again once it is back.'));
    this.#acting.clear();
    try {
      running?.unsubscribe();
    } catch (error) {
      this.context.warn(`The ${this.driver.type} driver failed while closing (${messageOf(error)}). Tell its author.`);
    }
  }

  #write(events: readonly OutputEvent[]): void {
    try {
      this.#device?.send?.(events);
    } catch (error) {
      this.fail(error);
    }
  }

  #guard(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.fail(error);
    }
  }

  #guardedScheduler(): SchedulerLike {
    const { scheduler } = this.context;
    const guard = (work: () => void): void => this.#guard(work);
    return {
      now: () => scheduler.now(),
      schedule: <T>(work: (this: SchedulerAction<T>, state: T) => void, delay?: number, state?: T) =>
        scheduler.schedule<T>(
          function (current) {
            guard(() => work.call(this, current as T));
          },
          delay,
          state,
        ),
    };
  }

  #receive(event: DeviceEvent, controls: Controls): void {
    if (this.#closed) return;
    const fault = eventFault(event, controls) ?? this.#flood();
    if (fault) this.fail(new Error(fault));
    else if (event.kind === 'health') this.#become(event);
    else if (this.connected && !this.health.away) this.listener.input(event);
  }

  /** A plugin may pass anything, and any number of them. */
  #warn(message: unknown): void {
    const now = this.context.scheduler.now();
    if (now - this.#warnings.start >= WARNING_WINDOW_MS) this.#warnings = { start: now, count: 0 };
    if (++this.#warnings.count <= MOST_WARNINGS) this.context.warn(messageOf(message));
  }

  #flood(): string | undefined {
    if (++this.#window.events < MOST_EVENTS_A_SECOND) return undefined;
    const now = this.context.scheduler.now();
    const flooding = now - this.#window.start < 1000;
    this.#window = { start: now, events: 0 };
    return flooding ? `it sent over ${MOST_EVENTS_A_SECOND} events in a second` : undefined;
  }

  #become(next: Health): void {
    const before = this.health;
    if (before.state === next.state && before.message === next.message && before.away === next.away) return;
    this.health = next;
    const held = this.connected && before.state !== 'connected' ? this.held : [];
    if (held.length > 0) this.#write(held);
    if (this.health === next) this.listener.health(next, before);
  }
}
