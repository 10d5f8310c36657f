import { filter, Subject, Subscription } from 'rxjs';
import type { ControlSpec, InputSpec } from '../profile/model.js';
import type { InputEvent } from '../signals/events.js';
import type { Sample } from './actions/kind.js';
import type { Clock } from './clock.js';
import { conditionEdges, conditionGaze, conditionSamples, stageContext } from './conditioning/index.js';
import { dwelling } from './conditioning/points.js';
import type { Edge, Gaze } from './conditioning/setting.js';
import { clamp } from './conditioning/shaping.js';
import { REST } from './conditioning/steadying.js';
import { isDown, pointing, pressOrder } from './derive.js';

/** Where conditioned signals go. */
export interface Listener {
  /** Gives the function that takes one button's or pulse's edges. */
  edges(control: ControlSpec): (edge: Edge) => void;
  /** A lost point has no sample. */
  sample(control: ControlSpec, sample: Sample | undefined): void;
  readonly epoch: number;
  readonly cancelled: Subject<void>;
}

/** A control that has a value, with the buttons that derive from it. */
interface Analog {
  readonly control: ControlSpec;
  readonly buttons: { readonly control: ControlSpec; down: boolean | undefined }[];
  readonly sector: ReturnType<typeof pointing> | undefined;
  /** The sticks that an axis is part of. The first one's conditioning is the axis's too. */
  readonly sticks: readonly ControlSpec[];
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
  readonly #analogs = new Map<ControlSpec, Analog>();
  readonly #movedSticks = new Set<ControlSpec>();
  readonly #changed = new Set<Analog>();
  #initial = false;
  /** While the last known state is replayed after a reload, no dwell may start. */
  #replaying = false;

  constructor(
    private readonly input: InputSpec,
    private readonly clock: Clock,
    private readonly listener: Listener,
  ) {}

  /** Ends every timer. */
  close(): void {
    this.#subscription.unsubscribe();
  }

  replay(event: InputEvent): void {
    this.#replaying = true;
    this.feed(event);
    this.#replaying = false;
  }

  /** The caller drops events that repeat a present value. */
  feed(event: InputEvent): void {
    if (event.kind === 'axes') {
      for (const name in event.values) {
        const control = this.input.controls.get(name);
        if (control?.kind === 'axis') this.#samplePipe(control)({ x: event.values[name] ?? 0, y: 0 });
      }
      this.#initial = event.initial === true;
      this.#publish();
      this.#initial = false;
      return;
    }
    const control = this.input.controls.get(event.control);
    if (control?.kind !== (event.kind === 'lost' ? 'point' : event.kind)) return;
    const { epoch } = this.listener;
    if (event.kind === 'button') this.#edgePipe(control)({ down: event.down, epoch, initial: event.initial });
    else if (event.kind === 'pulse') this.#edgePipe(control)({ down: true, epoch });
    else if (event.kind === 'motion') this.#samplePipe(control)({ x: event.dx, y: event.dy });
    else if (event.kind === 'text') this.listener.sample(control, { ...REST, text: event.text });
    else {
      this.#gazePipe(control)(event.kind === 'lost' ? 'lost' : { x: event.x, y: event.y });
      this.#publish();
    }
  }

  #open<T>(control: ControlSpec, connect: (source: Subject<T>) => Subscription): (value: T) => void {
    const source = new Subject<T>();
    const pipe = (value: T): void => source.next(value);
    this.#subscription.add(connect(source));
    this.#pipes.set(control, pipe);
    return pipe;
  }

  #edgePipe(control: ControlSpec): (edge: Edge) => void {
    const known = this.#pipes.get(control) as ((edge: Edge) => void) | undefined;
    return (
      known ??
      this.#open<Edge>(control, (source) =>
        source.pipe(conditionEdges(control, this.clock)).subscribe(this.listener.edges(control)),
      )
    );
  }

  #samplePipe(control: ControlSpec): (sample: Sample) => void {
    const known = this.#pipes.get(control) as ((sample: Sample) => void) | undefined;
    return (
      known ??
      this.#open<Sample>(control, (source) =>
        source.pipe(conditionSamples(control, this.clock)).subscribe((sample) => this.#conditioned(control, sample)),
      )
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
    const pulse = this.input.controls.get(`${control.name}.dwell`);
    if (pulse?.derived?.kind === 'dwell') {
      const dwells = dwelling(
        control.settings.dwell as Parameters<typeof dwelling>[0],
        stageContext(control, this.clock),
        this.listener.cancelled,
      );
      this.#subscription.add(
        conditioned
          .pipe(
            filter(() => !this.#replaying),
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
      source.pipe(conditionGaze(control, this.clock)).subscribe(conditioned),
    );
  }

  #analog(control: ControlSpec): Analog {
    let analog = this.#analogs.get(control);
    if (!analog) {
      const all = [...this.input.controls.values()];
      const buttons = all.filter(({ kind, derived }) => kind === 'button' && derived?.of === control).sort(pressOrder);
      analog = {
        control,
        buttons: buttons.map((button) => ({ control: button, down: undefined })),
        sector: control.kind === 'stick' ? pointing(control) : undefined,
        sticks: all.filter(({ axes }) => axes?.includes(control)),
        own: 0,
        value: undefined,
      };
      this.#analogs.set(control, analog);
    }
    return analog;
  }

  #conditioned(control: ControlSpec, sample: Sample): void {
    if (control.kind === 'motion') return this.listener.sample(control, sample);
    const analog = this.#analog(control);
    analog.own = sample.x;
    for (const stick of analog.sticks) this.#movedSticks.add(stick);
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
    this.#changed.add(analog);
    this.clock.defer(this.#publish);
  }

  /** Passes on all that has changed together: releases, then values, then presses. */
  readonly #publish = (): void => {
    if (this.#subscription.closed) return;
    for (const stick of this.#movedSticks) {
      const [x, y] = stick.axes ?? [];
      if (x && y) this.#samplePipe(stick)({ x: this.#analog(x).own, y: this.#analog(y).own });
    }
    this.#movedSticks.clear();
    if (this.#changed.size === 0) return;
    const changed = [...this.#changed];
    this.#changed.clear();
    const presses: ControlSpec[] = [];
    const edge = (down: boolean): Edge => ({ down, epoch: this.listener.epoch, initial: this.#initial });
    for (const { buttons, value, sector } of changed) {
      const direction = value && sector?.(value);
      for (const button of buttons) {
        const { control, down: was } = button;
        button.down = control.derived !== undefined && isDown(control.derived, value, direction, was === true);
        if (button.down && !was) presses.push(control);
        // An inverted button is pressed by its first report of being up.
        else if (!button.down && (was || (was === undefined && control.settings.invert)))
          this.#edgePipe(control)(edge(false));
      }
    }
    for (const { control, value } of changed) this.listener.sample(control, value);
    for (const control of presses) this.#edgePipe(control)(edge(true));
  };
}
