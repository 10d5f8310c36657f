import type { Subscription } from 'rxjs';
import { filtersByTime } from '../../engine/conditioning/index.js';
import type { Message } from '../../engine/effects.js';
import type { Profile } from '../../profile/model.js';
import { STALL_MS } from '../../signals/hang.js';
import type { LiveScheduler } from '../../signals/live-scheduler.js';
import { InputTime } from './input-time.js';
import { Pulse } from './pulse.js';
import { type DeviceMessage, type Queued, space } from './spacing.js';

/** After a stall, input that comes through another thread needs this long to arrive. */
const GATHER_MS = 5;
/** An edge that is younger than this counts as happening now. */
const FRESH_MS = 5;

const isFromDevice = (message: Message): message is DeviceMessage => 'input' in message;

const ageOf = (message: Message): number | undefined => (message.kind === 'input' ? message.event.age : undefined);

const isEdge = (message: DeviceMessage): boolean =>
  message.kind === 'input' && (message.event.kind === 'button' || message.event.kind === 'pulse');

/**
 * The way into the engine. Ordinarily a message goes straight through. After a stall, overdue timers wait until what
 * had queued has been read, and that is then played by the time at which it happened.
 */
export class Intake {
  readonly time: InputTime;

  readonly #pulse = new Pulse(() => this.#notice(Number.POSITIVE_INFINITY));
  readonly #queue: Queued[] = [];
  /** How many of the queue have been played. To take each off the front of a long one would hang the router. */
  #done = 0;
  /** The last edge of each control in this replay: its state, when it happened, and when it was played. */
  readonly #played = new Map<string, { readonly down: boolean | undefined; at: number; playedAt: number }>();
  /** When we were last running with nothing known to be waiting. */
  #seen = performance.now();
  /** While what queued in a stall is being read: when the stall may have begun. */
  #stalledAt: number | undefined;
  #behind = false;
  #tapTime = 0;
  #gathering: NodeJS.Timeout | undefined;
  #soon: NodeJS.Immediate | undefined;
  #pacing: Subscription | undefined;

  constructor(
    private readonly scheduler: LiveScheduler,
    private readonly deliver: (message: Message) => void,
  ) {
    this.time = new InputTime(scheduler);
    scheduler.beforeTimers = (due) => this.#notice(due);
  }

  use(profile: Profile): void {
    this.#tapTime = profile.timing.tap_time;
    this.#pulse.keepAtRest(filtersByTime(profile));
  }

  /** Runs the timers that come before a message, and passes it on. */
  take(message: Message): void {
    const edge = isFromDevice(message) && isEdge(message);
    if (edge && !this.#behind && (ageOf(message) ?? 0) > FRESH_MS) {
      this.#fallBehind();
      this.#replaySoon();
    }
    this.scheduler.runDue();
    this.#notice(Number.POSITIVE_INFINITY);
    if (!isFromDevice(message) && message.kind !== 'rumble') this.flush();
    this.pass(message);
    if (edge) this.#pulse.pressed(this.#seen);
  }

  /** Passes a message on, behind whatever waits from the devices. */
  pass(message: Message): void {
    if (!this.#behind || !isFromDevice(message)) return this.deliver(message);
    const age = ageOf(message) ?? (this.#stalledAt === undefined ? 0 : undefined);
    this.#queue.push({ message, at: age === undefined ? undefined : performance.now() - age });
  }

  /** Plays all that waits at once, so that a cancel or a change of profile does not overtake earlier presses. */
  flush(): void {
    if (!this.#behind) return;
    this.#stopWaiting();
    this.#settleTimes();
    this.#replay(false);
  }

  /** Drops what waits, and leaves no timer. */
  stop(): void {
    this.#queue.length = this.#done = 0;
    this.#stopWaiting();
    this.#pulse.stop();
    this.scheduler.beforeTimers = undefined;
  }

  /** Notes that we are running, and begins to gather if the pulse, or a timer that was `due`, is overdue. */
  #notice(due: number): void {
    const now = performance.now();
    const seen = this.#seen;
    this.#seen = now;
    if (now - Math.max(seen, Math.min(due, this.#pulse.due)) <= STALL_MS || this.#stalledAt !== undefined) return;
    this.#stalledAt = seen;
    this.#fallBehind();
    this.#gathering = setTimeout(this.#replaySoon, GATHER_MS);
  }

  #fallBehind(): void {
    this.#stopWaiting();
    this.#behind = true;
    this.time.fallBehind();
    this.scheduler.hold(true);
  }

  #stopWaiting(): void {
    clearTimeout(this.#gathering);
    clearImmediate(this.#soon);
    this.#pacing?.unsubscribe();
  }

  /** An immediate runs once the event loop has read all that is waiting. */
  readonly #replaySoon = (): void => {
    this.#soon = setImmediate(() => {
      this.#settleTimes();
      this.#replay(true);
    });
  };

  #settleTimes(): void {
    this.#seen = performance.now();
    this.#queue.splice(0, this.#done);
    this.#done = 0;
    space(this.#queue, this.#stalledAt ?? this.#seen, this.#seen);
    this.#stalledAt = undefined;
  }

  #replay(paced: boolean): void {
    let wait = 0;
    for (let next = this.#queue[this.#done]; next && wait <= 0; next = this.#queue[this.#done]) {
      wait = paced ? this.#pace(next) : 0;
      if (wait > 0) break;
      this.#done++;
      this.time.advanceTo(next.at ?? this.#seen);
      this.deliver(next.message);
    }
    if (wait > 0) this.#pacing = this.scheduler.schedule(() => this.#replay(true), wait);
    else {
      this.#behind = false;
      this.#queue.length = this.#done = 0;
      this.#played.clear();
      this.time.catchUp();
    }
    this.#seen = performance.now();
    this.scheduler.hold(false);
  }

  /**
   * How long an edge must wait so that a game can tell it from the control's last. That is at most half their real
   * gap, so that the replay catches up.
   */
  #pace({ message, at = this.#seen }: Queued): number {
    if (message.kind !== 'input' || (message.event.kind !== 'button' && message.event.kind !== 'pulse')) return 0;
    const key = `${message.input}.${message.event.control}`;
    const down = message.event.kind === 'button' ? message.event.down : undefined;
    const last = this.#played.get(key);
    if (last && down !== undefined && down === last.down) return 0;
    const now = performance.now();
    const wait = last ? last.playedAt + Math.min(this.#tapTime, (at - last.at) / 2) - now : 0;
    if (wait <= 0) this.#played.set(key, { down, at, playedAt: now });
    return wait;
  }
}
