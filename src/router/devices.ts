import { filter, firstValueFrom, merge, type Observable, type SchedulerLike, Subject, timer } from 'rxjs';
import type { Bound, Driver } from '../drivers/contract.js';
import { transports } from '../drivers/transports/index.js';
import type { DeviceSpec } from '../profile/model.js';
import type { InputEvent } from '../signals/events.js';
import { type Health, health } from '../signals/health.js';
import { askForConsent, type Consent } from './consent.js';
import type { Recorder } from './guardian/held-record.js';
import { Port } from './port.js';

export interface OpenDevice {
  spec: DeviceSpec;
  readonly port: Port;
  /** Two devices with the same key are the same device, and stay open from one profile to the next. */
  readonly key: string;
}

export interface HealthChange {
  readonly spec: DeviceSpec;
  readonly health: Health;
  readonly before: Health;
}

export interface DevicesOptions {
  readonly home: string;
  readonly scheduler: SchedulerLike;
  readonly consent: Consent;
  readonly record?: Recorder;
  /** The driver to open a device with, where that is not its own. */
  readonly driverOf?: (spec: DeviceSpec) => Driver;
  paused(spec: DeviceSpec): Observable<boolean>;
  bound(input: string): Observable<Bound>;
  wanted(input: string): Observable<ReadonlySet<string>>;
  input(spec: DeviceSpec, event: InputEvent): void;
  /** What an output reports: a game's rumble. */
  output(spec: DeviceSpec, event: InputEvent): void;
  connection(spec: DeviceSpec, connected: boolean): void;
  away(spec: DeviceSpec): void;
  warn(message: string): void;
}

const OPENING_MS = 200;

export const isInput = ({ id }: DeviceSpec): boolean => id.startsWith('in:');

/** The devices that are open, kept in step with the profile. */
export class Devices {
  readonly open = new Map<string, OpenDevice>();
  readonly changes = new Subject<HealthChange>();
  readonly #borrowed = new Set<string>();
  #closing: Promise<unknown> = Promise.resolve();

  constructor(private readonly options: DevicesOptions) {}

  /** Closes what is no longer wanted at once, and opens what is new once that has closed. */
  change(wanted: readonly DeviceSpec[]): void {
    const old = new Map(this.open);
    const fresh: (() => void)[] = [];
    this.open.clear();
    for (const spec of wanted) {
      const lacking = this.options.consent.lacking(spec, spec.driver.consent?.(spec.options) ?? []);
      const key = JSON.stringify([
        spec.driver.type,
        Object.entries(spec.options).sort(),
        Object.keys(spec.options).length > 0 && spec.folder,
        lacking,
        this.#borrowed.has(spec.id),
      ]);
      const before = old.get(spec.id);
      if (before?.key === key) {
        before.spec = spec;
        this.open.set(spec.id, before);
        old.delete(spec.id);
        continue;
      }
      const device = this.#make(spec, key, lacking.length === 0);
      // Feedback that both profiles want is not sent again, so the new device takes it over.
      device.port.send((before?.port.held ?? []).filter(({ target }) => spec.targets.has(target)));
      this.open.set(spec.id, device);
      if (lacking.length > 0) fresh.push(() => device.port.refuse(health('no-permission', askForConsent(lacking))));
      else if (!this.#borrowed.has(spec.id)) fresh.push(() => device.port.open());
    }
    const closing = [...old.values()].map(({ spec, port }) => {
      if (port.connected) this.options.connection(spec, false);
      return port.close().then(() => this.options.record?.forget(port));
    });
    this.#closing = Promise.all([this.#closing, ...closing]).then(() => {
      for (const open of fresh) open();
    });
  }

  /** Resolves once every device has had a first try at opening, or has been slow about it. */
  async opened(): Promise<void> {
    await this.#closing;
    const settled = (): boolean => [...this.open.values()].every(({ port }) => port.health.state !== 'connecting');
    if (!settled()) await firstValueFrom(merge(this.changes.pipe(filter(settled)), timer(OPENING_MS)));
  }

  /** Closes one device while `work` has the use of it, and then opens it again. */
  async borrow<T>(id: string, work: () => Promise<T>): Promise<T> {
    const specs = (): DeviceSpec[] => [...this.open.values()].map(({ spec }) => spec);
    this.#borrowed.add(id);
    this.change(specs());
    try {
      await this.#closing;
      return await work();
    } finally {
      this.#borrowed.delete(id);
      this.change(specs());
    }
  }

  async close(): Promise<void> {
    this.change([]);
    await this.#closing;
  }

  #make(spec: DeviceSpec, key: string, allowed: boolean): OpenDevice {
    const { home, scheduler, paused, record, bound, wanted, connection, away, warn } = this.options;
    const report = isInput(spec) ? this.options.input : this.options.output;
    const { name, folder } = spec;
    const context = {
      name,
      scheduler,
      transports,
      home,
      folder,
      paused: paused(spec),
      bound: bound(isInput(spec) ? name : ''),
      wanted: wanted(isInput(spec) ? name : ''),
      warn,
    };
    const port: Port = new Port(this.options.driverOf?.(spec) ?? (spec.driver as Driver), spec.options, context, {
      input: (event) => report(device.spec, event),
      marker: (target) => markers?.(target),
      health: (now, before) => {
        if ((now.state === 'connected') !== (before.state === 'connected'))
          connection(device.spec, now.state === 'connected');
        else if (now.away && !before.away) away(device.spec);
        this.changes.next({ spec: device.spec, health: now, before });
      },
    });
    const markers = allowed ? record?.add(port, spec) : undefined;
    const device = { spec, port, key };
    return device;
  }
}
