import { Subject, Subscription } from 'rxjs';
import { canResume } from '../engine/reach.js';
import { isInput, type OpenDevice } from '../router/devices.js';
import type { Parts, Running } from './running.js';

/** Long enough to reach a button with one scanning switch. */
export const TRIAL_MS = Number(process.env.INROAD_TRIAL_MS) || 60_000;

/** Longer than the slowest board takes to start. */
const CONNECT_MS = TRIAL_MS / 4;

/** Takes back a pause or a choice of profile that has left the player with no control to take it back with. */
export class Rescue {
  /** Fires when the pin has been settled in a way that undoing an earlier one must not overrule. */
  readonly pinSettled = new Subject<void>();
  /** Fires when the tray or the dashboard asks for a pause, or for its end. */
  readonly asked = new Subject<boolean>();
  readonly #parts: Parts;
  #resume: NodeJS.Timeout | undefined;
  #goingBack = Subscription.EMPTY;
  #steering = false;

  constructor(private readonly running: Running) {
    this.#parts = running.parts;
    const { paused, devices } = this.#parts.router;
    paused.subscribe(() => this.#keepPause());
    devices.changes.subscribe(() => this.#reviewPause());
  }

  /** Pauses or resumes for the tray or the dashboard, which the player may have reached with Inroad's own pointer. */
  pause(paused: boolean): void {
    this.asked.next(paused);
    this.#parts.router.tell({ kind: 'pause', paused });
    this.#keepPause();
    this.#reviewPause();
  }

  /** While the player's controls work the dashboard, they can end any pause there. One that needs it ends as they leave. */
  noteSteering(steering: boolean): void {
    if (steering === this.#steering) return;
    this.#steering = steering;
    if (steering) this.#keepPause();
    else if (this.#isStuckInPause()) {
      this.pause(false);
      const text = 'The pause has ended, because none of your controls could end it away from the dashboard.';
      this.#parts.notices.say({ level: 'info', text, urgent: true });
    }
  }

  /** Pins a profile, or with `auto` follows the game again. Throws a UserError. */
  use(name: string, asDefault = false): void {
    this.choose(name, asDefault);
    if (!asDefault) this.pinSettled.next();
  }

  /**
   * As `use`, but a trial under way can still undo it. If a real input worked before it and none connects after,
   * the pin and the default go back. Until that is known they are not saved, so that a restart goes back too.
   */
  choose(name: string, asDefault = false): void {
    const { chooser } = this.#parts;
    const { pinned, fallback } = chooser;
    const change = (): void => {
      if (asDefault) chooser.setDefault(name);
      else chooser.pin(name);
      this.running.update();
    };
    this.#guard(change, () => Object.assign(chooser, { pinned, fallback }));
    this.#save();
  }

  /** Follows the program in front. If its profile has no device, the default is used for it instead. */
  followGame(change: () => void): void {
    const { running } = this;
    const before = running.active?.id;
    this.#guard(
      change,
      undefined,
      () => running.active?.id !== before && this.#parts.chooser.follows(running.active?.id),
    );
  }

  /** The player has said that they can work the computer as things are, so there is nothing to go back from. */
  keepChoice(): void {
    this.#goingBack.unsubscribe();
    this.#save();
  }

  close(): void {
    this.#keepPause();
    this.#goingBack.unsubscribe();
  }

  #guard(change: () => void, undo?: () => void, applies = () => true): void {
    const { running } = this;
    const hadControl = this.#connected().length > 0;
    change();
    if (!hadControl || !this.#isStranded() || !applies()) return;
    const timer = setTimeout(() => {
      const id = running.active?.id;
      this.#goingBack.unsubscribe();
      if (this.#isStranded()) {
        undo?.();
        if (undo) this.pinSettled.next();
        this.#parts.chooser.passOver(id);
        running.update();
      }
      this.#save();
      if (id === running.active?.id) return;
      const text = `No device of the profile ${id} has connected, so Inroad has gone back to ${running.active?.id}. Plug its device in, or change its port, and choose it again.`;
      this.#parts.notices.warn(text);
    }, CONNECT_MS);
    this.#goingBack.unsubscribe();
    this.#goingBack = this.#parts.router.devices.changes.subscribe(() => this.#save());
    this.#goingBack.add(() => clearTimeout(timer));
  }

  /** Ends the wait for a device once there is one, and then keeps the choices. */
  #save(): void {
    if (!this.#isStranded()) this.#goingBack.unsubscribe();
    if (this.#goingBack.closed) void this.#parts.notices.attempt(() => this.#parts.chooser.save());
  }

  #isStranded(): boolean {
    return this.#realInputs().length > 0 && this.#connected().length === 0;
  }

  #keepPause(): void {
    clearTimeout(this.#resume);
    this.#resume = undefined;
  }

  /** With nothing connected, the player is away, and may come back with any of their devices. */
  #isStuckInPause(): boolean {
    const { paused, profile } = this.#parts.router;
    if (!paused.value || !profile || this.#steering) return false;
    const connected = this.#connected();
    return !canResume(profile, (input) => connected.length === 0 || connected.includes(input));
  }

  #reviewPause(): void {
    if (!this.#isStuckInPause()) return this.#keepPause();
    if (this.#resume) return;
    this.#resume = setTimeout(() => this.pause(false), TRIAL_MS);
    const text = `No connected control has router.pause to end a pause with, so Inroad goes on by itself in ${Math.round(TRIAL_MS / 1000)} seconds. Bind one to pause for longer.`;
    this.#parts.notices.warn(text);
  }

  #realInputs(): OpenDevice[] {
    const devices = [...this.#parts.router.devices.open.values()];
    return devices.filter(({ spec }) => isInput(spec) && spec.driver.type !== 'virtual');
  }

  /** The names of the real inputs that are connected. */
  #connected(): string[] {
    return this.#realInputs().flatMap(({ spec, port }) => (port.connected ? spec.name : []));
  }
}
