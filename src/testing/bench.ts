import { tmpdir } from 'node:os';
import { BehaviorSubject, type SchedulerLike } from 'rxjs';
import type { Device, DeviceEvent, Driver, DriverContext } from '../drivers/contract.js';
import { transports } from '../drivers/transports/index.js';
import type { InputEvent } from '../signals/events.js';
import { type Health, healthOf } from '../signals/health.js';
import { LiveScheduler } from '../signals/live-scheduler.js';
import { VirtualScheduler } from '../signals/scheduler.js';
import { ScriptedTransport } from './scripted-transport.js';

/** An open device, with a record of all that it has reported. */
export interface Bench {
  readonly device: Device;
  readonly context: DriverContext;
  readonly events: DeviceEvent[];
  readonly warnings: string[];
  readonly bound: BehaviorSubject<ReadonlyMap<string, string>>;
  readonly paused: BehaviorSubject<boolean>;
  /** The latest health. */
  health(): Health | undefined;
  /** The input events since the last call. */
  take(): InputEvent[];
  close(): void;
}

function openBench(
  driver: Driver,
  options: Record<string, unknown>,
  lent: Partial<DriverContext> & { scheduler: SchedulerLike },
): Bench {
  const events: DeviceEvent[] = [];
  const warnings: string[] = [];
  const bound = new BehaviorSubject<ReadonlyMap<string, string>>(new Map());
  const paused = new BehaviorSubject(false);
  const warn = (message: string): void => void warnings.push(message);
  const context = { name: 'device', transports, home: tmpdir(), folder: tmpdir(), bound, paused, warn, ...lent };
  const device = driver.open(options, context);
  const subscription = device.events.subscribe({
    next: (event) => events.push(event),
    error: (error: unknown) => events.push(healthOf(error)),
  });
  let taken = 0;
  return {
    device,
    context,
    events,
    warnings,
    bound,
    paused,
    health: () => events.findLast((event) => event.kind === 'health'),
    take() {
      const fresh = events.slice(taken);
      taken = events.length;
      return fresh.filter((event) => event.kind !== 'health');
    },
    close: () => subscription.unsubscribe(),
  };
}

/** Opens a driver on virtual time and a scripted transport. Durations in `options` are numbers of milliseconds. */
export function openScripted(
  driver: Driver,
  options: Record<string, unknown> = {},
  context: Partial<DriverContext> = {},
  wire = new ScriptedTransport(),
): Bench & { readonly time: VirtualScheduler; readonly wire: ScriptedTransport } {
  const time = new VirtualScheduler();
  return { ...openBench(driver, options, { transports: wire.transports, ...context, scheduler: time }), time, wire };
}

/** Opens a driver on real time and the real transports. */
export function openLive(
  driver: Driver,
  options: Record<string, unknown> = {},
  context: Partial<DriverContext> = {},
): Bench {
  return openBench(driver, options, { scheduler: new LiveScheduler(), ...context });
}
