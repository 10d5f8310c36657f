import type { Subscription } from 'rxjs';
import type { OutputEvent } from '../../../signals/events.js';
import { Few } from '../../../signals/few.js';
import { messageOf } from '../../../signals/health.js';
import { UserError } from '../../../text/text.js';
import type { DriverContext } from '../../contract.js';
import {
  type Backend,
  button,
  CONTROL_KEYS,
  counted,
  type DirectEvent,
  MODIFIERS,
  type Progress,
  type Typing,
} from './backend.js';

const MODIFIER_TARGETS = MODIFIERS.map(({ name }) => `key.${name}`);
/** A press that had to wait keeps up to this much of its length, so that a game still sees it. */
const LONGEST_KEPT_PRESS_MS = 40;
const HELD_UP_POLL_MS = 15;
const HELD_UP_LIMIT_MS = 3000;
const MOST_WAITING = 10_000;

const isDirect = (event: OutputEvent): event is DirectEvent => event.kind !== 'text';

function charactersOf(text: string): string[] {
  const characters = [...text.replace(/\r\n?/g, '\n')];
  const bad = characters.filter((character) => /[\p{Cc}\p{Cs}]/u.test(character) && !CONTROL_KEYS.has(character));
  if (bad.length === 0) return characters;
  throw new UserError(`It has ${counted(bad.length)} that no keyboard can type. Take control codes out of the text.`);
}

/**
 * Types text a little at a time, with our own modifiers out of the way. Presses made meanwhile wait their turn, so
 * that Enter follows the message. The pointer, and the release of a key that is already down, do not wait.
 */
export class Sequencer {
  readonly #held = new Few<string>();
  #waiting: { event: OutputEvent; at: number }[] = [];
  /** How many waiting presses and releases each target has. */
  readonly #waitingFor = new Map<string, number>();
  /** How late the presses that waited were sent, and when. */
  readonly #latePresses = new Map<string, { late: number; sentAt: number }>();
  #typing: Typing | undefined;
  #heldUpSince: number | undefined;
  #timer: Subscription | undefined;
  #onIdle: (() => void)[] = [];

  constructor(
    private readonly backend: Backend,
    private readonly context: Pick<DriverContext, 'scheduler' | 'warn'>,
  ) {}

