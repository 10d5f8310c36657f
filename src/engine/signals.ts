import { filter, type Observable, Subject, Subscription } from 'rxjs';
import type { ControlSpec, InputSpec } from '../profile/model.js';
import type { InputEvent } from '../signals/events.js';
import { Inlet } from '../signals/inlet.js';
import type { Clock } from './clock.js';
import { conditionEdges, conditionGaze, conditionSamples, stageContext } from './conditioning/index.js';
import { countingSteps } from './conditioning/notch.js';
import { dwelling } from './conditioning/points.js';
import type { Edge, Gaze, Kept, StageContext } from './conditioning/setting.js';
import { clamp } from './conditioning/shaping.js';
import { REST } from './conditioning/steadying.js';
import { pushing } from './conditioning/trackball.js';
import { isDown, pointing, pressOrder } from './derive.js';
import type { Sample } from './feed.js';

/** Where conditioned signals go. */
export interface Listener {
  /** Gives the function that takes one button's or pulse's edges. */
  edges(control: ControlSpec): (edge: Edge) => void;
  /** A lost point has no sample. */
  sample(control: ControlSpec, sample: Sample | undefined, epoch: number): void;
  kept(control: ControlSpec): Kept;
  /** Whether a derived button is worth working out. */
  matters(control: ControlSpec): boolean;
  readonly epoch: number;
  readonly cancelled: Subject<void>;
}

/** A control that has a value, with the buttons that derive from it. */
interface Analog {
  readonly control: ControlSpec;
  readonly buttons: { readonly control: ControlSpec; down: boolean | undefined }[];
  readonly sector: ReturnType<typeof pointing> | undefined;
  /** For a lever in notches. */
  readonly steps: ReturnType<typeof countingSteps> | undefined;
  /** The sticks that an axis is part of. The first one's conditioning is the axis's too. */
  readonly sticks: readonly ControlSpec[];
  /** When the player last moved it. A filter that is still catching up after a cancel must press nothing. */
  readonly moved: { epoch: number };
  /** An axis after its own conditioning, before any stick's. */
  own: number;
  value: Sample | undefined;
}

/**
 * One connected input's conditioning: a pipeline of operators for each control, built when it is first used,
 * and the controls that derive from others.
 */
export class Signals {
  readonly #subscription = new Subscription();
  readonly #pipes = new Map<ControlSpec, (value: never) => void>();
  /** The pipes of the buttons that the device itself reports, by name. */
  readonly #reported = new Map<string, (edge: Edge) => void>();
  readonly #analogs = new Map<ControlSpec, Analog>();
  readonly #movedSticks: ControlSpec[] = [];
  #changed: Analog[] = [];
  #initial = false;

  constructor(
    private readonly input: InputSpec,
    private readonly clock: Clock,
    private readonly listener: Listener,
  ) {}

  /** Ends every timer. */
  close(): void {
    this.#subscription.unsubscribe();
  }

  /** The caller drops events that repeat a present value. One from an earlier `epoch` only says how things stand. */
  feed(event: InputEvent, epoch: number): void {
    if (event.kind !== 'button') return this.#feedOther(event, epoch);
    const pipe = this.#reported.get(event.control) ?? this.#report(this.input.controls.get(event.control));
    pipe?.({ down: event.down, epoch, initial: event.initial });
  }

  /** Builds a button's or a pulse's pipeline ahead of its first press. */
  prepare(control: ControlSpec): void {
    if (control.kind === 'pulse') this.#edgePipe(control);
    else this.#report(control);
  }

