import { defer, finalize, merge, NEVER, Observable, Subject, type Unsubscribable } from 'rxjs';
import type { DeviceCall } from '../profile/actions.js';
import type { ActionSpec, ControlSpec, Profile, Timing } from '../profile/model.js';
import type { ActionStep } from '../signals/driver.js';
import type { Chords } from './chords.js';
import type { Clock } from './clock.js';
import type { Follower, Sample, Step } from './feed.js';
import type { Ledger } from './ledger.js';
import { type Behaviour, type Gesture, Press, runFor } from './press.js';

/** What actions may ask of the router as a whole. Each takes effect at the end of the instant. */
export interface Commands {
  releaseAll(): void;
  togglePause(): void;
  /** Redirects the built-in targets, and then makes `call`, which the cancelling does not end. */
  sendTo(output: string, call?: DeviceCall): void;
  /** Runs a device's action, and gives the steps that it wants played. Errors if it fails. */
  perform(call: DeviceCall): Observable<readonly ActionStep[]>;
}

/** What a kind of action does. Each is called once for each place that the action is written. */
export interface Builders<F = unknown> {
  press?(fields: F, runtime: Runtime): Behaviour;
  follow?(fields: F, runtime: Runtime): Follower;
  step?(fields: F, runtime: Runtime): Step;
}

export interface InnerPress extends Unsubscribable {
  release(): void;
}

/** What the actions of one loaded profile share. */
export class Runtime {
  readonly timing: Timing;
  /** Fires just before any press is looked up. */
  readonly pressing = new Subject<void>();
  /** Fires when a press does more than change a layer or move a scan. */
  readonly acting = new Subject<Gesture>();
  /** Fires when everything has been cancelled. */
  readonly cancelled = new Subject<void>();
  /** Fires to stop every running macro. */
  readonly stoppingMacros = new Subject<void>();

  /** The conditioned values of an axis or stick, beginning with the present one. */
  valuesOf: (control: ControlSpec) => Observable<Sample> = () => NEVER;
  /** Each is offered a press before its binding is, the newest first, and says whether it has taken it. */
  readonly #captors: ((control: ControlSpec) => boolean)[] = [];
  whenDecided: Chords['whenDecided'] = () => false;

  readonly #shared = new Map<unknown, unknown>();
  /** By fields, which every use of one of a game's actions shares. */
  readonly #behaviours = new Map<unknown, Behaviour>();

  constructor(
    readonly profile: Profile,
    readonly clock: Clock,
    readonly ledger: Ledger,
    readonly commands: Commands,
    private readonly kinds: ReadonlyMap<string, Builders>,
  ) {
    this.timing = profile.timing;
  }

  /** State that several bindings share, such as the latches: one of each class. */
  shared<T>(State: new (runtime: Runtime) => T): T {
    if (!this.#shared.has(State)) this.#shared.set(State, new State(this));
    return this.#shared.get(State) as T;
  }

  behaviour(action: ActionSpec): Behaviour {
    let behaviour = this.#behaviours.get(action.fields);
    if (!behaviour) {
      behaviour = this.kinds.get(action.kind)?.press?.(action.fields, this) ?? (() => NEVER);
      this.#behaviours.set(action.fields, behaviour);
    }
    return behaviour;
  }

  follower(action: ActionSpec): Follower {
    return this.kinds.get(action.kind)?.follow?.(action.fields, this) ?? (() => NEVER);
  }

  /** Unless its kind says otherwise, a step is down for `tap_time`, and then `tap_time` passes. */
  step(action: ActionSpec): Step {
    const own = this.kinds.get(action.kind)?.step?.(action.fields, this);
    return own ?? (({ press }) => this.stroke(this.behaviour(action), press, this.timing.tap_time));
  }

  /** Shows each new press to `take` while subscribed. A press that it takes does nothing else. */
  capture(take: (control: ControlSpec) => boolean): Unsubscribable {
    this.#captors.push(take);
    return { unsubscribe: () => void this.#captors.splice(this.#captors.indexOf(take), 1) };
  }

  /** Whether any action has an interest in the next press of another control. */
  get awaitsPress(): boolean {
    return this.#captors.length > 0 || this.pressing.observed || this.acting.observed;
  }

  captured(control: ControlSpec): boolean {
    return this.#captors.length > 0 && this.#captors.toReversed().some((take) => take(control));
  }

  acts({ gesture }: Press): void {
    if (this.acting.observed) this.acting.next(gesture);
  }

  /** Emits when a press's outputs may let go: at its release, or later if it started late. */
  letGo(press: Press): Observable<void> {
    return new Observable((subscriber) => {
      const finish = (): void => {
        subscriber.next();
        subscriber.complete();
      };
      press.released.listen(() => {
        if (subscriber.closed) return;
        const left = press.until - this.clock.now();
        if (left <= 0) return finish();
        press.gesture.keepOpen();
        subscriber.add(this.clock.after(left, finish));
        subscriber.add(() => press.gesture.close());
      });
    });
  }

  /** Runs `behaviour` with a press of its own, which is released when `end` emits or completes. */
  within(behaviour: Behaviour, { gesture }: Press, end: Observable<unknown>, until?: number): Observable<never> {
    return defer(() => {
      const press = new Press(gesture, until);
      const releasing = new Observable<never>((subscriber) => {
        const release = (): void => {
          if (!subscriber.closed) press.released.pass();
          subscriber.complete();
        };
        return end.subscribe({ next: release, complete: release });
      });
      return merge(behaviour(press), releasing);
    });
  }

  /** Runs `behaviour` from now until `press` is released, as a press that started late. */
  late(behaviour: Behaviour, press: Press): Observable<never> {
    return defer(() =>
      this.within(behaviour, press, press.released.observable, this.clock.now() + this.timing.tap_time),
    );
  }

  /** Runs `behaviour` for `tap_time`. The gesture is not over until then. */
  tap(behaviour: Behaviour, press: Press): Observable<never> {
    return defer(() => {
      press.gesture.keepOpen();
      const time = this.clock.wait(this.timing.tap_time).pipe(finalize(() => press.gesture.close()));
      return this.within(behaviour, press, time);
    });
  }

  /** Runs `behaviour` for `time`, then lets `tap_time` pass. What it leaves running, such as a latch, carries on. */
  stroke(behaviour: Behaviour, press: Press, time: number): Observable<never> {
    return new Observable((subscriber) => {
      const inner = this.begin(behaviour, press);
      subscriber.add(inner);
      subscriber.add(
        this.clock.after(time, () => {
          inner.release();
          subscriber.add(this.clock.after(this.timing.tap_time, () => subscriber.complete()));
        }),
      );
    });
  }

  /**
   * Starts a press of an action's own. Unsubscribing cancels it while it is down; once it has been released, what it
   * left running is its input's.
   */
  begin(behaviour: Behaviour, { gesture }: Press, until?: number, waited?: number): InnerPress {
    const press = new Press(gesture, until, waited);
    const running = this.detach(behaviour(press), press);
    return {
      release: () => press.released.pass(),
      unsubscribe: () => void (press.released.passed || running.unsubscribe()),
    };
  }

  /** Lets `work` outlive the action that started it. It still ends when the press's input is cancelled. */
  detach(work: Observable<never>, { gesture }: Press): Unsubscribable {
    return runFor(gesture.owners, work);
  }
}
