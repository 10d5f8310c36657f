import {
  BehaviorSubject,
  combineLatest,
  distinctUntilChanged,
  map,
  merge,
  Observable,
  of,
  Subject,
  startWith,
} from 'rxjs';
import { stepsOf } from '../drivers/faults.js';
import type { Effect, Message } from '../engine/effects.js';
import { type Layers, layersFor } from '../engine/layers.js';
import { canResume } from '../engine/reach.js';
import { route } from '../engine/route.js';
import { preciseTimers } from '../platform/priority.js';
import type { DeviceCall } from '../profile/actions.js';
import type { DeviceSpec, Profile } from '../profile/model.js';
import { devicesOf, wishesOf } from '../profile/needs.js';
import { outputId, PC } from '../profile/targets.js';
import type { ActionStep } from '../signals/driver.js';
import type { InputEvent, OutputEvent } from '../signals/events.js';
import { messageOf } from '../signals/health.js';
import { Inlet } from '../signals/inlet.js';
import { LiveScheduler } from '../signals/live-scheduler.js';
import { GAMEPAD_MOTORS } from '../signals/names.js';
import { PatientScheduler } from '../signals/patient-scheduler.js';
import { boundOn, wantedOf } from './bound.js';
import { askForConsent, Consent } from './consent.js';
import { Devices, type DevicesOptions, isInput } from './devices.js';
import { Intake } from './intake/intake.js';
import { type Loan, plays, without } from './lending.js';

export interface RouterOptions extends Pick<DevicesOptions, 'driverOf' | 'record'> {
  readonly home: string;
  /** Reads the inputs, but opens no output and swallows nothing. */
  readonly dryRun?: boolean;
  /** Keeps the keyboard, mouse and virtual pads through profiles that do not use them. A game would see an unplug. */
  readonly keepVirtual?: boolean;
}

/** The engine on real time, joined to real devices. */
export class Router {
  readonly devices: Devices;
  readonly consent: Consent;
  /** Emitted after their outputs have been sent. */
  readonly effects = new Subject<readonly Effect[]>();
  /** The same, for the instants that have more than outputs. */
  readonly notes = new Subject<readonly Effect[]>();
  /** What the inputs report, before conditioning. Emitted after it has been routed. */
  readonly heard = new Subject<{ readonly spec: DeviceSpec; readonly event: InputEvent }>();
  readonly warnings = new Subject<string>();
  readonly paused = new BehaviorSubject(false);
  /** Where each input's axes stand, before conditioning. */
  readonly axes = new Map<string, Record<string, number>>();
  /** While above 0, the engine makes Details. */
  watchers = 0;
  profile: Profile | undefined;

  readonly #scheduler = new LiveScheduler(true);
  readonly #messages = new Inlet<Message>();
  readonly #intake = new Intake(this.#scheduler, (message) => this.#messages.next(message));
  readonly #layers = new BehaviorSubject<readonly string[]>([]);
  readonly #sendTo = new BehaviorSubject(PC);
  readonly #lookup = new BehaviorSubject<Layers | undefined>(undefined);
  readonly #loan = new BehaviorSubject<Loan | undefined>(undefined);
  readonly #backlog: Message[] = [];
  readonly #endPreciseTimers = preciseTimers();
  readonly #sends: boolean;
  #borrow: ((profile: Profile) => Loan | undefined) | undefined;
  #muted = false;
  #busy = false;
  #stopped = false;

