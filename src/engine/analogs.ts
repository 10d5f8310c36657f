import { defer, Observable, Subject, startWith, type Unsubscribable } from 'rxjs';
import type { ActionSpec, ControlSpec, Direction } from '../profile/model.js';
import type { Buttons } from './buttons.js';
import type { Touch } from './chords.js';
import { distance, REST } from './conditioning/steadying.js';
import { EPSILON } from './derive.js';
import type { Feed, Sample } from './feed.js';
import type { Layers } from './layers.js';
import { Gesture, type Press } from './press.js';
import type { Runtime } from './runtime.js';

/** How far a control must move after a cancel before it counts again (rule 5). */
const RESUME_DISTANCE = 0.05;

interface Channel {
  readonly control: ControlSpec;
  readonly samples: Subject<Sample>;
  readonly pushed: Subject<Touch>;
  /** A stick's directions that are down, and were pressed since the last cancel. */
  readonly directions: Set<Touch>;
  value: Sample | undefined;
  /** Where it was at the last cancel, until it resumes. */
  cancelledAt: Sample | undefined;
  action: ActionSpec | undefined;
  following: Unsubscribable | undefined;
  /** How often a change of layer has changed its action, in the last instant in which one did. */
  readonly changes: { instant: number; count: number };
}

/** More in one instant mean that its action is switching the very layer that hides it. */
const MOST_CHANGES = 4;

const hasState = ({ kind }: ControlSpec): boolean => kind !== 'motion' && kind !== 'text';

function valuesOf(channel: Channel): Observable<Sample> {
  return defer(() =>
    channel.value && !channel.cancelledAt ? channel.samples.pipe(startWith(channel.value)) : channel.samples,
  );
}

function suspend(channel: Channel): void {
  const atRest = channel.control.kind !== 'point' && channel.value && distance(channel.value, REST) === 0;
  channel.cancelledAt = atRest ? undefined : channel.value;
}

/** Connects each control that is not a button to the action that the layers give it, and changes that at once. */
export class Analogs {
  readonly #channels = new Map<ControlSpec, Channel>();

  constructor(
    private readonly runtime: Runtime,
    private readonly layers: Layers,
    private readonly buttons: Buttons,
  ) {
    buttons.onDirection = (touch) => this.#pushed(touch);
    runtime.valuesOf = (control) => valuesOf(this.#channel(control));
  }

  /** A `cancelled` sample only says where the control stands. */
  sample(control: ControlSpec, sample: Sample | undefined, cancelled: boolean): void {
    const { clock, acting } = this.runtime;
    const channel = this.#channel(control);
    if (hasState(control)) {
      channel.value = sample;
      if (clock.watched())
        clock.emit({ kind: 'value', control: control.id, value: sample ? [sample.x, sample.y] : null });
    }
    if (cancelled) suspend(channel);
    if (!sample) return;
    if (channel.cancelledAt) {
      const moved = distance(sample, channel.cancelledAt);
      const resumes =
        control.kind === 'point' ? moved > 0 : moved >= RESUME_DISTANCE - EPSILON || distance(sample, REST) === 0;
      if (!resumes) return;
      channel.cancelledAt = undefined;
    }
    channel.samples.next(sample);
    if (control.kind === 'text' && channel.action && channel.action.kind !== 'none') {
      // Forwarded text is a press that is over at once, as far as a sticky is concerned.
      const gesture = new Gesture(Number.POSITIVE_INFINITY, []);
      acting.next(gesture);
      gesture.close();
    }
  }

  /** After a layer change: every old target lets go, and then every new one takes its present value. One that is both stays. */
  readonly refresh = (): void => {
    const stale = [...this.#channels.values()].filter((channel) => this.#actionOf(channel) !== channel.action);
    for (const channel of stale) this.#breakLoop(channel);
    this.runtime.ledger.handOver(() => {
      for (const channel of stale) channel.following?.unsubscribe();
      for (const channel of stale) this.#follow(channel);
    });
  };

  /** Lets go of everything, until each control moves again. */
  cancel(): void {
    for (const channel of this.#channels.values()) {
      suspend(channel);
      channel.directions.clear();
      channel.following?.unsubscribe();
      this.#follow(channel);
    }
  }

  /** Lets go of an input's controls, and forgets their values. */
  forget(input: string): void {
    for (const { control, following } of this.#channels.values()) {
      if (control.input !== input) continue;
      following?.unsubscribe();
      this.#channels.delete(control);
    }
  }

  /** A control that keeps changing its own action does nothing until it moves again, as after a cancel. */
  #breakLoop(channel: Channel): void {
    const { changes } = channel;
    const { instants } = this.runtime.clock;
    changes.count = changes.instant === instants ? changes.count + 1 : 1;
    changes.instant = instants;
    if (changes.count >= MOST_CHANGES) suspend(channel);
  }

  #actionOf({ control }: Channel): ActionSpec | undefined {
    return this.layers.actionOf(control, this.runtime.ledger.layers);
  }

  #channel(control: ControlSpec): Channel {
    let channel = this.#channels.get(control);
    if (!channel) {
      const empty = { value: undefined, cancelledAt: undefined, action: undefined, following: undefined };
      const changes = { instant: 0, count: 0 };
      channel = { control, samples: new Subject(), pushed: new Subject(), directions: new Set(), changes, ...empty };
      this.#channels.set(control, channel);
      this.#follow(channel);
    }
    return channel;
  }

  #pushed(touch: Touch): void {
    const stick = touch.control.derived?.of;
    if (!stick) return;
    const channel = this.#channel(stick);
    // This very press may have changed the layer, by interrupting a hold.
    if (this.#actionOf(channel) !== channel.action) this.refresh();
    channel.directions.add(touch);
    touch.released.listen(() => channel.directions.delete(touch));
    channel.pushed.next(touch);
  }

  #follow(channel: Channel): void {
    const { control, pushed, directions } = channel;
    const feed: Feed = {
      control,
      values: valuesOf(channel),
      directions: new Observable<{ direction: Direction; press: Press }>((subscriber) => {
        const offer = (touch: Touch, late: boolean): void => {
          const { derived } = touch.control;
          if (derived?.kind !== 'direction') return;
          this.buttons.press([touch], late, (press) => subscriber.next({ direction: derived.direction, press }));
        };
        for (const touch of directions) offer(touch, false);
        return pushed.subscribe((touch) => offer(touch, touch.late));
      }),
    };
    channel.action = this.#actionOf(channel);
    channel.following = channel.action && this.runtime.follower(channel.action)(feed).subscribe();
  }
}
