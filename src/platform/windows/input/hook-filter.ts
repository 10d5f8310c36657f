import type { InputEvent } from '../../../signals/events.js';
import { FALSE_CTRL, type Origin, type Seen } from './hook-events.js';
import { type HookState, IGNORE, SWALLOW } from './hook-state.js';
import { WHEEL_DELTA } from './records.js';

/** A router that leaves an event unhandled for this long is hung, and an event this old has been let through. */
const PATIENCE_MS = 1000;

/** What became of a press: its repeats and its release must go the same way, or the key would stick. */
type Fate = 'swallowed' | 'passed' | 'unread';

/** Decides, on the hook thread, what the router hears and what other programs do not. */
export class HookFilter {
  readonly #fates = new Map<string, Fate>();
  #wheel = { control: '', amount: 0 };
  #posted = 0;
  #handled = 0;
  #waitingSince = 0;

  constructor(
    private readonly state: HookState,
    private readonly post: (event: InputEvent) => void,
  ) {}

  get anyDown(): boolean {
    return this.#fates.size > 0;
  }

  /** For a button that went down before the hook was set. */
  foundDown(control: string): void {
    if (!this.#fates.has(control)) this.#fates.set(control, 'unread');
  }

  /** Gives up on releases that cannot arrive: those of all controls, or of the ones named. */
  forget(now: number, controls: readonly string[] = [...this.#fates.keys()]): void {
    for (const control of controls) if (this.#fates.has(control)) this.#release(control, now);
  }

  /** True to swallow. `now` is the tick count. */
  take(seen: Seen, origin: Origin, now: number): boolean {
    const { control } = seen;
    if (origin.own) {
      // It was our own press that was found down.
      if (seen.kind === 'button' && !seen.down && this.#fates.get(control) === 'unread') this.#fates.delete(control);
      return false;
    }
    const stalled = this.#isHung(now) || (!origin.injected && ((now - origin.time) | 0) > PATIENCE_MS);
    const wish = stalled ? IGNORE : this.state.get(control === FALSE_CTRL ? 'key.ralt' : control);
    if (seen.kind === 'button') {
      if (control === FALSE_CTRL && origin.injected) return false;
      const passes = stalled || (origin.slipped === true && control !== FALSE_CTRL);
      return seen.down ? this.#press(control, wish, passes, now) : this.#release(control, now) && !passes;
    }
    if (wish === IGNORE) return false;
    if (seen.kind === 'wheel') this.#turn(control, seen.amount, now);
    // Eye trackers and the like put the pointer at a place, which a replayed movement would miss.
    else if (origin.injected && wish === SWALLOW) return false;
    else this.#report(seen, now);
    return wish === SWALLOW;
  }

  #press(control: string, wish: number, passes: boolean, now: number): boolean {
    const fate = this.#fates.get(control);
    if (!fate) {
      this.#fates.set(control, wish === SWALLOW && !passes ? 'swallowed' : wish === IGNORE ? 'unread' : 'passed');
      if (wish !== IGNORE) this.#report({ kind: 'button', control, down: true }, now);
    } else if (fate === 'swallowed' && passes) this.#fates.set(control, 'passed');
    return this.#fates.get(control) === 'swallowed';
  }

  #release(control: string, now: number): boolean {
    const fate = this.#fates.get(control);
    this.#fates.delete(control);
    if (fate && fate !== 'unread') this.#report({ kind: 'button', control, down: false }, now);
    return fate === 'swallowed';
  }

  /** Smooth wheels turn by less than a notch at a time. */
  #turn(control: string, amount: number, now: number): void {
    const total = amount + (this.#wheel.control === control ? this.#wheel.amount : 0);
    this.#wheel = { control, amount: total % WHEEL_DELTA };
    for (let left = total; left >= WHEEL_DELTA; left -= WHEEL_DELTA) this.#report({ kind: 'pulse', control }, now);
  }

  #isHung(now: number): boolean {
    const handled = this.state.get('handled');
    if (handled !== this.#handled || handled === this.#posted) this.#waitingSince = now;
    this.#handled = handled;
    return ((now - this.#waitingSince) | 0) > PATIENCE_MS;
  }

  #report(event: InputEvent & { control: string }, now: number): void {
    if (event.control === FALSE_CTRL) return;
    this.#isHung(now);
    this.#posted = (this.#posted + 1) | 0;
    this.post(event);
  }
}
