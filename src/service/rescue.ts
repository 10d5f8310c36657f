import { Subscription } from 'rxjs';
import { canResume } from '../engine/reach.js';
import { AUTOMATIC } from './chooser.js';
import { isInput } from './devices.js';
import type { Service } from './service.js';
import { TRIAL_MS } from './trials.js';

/** Longer than the slowest board takes to start. */
const CONNECT_MS = TRIAL_MS / 4;

/** Takes back a pause or a pin that has left the player with no control to take it back with. */
export class Rescue {
  #resume: NodeJS.Timeout | undefined;
  #unpin = Subscription.EMPTY;

  constructor(private readonly service: Service) {
    service.router.paused.subscribe(() => clearTimeout(this.#resume));
  }

  /** Pauses or resumes for the tray or the dashboard, which the player may have reached with Inroad's own pointer. */
  pause(paused: boolean): void {
    const { router } = this.service;
    router.tell({ kind: 'pause', paused });
    if (!paused || !router.profile || canResume(router.profile)) return;
    clearTimeout(this.#resume);
    this.#resume = setTimeout(() => this.pause(false), TRIAL_MS);
    const text = `This profile has no router.pause to end a pause with, so Inroad goes on by itself in ${Math.round(TRIAL_MS / 1000)} seconds. Bind one to pause for longer.`;
    this.service.notify({ level: 'warn', text, urgent: true });
  }

  /** Makes a change of profile. If a real input worked before it and none connects after, the pin goes back. */
  changeProfile(change: () => void): void {
    const { chooser, router } = this.service;
    const [pinned, hadControl] = [chooser.pinned, this.#realInputs().includes(true)];
    change();
    if (!hadControl || chooser.pinned === undefined) return;
    this.#unpin.unsubscribe();
    if (this.#realInputs().every(Boolean) || this.#realInputs().includes(true)) return;
    const timer = setTimeout(() => {
      const text = `No device of the profile ${chooser.pinned} has connected, so Inroad has gone back to the one that worked. Plug its device in, or change its port, and choose it again.`;
      this.service.attempt(() => this.service.use(pinned ?? AUTOMATIC));
      this.service.notify({ level: 'warn', text, urgent: true });
      this.#unpin.unsubscribe();
    }, CONNECT_MS);
    this.#unpin = router.devices.changes.subscribe(
      () => this.#realInputs().includes(true) && this.#unpin.unsubscribe(),
    );
    this.#unpin.add(() => clearTimeout(timer));
  }

  close(): void {
    clearTimeout(this.#resume);
    this.#unpin.unsubscribe();
  }

  /** Whether each is connected. */
  #realInputs(): boolean[] {
    const devices = [...this.service.router.devices.open.values()];
    return devices
      .filter(({ spec }) => isInput(spec) && spec.driver.type !== 'virtual')
      .map(({ port }) => port.connected);
  }
}