  get #busy(): boolean {
    return this.#typing !== undefined || this.#waiting.length > 0;
  }

  send(events: readonly OutputEvent[]): void {
    const wasBusy = this.#busy;
    if (!wasBusy && events.every(isDirect)) return this.#emit(events);
    const now: DirectEvent[] = [];
    for (const event of events) {
      if (event.kind === 'text' || this.#mustWait(event)) {
        this.#waiting.push({ event, at: this.context.scheduler.now() });
        this.#count(event, 1);
      } else now.push(event);
    }
    this.#emit(now);
    if (this.#waiting.length > MOST_WAITING) {
      this.context.warn('Typing was stopped, because too much was waiting behind it. Use shorter texts.');
      this.cancel();
    } else if (!wasBusy && this.#busy) this.#next();
  }

  /** Drops the text, and the presses behind it: Enter must not send half a message. */
  cancel(): void {
    const waiting = this.#waiting.map(({ event }) => event);
    this.#waiting = [];
    this.#waitingFor.clear();
    this.#timer?.unsubscribe();
    this.#emit(waiting.flatMap((event) => (event.kind === 'button' && !event.down ? event : [])));
    this.#endTyping();
    this.#next();
  }

  /** Leaves nothing down. */
  close(): void {
    const held = this.#held.takeAll().reverse();
    this.cancel();
    this.#emit(held.map((target) => button(target, false)));
  }

  async flush(): Promise<void> {
    if (this.#busy) await new Promise<void>((resolve) => this.#onIdle.push(resolve));
    await this.backend.flush?.();
  }

  #mustWait(event: DirectEvent): boolean {
    if (!this.#busy) return false;
    // A click that waits must land where the pointer was at the time.
    if (event.kind !== 'button') return [...this.#waitingFor.keys()].some((target) => target.startsWith('mouse.'));
    if (event.down || this.#waitingFor.has(event.target)) return true;
    return this.#waitingFor.size > 0 && MODIFIER_TARGETS.includes(event.target);
  }

  #count(event: OutputEvent, change: number): void {
    if (event.kind !== 'button') return;
    const count = (this.#waitingFor.get(event.target) ?? 0) + change;
    if (count > 0) this.#waitingFor.set(event.target, count);
    else this.#waitingFor.delete(event.target);
  }

  #emit(events: readonly DirectEvent[]): void {
    if (events.length === 0) return;
    for (const event of events) {
      if (event.kind === 'button') this.#held.set(event.target, event.down);
    }
    this.backend.send(events);
  }

  #later(ms: number, action: () => void): void {
    this.#timer = this.context.scheduler.schedule(action, ms);
  }

  /** Works through what waits, until that takes time. */
  #next(): void {
    const now = this.context.scheduler.now();
    let ready: DirectEvent[] = [];
    for (let first = this.#waiting[0]; first && !this.#typing; first = this.#waiting[0]) {
      const { event, at } = first;
      const press = event.kind === 'button' && !event.down ? this.#latePresses.get(event.target) : undefined;
      const due = press ? Math.min(at + press.late, press.sentAt + LONGEST_KEPT_PRESS_MS) : now;
      if (due > now) {
        this.#later(due - now, () => this.#next());
        break;
      }
      this.#waiting.shift();
      this.#count(event, -1);
      if (event.kind === 'text') {
        this.#emit(ready);
        ready = [];
        this.#startTyping(event.text);
      } else {
        if (event.kind === 'button' && event.down) this.#latePresses.set(event.target, { late: now - at, sentAt: now });
        ready.push(event);
      }
    }
    this.#emit(ready);
    if (this.#busy) return;
    this.#latePresses.clear();
    for (const resolve of this.#onIdle.splice(0)) resolve();
  }

  #moveModifiers(down: boolean): void {
    const held = MODIFIER_TARGETS.filter((target) => this.#held.has(target)).map((target) => button(target, down));
    if (held.length > 0) this.backend.send(held, true);
  }

  #startTyping(text: string): void {
    if (text === '') return;
    try {
      this.#typing = this.backend.type(charactersOf(text));
    } catch (error) {
      this.context.warn(`A text was not typed. ${messageOf(error)}`);
      return;
    }
    this.#moveModifiers(false);
    this.#step(this.#typing);
  }

  #endTyping(): void {
    const typing = this.#typing;
    if (!typing) return;
    this.#typing = undefined;
    this.#heldUpSince = undefined;
    typing.end?.();
    this.#moveModifiers(true);
  }

  /** Ends the typing if it is over, but leaves going on to the caller. */
  #step(typing: Typing): void {
    try {
      const progress = typing.step();
      if (progress instanceof Promise) {
        progress.then(
          (result) => this.#resume(typing, () => this.#follow(typing, result)),
          (error: unknown) => this.#resume(typing, () => this.#giveUp(messageOf(error))),
        );
      } else this.#follow(typing, progress);
    } catch (error) {
      this.#giveUp(messageOf(error));
    }
  }

  #resume(typing: Typing, action: () => void): void {
    if (this.#typing !== typing) return;
    action();
    if (!this.#typing) this.#next();
  }

  #follow(typing: Typing, progress: Progress): void {
    const now = this.context.scheduler.now();
    this.#heldUpSince = progress === 'held-up' ? (this.#heldUpSince ?? now) : undefined;
    if (progress === 'done') this.#endTyping();
    else if (now - (this.#heldUpSince ?? now) >= HELD_UP_LIMIT_MS) {
      this.#giveUp('Shift, Ctrl, Alt, Win or Caps Lock stayed on and would have changed it. Let go of that key.');
    } else {
      const pause = progress === 'held-up' ? HELD_UP_POLL_MS : progress;
      this.#later(pause, () => this.#resume(typing, () => this.#step(typing)));
    }
  }

  #giveUp(reason: string): void {
    this.context.warn(`A text was not typed, or not to its end. ${reason}`);
    this.#endTyping();
  }
}