  #report(control: ControlSpec | undefined): ((edge: Edge) => void) | undefined {
    if (control?.kind !== 'button') return undefined;
    const pipe = this.#edgePipe(control);
    this.#reported.set(control.name, pipe);
    return pipe;
  }

  #feedOther(event: Exclude<InputEvent, { kind: 'button' }>, epoch: number): void {
    if (event.kind === 'axes') {
      for (const name in event.values) {
        const control = this.input.controls.get(name);
        if (control?.kind !== 'axis') continue;
        const { moved, sticks } = this.#analog(control);
        moved.epoch = epoch;
        for (const stick of sticks) this.#analog(stick).moved.epoch = epoch;
        this.#samplePipe(control)({ x: event.values[name] ?? 0, y: 0 });
      }
      this.#initial = event.initial === true;
      this.#publish();
      this.#initial = false;
      return;
    }
    const control = this.input.controls.get(event.control);
    if (control?.kind !== (event.kind === 'lost' ? 'point' : event.kind)) return;
    if (event.kind === 'pulse') this.#edgePipe(control)({ down: true, epoch });
    else if (event.kind === 'motion') {
      this.#analog(control).moved.epoch = epoch;
      this.#motionPipe(control)({ x: event.dx, y: event.dy });
    } else if (event.kind === 'text') this.listener.sample(control, { ...REST, text: event.text }, epoch);
    else {
      this.#analog(control).moved.epoch = epoch;
      this.#gazePipe(control)(event.kind === 'lost' ? 'lost' : { x: event.x, y: event.y });
      this.#publish();
    }
  }

  #context(control: ControlSpec): StageContext {
    return stageContext(control, this.clock, this.listener.kept(control));
  }

  #open<T>(control: ControlSpec, connect: (source: Observable<T>) => Subscription): (value: T) => void {
    const inlet = new Inlet<T>();
    const pipe = (value: T): void => inlet.next(value);
    this.#subscription.add(connect(inlet.values));
    this.#pipes.set(control, pipe);
    return pipe;
  }

  #edgePipe(control: ControlSpec): (edge: Edge) => void {
    const known = this.#pipes.get(control) as ((edge: Edge) => void) | undefined;
    return (
      known ??
      this.#open<Edge>(control, (source) =>
        source.pipe(conditionEdges(this.#context(control))).subscribe(this.listener.edges(control)),
      )
    );
  }

  #samplePipe(control: ControlSpec): (sample: Sample) => void {
    const known = this.#pipes.get(control) as ((sample: Sample) => void) | undefined;
    return (
      known ??
      this.#open<Sample>(control, (source) =>
        source.pipe(conditionSamples(this.#context(control))).subscribe((sample) => this.#conditioned(control, sample)),
      )
    );
  }

  #motionPipe(control: ControlSpec): (moved: Sample) => void {
    const known = this.#pipes.get(control) as ((moved: Sample) => void) | undefined;
    if (known) return known;
    const { listener, clock } = this;
    const { moved } = this.#analog(control);
    const conditioned = new Subject<Sample>();
    conditioned.subscribe((sample) => listener.sample(control, sample, listener.epoch));
    const stick = this.input.controls.get(`${control.name}.stick`);
    if (stick) {
      const pushed = pushing(control.settings.stick as Parameters<typeof pushing>[0], clock, listener.cancelled);
      this.#subscription.add(conditioned.pipe(pushed).subscribe(this.#samplePipe(stick)));
    }
    return this.#open<Sample>(control, (source) =>
      source
        .pipe(
          conditionSamples(this.#context(control)),
          filter(() => moved.epoch === listener.epoch),
        )
        .subscribe(conditioned),
    );
  }

  #gazePipe(control: ControlSpec): (gaze: Gaze) => void {
    const known = this.#pipes.get(control) as ((gaze: Gaze) => void) | undefined;
    if (known) return known;
    const conditioned = new Subject<Gaze>();
    const steering = this.input.controls.get(`${control.name}.stick`);
    conditioned.pipe(filter((gaze) => gaze !== 'blink')).subscribe((gaze) => {
      const sample = typeof gaze === 'object' ? gaze : undefined;
      this.#set(control, sample);
      if (steering)
        this.#samplePipe(steering)(sample ? { x: clamp(sample.x * 2 - 1), y: clamp(sample.y * 2 - 1) } : REST);
    });
    const { moved } = this.#analog(control);
    const pulse = this.input.controls.get(`${control.name}.dwell`);
    if (pulse?.derived?.kind === 'dwell') {
      const dwells = dwelling(
        control.settings.dwell as Parameters<typeof dwelling>[0],
        this.#context(control),
        this.listener.cancelled,
      );
      this.#subscription.add(
        conditioned
          .pipe(
            filter((gaze) => typeof gaze !== 'object' || moved.epoch === this.listener.epoch),
            dwells,
          )
          .subscribe(() => {
            // The pointer arrives before the click.
            this.#publish();
            this.#edgePipe(pulse)({ down: true, epoch: this.listener.epoch });
          }),
      );
    }
    return this.#open<Gaze>(control, (source) =>
      source.pipe(conditionGaze(this.#context(control))).subscribe(conditioned),
    );
  }

  #analog(control: ControlSpec): Analog {
    let analog = this.#analogs.get(control);
    if (!analog) {
      const all = [...this.input.controls.values()];
      const buttons = all
        .filter(({ kind, derived }) => kind === 'button' && derived?.of === control)
        .filter(this.listener.matters)
        .sort(pressOrder);
      const sticks = all.filter(({ axes }) => axes?.includes(control));
      const whole = control.derived?.of ?? sticks[0];
      analog = {
        control,
        moved: whole ? this.#analog(whole).moved : { epoch: 0 },
        buttons: buttons.map((button) => ({ control: button, down: undefined })),
        sector: control.kind === 'stick' && buttons.length > 0 ? pointing(control) : undefined,
        steps: control.settings.notch ? countingSteps(control.settings.notch as number) : undefined,
        sticks,
        own: 0,
        value: undefined,
      };
      this.#analogs.set(control, analog);
    }
    return analog;
  }

  #conditioned(control: ControlSpec, sample: Sample): void {
    const analog = this.#analog(control);
    analog.own = sample.x;
    for (const stick of analog.sticks) if (!this.#movedSticks.includes(stick)) this.#movedSticks.push(stick);
    if (analog.sticks.length === 0) this.#set(control, sample);
    control.axes?.forEach((axis, i) => {
      if (this.#analog(axis).sticks[0] === control) this.#set(axis, { x: i === 0 ? sample.x : sample.y, y: 0 });
    });
    this.clock.defer(this.#publish);
  }

  #set(control: ControlSpec, value: Sample | undefined): void {
    const analog = this.#analog(control);
    if (value?.x === analog.value?.x && value?.y === analog.value?.y) return;
    analog.value = value;
    if (!this.#changed.includes(analog)) this.#changed.push(analog);
    this.clock.defer(this.#publish);
  }

  /** Passes on all that has changed together: releases, then values, then presses. */
  readonly #publish = (): void => {
    if (this.#subscription.closed) return;
    for (let stick = this.#movedSticks.shift(); stick?.axes; stick = this.#movedSticks.shift()) {
      this.#samplePipe(stick)({ x: this.#analog(stick.axes[0]).own, y: this.#analog(stick.axes[1]).own });
    }
    const changed = this.#changed;
    if (changed.length === 0) return;
    this.#changed = [];
    const presses: [ControlSpec, Edge][] = [];
    for (const { control: source, buttons, value, sector, steps, moved } of changed) {
      const turned = (value && steps?.(value.x)) || 0;
      const pulse = turned !== 0 && this.input.controls.get(`${source.name}.${turned > 0 ? 'more' : 'less'}`);
      if (pulse && !this.#initial && moved.epoch === this.listener.epoch)
        for (let i = Math.abs(turned); i > 0; i--) presses.push([pulse, { down: true, epoch: moved.epoch }]);
      // An axis starts at rest, so a first report of rest is no change, unless it is the state found on connecting.
      const stillAtRest = source.kind !== 'point' && value?.x === 0 && value.y === 0 && !this.#initial;
      const direction = value && sector?.(value);
      for (const button of buttons) {
        const { control, down: was } = button;
        if (was === undefined && stillAtRest && !control.settings.invert) continue;
        const down = control.derived !== undefined && isDown(control.derived, value, direction, was === true);
        button.down = down;
        // An inverted button is pressed by its first report of being up.
        if (down === (was ?? (control.settings.invert ? undefined : false))) continue;
        const edge = { down, epoch: moved.epoch, initial: this.#initial };
        if (down) presses.push([control, edge]);
        else this.#edgePipe(control)(edge);
      }
    }
    for (const { control, value, moved } of changed) this.listener.sample(control, value, moved.epoch);
    for (const [control, edge] of presses) this.#edgePipe(control)(edge);
  };
}
