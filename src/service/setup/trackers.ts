import { defer, Subscription } from 'rxjs';
import type { Driver, DriverContext } from '../../drivers/contract.js';

/** Where the eyes have mostly been, in fractions of the screen, for a tracker that is not set up yet. */
export interface Glance {
  readonly type: string;
  readonly at: readonly [number, number];
}

/** Those whose own program serves this computer on a known port, so that they need no setting and no consent. */
const TYPES = (process.env.INROAD_TRACKERS ?? 'gazepoint,eyetribe').split(',');

const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1] ?? 0;

/** Listens to whichever eye trackers are running, so that a player can choose their eyes with their eyes. */
export class Trackers {
  readonly #points = new Map<string, { x: number; y: number }[]>();
  readonly #watching = new Subscription();

  constructor(drivers: readonly Driver[], context: DriverContext, types: readonly string[] = TYPES) {
    for (const driver of drivers.filter(({ type }) => types.includes(type))) {
      const points: { x: number; y: number }[] = [];
      this.#points.set(driver.type, points);
      const events = defer(() => driver.open({}, context).events);
      this.#watching.add(
        events.subscribe({ next: (event) => event.kind === 'point' && points.push(event), error() {} }),
      );
    }
  }

  /** Since the last call. */
  glances(): Glance[] {
    return [...this.#points].flatMap(([type, all]) => {
      const points = all.splice(0);
      return points.length > 0
        ? { type, at: [median(points.map(({ x }) => x)), median(points.map(({ y }) => y))] }
        : [];
    });
  }

  close(): void {
    this.#watching.unsubscribe();
  }
}
