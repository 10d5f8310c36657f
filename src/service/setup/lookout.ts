import { setTimeout as sleep } from 'node:timers/promises';
import { defer, from, mergeMap, type Observable, Subscription } from 'rxjs';
import type { Driver, DriverContext, Found, Worked } from '../../drivers/contract.js';
import { discoverDevices } from '../../router/discover.js';
import { idleContext } from '../../router/idle-context.js';
import { type Glance, Trackers } from './trackers.js';

export interface Sighting extends Worked {
  readonly type: string;
  readonly label: string;
}

export interface Seen {
  readonly found: Sighting | null;
  readonly glances: readonly Glance[];
}

/** How far an axis must travel from where it was first seen. */
const DELIBERATE = 0.6;
const WAIT_MS = 700;
const LOOK_AGAIN_MS = 3000;
/** Devices are closed once no one has asked for this long. */
const LINGER_MS = 2500;
/** One press may be a knock. */
const PRESSES = 2;
/** Others that list serial ports would write to a board that is not theirs. The page itself sees keys and clicks. */
const BY_OPENING = ['gamepad', 'hid', 'midi'];

function pressesOf(driver: Driver, { options }: Found, context: DriverContext): Observable<Worked> {
  const rests = new Map<string, { at: number; pushed: boolean }>();
  const sticks = Object.entries(driver.controls?.(options) ?? {});
  const pushes = (axis: string, value: number): boolean => {
    const rest = rests.get(axis) ?? { at: value, pushed: false };
    const pushed = Math.abs(value - rest.at) > (rest.pushed ? DELIBERATE / 2 : DELIBERATE);
    rests.set(axis, { ...rest, pushed });
    return pushed && !rest.pushed;
  };
  return from(driver.open(options, context).events).pipe(
    mergeMap((event) => {
      const isPress = event.kind === 'pulse' || (event.kind === 'button' && event.down && !event.initial);
      const moved = event.kind === 'axes' ? Object.entries(event.values).filter((each) => pushes(...each)) : [];
      const names = moved.map(([axis]) => sticks.find(([, { axes }]) => axes?.includes(axis))?.[0] ?? axis);
      return (isPress ? [event.control] : names.slice(0, 1)).map((control) => ({ options, control }));
    }),
  );
}

/** Opens whatever is plugged in, for as long as it keeps being asked which one the player is pressing. */
export class Lookout {
  readonly #watching = new Map<string, Subscription>();
  #trackers: Trackers | undefined;
  #sighting: Sighting | undefined;
  #lookedAt = Number.NEGATIVE_INFINITY;
  #linger: NodeJS.Timeout | undefined;

  constructor(
    private readonly drivers: readonly Driver[],
    private readonly home: string,
  ) {}

  /** Answers within about a second. With an answer, all is closed again, so that the router can open that device. */
  async ask(eyes = false): Promise<Seen> {
    clearTimeout(this.#linger);
    if (eyes) this.#trackers ??= new Trackers(this.drivers, this.#context('Eye tracker'));
    if (performance.now() - this.#lookedAt > LOOK_AGAIN_MS) await this.#look();
    for (let waited = 0; waited < WAIT_MS && !this.#sighting; waited += 50) await sleep(50);
    const seen = { found: this.#sighting ?? null, glances: this.#trackers?.glances() ?? [] };
    clearTimeout(this.#linger);
    if (seen.found) this.close();
    else this.#linger = setTimeout(() => this.close(), LINGER_MS);
    return seen;
  }

  close(): void {
    for (const subscription of this.#watching.values()) subscription.unsubscribe();
    this.#watching.clear();
    this.#trackers?.close();
    this.#trackers = undefined;
    this.#sighting = undefined;
    this.#lookedAt = Number.NEGATIVE_INFINITY;
  }

  async #look(): Promise<void> {
    const able = this.drivers.filter(
      ({ type, controls, identify }) => controls && (identify || BY_OPENING.includes(type)),
    );
    const { devices } = await discoverDevices(able);
    this.#lookedAt = performance.now();
    for (const found of devices) {
      const key = JSON.stringify([found.type, found.options]);
      const driver = able.find(({ type }) => type === found.type);
      if (driver && !this.#watching.has(key)) this.#watch(key, driver, found);
    }
  }

  #context(name: string): DriverContext {
    return idleContext({ name, folder: this.home, home: this.home, warn: () => {} });
  }

  #watch(key: string, driver: Driver, found: Found): void {
    const context = this.#context(found.label);
    let count = 0;
    const watching = new Subscription();
    this.#watching.set(key, watching);
    const presses = defer(() => driver.identify?.(found, context) ?? pressesOf(driver, found, context));
    const subscription = presses.subscribe({
      // One that was busy or has been unplugged is tried again. One that is no switch is left alone.
      error: () => this.#watching.delete(key),
      next: (worked) => {
        // A pad is also a plain HID device, and the names of its buttons are better as a pad.
        if (++count >= PRESSES && (!this.#sighting || driver.type === 'gamepad'))
          this.#sighting = { type: driver.type, label: found.label, ...worked };
      },
    });
    watching.add(subscription);
  }
}