  constructor(private readonly options: RouterOptions) {
    this.#sends = !options.dryRun;
    // To V8 a list of observers that has never had one is of another kind, and would undo what a rehearsal compiled.
    merge(this.effects, this.heard).subscribe().unsubscribe();
    this.consent = new Consent(options.home);
    this.devices = new Devices({
      home: options.home,
      // Apart from the engine's, so that a driver's timer never runs in the middle of routing.
      scheduler: new PatientScheduler(),
      consent: this.consent,
      record: options.record,
      driverOf: options.driverOf,
      paused: (spec) => (spec.options.exclusive ? this.#lettingThrough(spec) : this.paused),
      bound: (input) => boundOn(input, this.#lookup, this.#layers, this.#loan),
      wanted: (input) => wantedOf(input, this.#lookup.pipe(map(() => this.profile))),
      input: (spec, event) => this.input(spec, event),
      output: (spec, event) => this.#rumble(spec, event),
      connection: (spec, connected) => this.#connection(spec, connected),
      away: ({ name }) => {
        this.axes.set(name, {});
        this.tell({ kind: 'away', input: name });
      },
      warn: (message) => this.warnings.next(message),
    });
    this.#scheduler.onStall = () => this.#messages.next({ kind: 'release_all' });
    this.#messages.values
      .pipe(
        route({
          scheduler: this.#scheduler,
          inputTime: this.#intake.time,
          perform: (call) => this.#perform(call),
          watched: () => this.watchers > 0,
          eager: true,
        }),
      )
      .subscribe((effects) => this.#exclusively(this.#deliver, effects));
  }

  /** Cancels everything and takes up a profile. Devices that it shares with the last stay open. */
  load(profile: Profile): void {
    if (!this.#busy) this.#intake.flush();
    this.profile = profile;
    this.#intake.use(profile);
    this.#exclusively(() => {
      // Before any device closes, so that things are let go in order and reach the devices that hold them.
      this.#messages.next({ kind: 'release_all' });
      this.reopen();
      this.#run(profile, canResume(profile));
    });
  }

  /** Cancels everything, and from now on lends some controls of each profile, or stops doing so. */
  lend(borrow: ((profile: Profile) => Loan | undefined) | undefined): void {
    this.#borrow = borrow;
    if (this.profile) this.#run(this.profile, true);
  }

  /** Cancels everything. While muted, the engine runs as ever, but nothing is pressed. */
  mute(muted: boolean): void {
    this.tell({ kind: 'release_all' });
    this.#muted = muted;
  }

  /** Brings the open devices in line with the profile and with what the user has allowed. */
  reopen(): void {
    if (this.#stopped) return;
    const { dryRun, keepVirtual } = this.options;
    const wanted = this.profile ? devicesOf(this.profile).filter((spec) => !dryRun || isInput(spec)) : [];
    const kept = [...this.devices.open.values()]
      .map(({ spec }) => spec)
      .filter((spec) => keepVirtual && !isInput(spec) && ['pc', 'gamepad'].includes(spec.driver.type));
    this.devices.change([...kept.filter((spec) => !wanted.some(({ id }) => id === spec.id)), ...wanted]);
  }

  input(spec: DeviceSpec, event: InputEvent): void {
    this.tell({ kind: 'input', input: spec.name, event });
    if (event.kind === 'axes') Object.assign(this.axes.get(spec.name) ?? {}, event.values);
    if (this.heard.observed) this.heard.next({ spec, event });
  }

  tell(message: Message): void {
    if (this.#busy) this.#backlog.push(message);
    else if (!this.#stopped) this.#intake.take(message);
  }

  /** Moves the engine's time on at once, for a rehearsal. */
  skip(ms: number): void {
    this.#scheduler.skip(ms);
  }

  /** Lets go of everything and closes every device. */
  async stop(): Promise<void> {
    if (!this.#stopped) this.#endPreciseTimers();
    this.#stopped = true;
    this.#intake.stop();
    this.#messages.complete();
    await this.devices.close();
  }

  #run(whole: Profile, keepsPause: boolean): void {
    const loan = this.#borrow?.(whole);
    const profile = loan ? without(whole, loan) : whole;
    if (!this.#busy) this.#intake.flush();
    this.#exclusively(() => this.#backlog.push({ kind: 'profile', profile, keepsPause }));
    this.#loan.next(loan);
    this.#lookup.next(layersFor(profile));
  }

  /** A device that fails while being written to must not get its disconnect in ahead of the rest of that instant. */
  #exclusively<T = undefined>(work: (given: T) => void, given?: T): void {
    if (this.#busy) {
      work(given as T);
      return;
    }
    this.#busy = true;
    try {
      work(given as T);
      while (this.#backlog.length > 0) for (const message of this.#backlog.splice(0)) this.#intake.pass(message);
    } finally {
      this.#busy = false;
    }
  }

  #rumble({ name }: DeviceSpec, event: InputEvent): void {
    if (event.kind !== 'axes') return;
    for (const [motor, value] of Object.entries(event.values))
      this.tell({ kind: 'rumble', name: `${name}.${motor}`, value });
  }

  #connection(spec: DeviceSpec, connected: boolean): void {
    if (isInput(spec)) {
      this.axes.set(spec.name, {});
      this.tell({ kind: 'connection', input: spec.name, connected });
    } else if (!connected) {
      for (const motor of GAMEPAD_MOTORS) this.tell({ kind: 'rumble', name: `${spec.name}.${motor}`, value: 0 });
    }
  }

  /** Each run of outputs for one device is one batch. */
  readonly #deliver = (effects: readonly Effect[]): void => {
    let device = '';
    let batch: OutputEvent[] | undefined;
    let notes = false;
    for (const effect of effects) {
      if (batch && (effect.kind === 'output' ? effect.device !== device : effect.kind === 'cancelled')) {
        this.#send(device, batch);
        batch = undefined;
      }
      if (effect.kind === 'output') {
        device = effect.device;
        if (this.#muted && plays(effect, this.devices.open.get(device)?.spec)) continue;
        if (batch) batch.push(effect.event);
        else batch = [effect.event];
        continue;
      }
      notes = true;
      if (effect.kind === 'cancelled') for (const { port } of this.devices.open.values()) port.cancel();
    }
    if (batch) this.#send(device, batch);
    if (notes) this.#note(effects);
    if (this.effects.observed) this.effects.next(effects);
  };

  #send(device: string, batch: readonly OutputEvent[]): void {
    if (this.#sends) this.devices.open.get(device)?.port.send(batch);
  }

  #note(effects: readonly Effect[]): void {
    for (const effect of effects) {
      if (effect.kind === 'layers') this.#layers.next(effect.active);
      else if (effect.kind === 'send_to') this.#sendTo.next(effect.output);
      else if (effect.kind === 'paused') this.paused.next(effect.paused);
    }
    this.notes.next(effects);
  }

  /** A device is taken from other programs only while what stands in for it is working. */
  #lettingThrough({ driver }: DeviceSpec): Observable<boolean> {
    if (this.options.dryRun) return of(true);
    return combineLatest([this.paused, this.#sendTo, this.devices.changes.pipe(startWith(undefined))]).pipe(
      map(([paused, sendTo]) => {
        const name =
          sendTo === PC && driver.type === 'gamepad' && this.profile?.outputs.has('gamepad') ? 'gamepad' : sendTo;
        return paused || this.devices.open.get(outputId(name))?.port.connected === false;
      }),
      distinctUntilChanged(),
    );
  }

  #perform(call: DeviceCall): Observable<readonly ActionStep[]> {
    const { device, action, argument } = call;
    return new Observable<readonly ActionStep[]>((subscriber) => {
      const abort = new AbortController();
      let settled = false;
      // After the instant's own outputs have been sent.
      Promise.resolve()
        .then(() => {
          if (this.options.dryRun || this.#muted || subscriber.closed) return undefined;
          const lacking = this.consent.lacking(device, wishesOf(call));
          if (lacking.length > 0) throw new Error(askForConsent(lacking));
          return this.devices.open.get(device.id)?.port.act(action, argument, abort.signal);
        })
        .then(stepsOf)
        .finally(() => {
          settled = true;
        })
        .then(
          (steps) => subscriber.next(steps),
          (error: unknown) => {
            if (!subscriber.closed) this.warnings.next(`${device.name}.${action}: ${messageOf(error)}`);
            subscriber.error(error);
          },
        );
      return () => settled || abort.abort();
    });
  }
}
