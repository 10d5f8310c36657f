import type { Subscription, Unsubscribable } from 'rxjs';
import type { ActionSpec, ControlSpec } from '../profile/model.js';
import { Chords, type Touch } from './chords.js';
import { LONGEST_QUEUE } from './conditioning/buttons.js';
import type { Edge } from './conditioning/setting.js';
import type { Layers } from './layers.js';
import { PlainHold } from './plain-hold.js';
import { Gesture, Moment, type Owner, Press, runFor } from './press.js';
import type { Runtime } from './runtime.js';

const turnsWheel = (action: ActionSpec | undefined): boolean =>
  action?.kind === 'target' && action.holds.some(({ target }) => target.kind === 'notch');

/** Only holds targets. A second pulse prolongs it, and a state found on connecting starts nothing else. */
const isPlain = (action: ActionSpec | undefined): boolean => action?.kind === 'target' && !turnsWheel(action);

/** Turns conditioned edges into presses, and runs the actions that the layers give them. */
export class Buttons {
  /** Told of each press of a stick's direction, which `wasd` and `arrows` follow. */
  onDirection: ((touch: Touch) => void) | undefined;

  readonly #chords: Chords;
  readonly #states = new Map<ControlSpec, { down: boolean }>();
  #touches = 0;

  constructor(
    private readonly runtime: Runtime,
    private readonly layers: Layers,
    private readonly epoch: () => number,
  ) {
    this.#chords = new Chords({
      clock: runtime.clock.input,
      time: runtime.timing.chord_time,
      isDown: (control) => this.#states.get(control)?.down === true,
      start: (action, touches, late, waited) => this.#start(action, touches, late, waited),
    });
    runtime.whenDecided = (control, watcher) => this.#chords.whenDecided(control, watcher);
  }

  /** Forgets which of an input's buttons were down. */
  forget(input: string): void {
    for (const control of this.#states.keys()) if (control.input === input) this.#states.delete(control);
  }

  /** Gives the function that takes one control's edges. */
  listener(control: ControlSpec, owner: Owner): (edge: Edge) => void {
    if (control.notch) return this.#notches(control, owner);
    return control.kind === 'pulse' ? this.#pulses(control, owner) : this.#edges(control, owner);
  }

  /** Makes a press that ends with the first of these touches. Its gesture ends too if it is cancelled. */
  press(touches: readonly Touch[], late: boolean, run: (press: Press) => void, waited = 0): void {
    const { clock, timing } = this.runtime;
    const owners = touches.map(({ owner }) => owner);
    const gesture = new Gesture(
      touches.reduce((latest, { serial }) => Math.max(latest, serial), 0),
      owners,
      touches[0]?.control,
    );
    const press = new Press(gesture, late ? clock.now() + timing.tap_time : undefined, waited);
    let open = true;
    const guard: Unsubscribable = {
      unsubscribe() {
        if (!open) return;
        open = false;
        for (const owner of owners) owner.remove(guard);
        gesture.close();
      },
    };
    for (const owner of owners) owner.add(guard);
    run(press);
    const release = (): void => {
      press.released.pass();
      guard.unsubscribe();
    };
    for (const { released } of touches) released.listen(release);
  }

  #edges(control: ControlSpec, owner: Owner): (edge: Edge) => void {
    const { runtime } = this;
    const { clock } = runtime;
    const state = { down: false };
    const plain = new PlainHold(control, owner, this.layers, runtime.ledger);
    let released: Moment | undefined;
    this.#states.set(control, state);
    return ({ down, epoch, late = false, initial = false }) => {
      if (down === state.down) return;
      state.down = down;
      const watched = clock.watched();
      if (watched) clock.emit({ kind: 'value', control: control.id, value: down });
      if (!down) {
        plain.release();
        released?.pass();
        released = undefined;
      } else if (epoch === this.epoch() && (late || initial || watched || runtime.awaitsPress || !plain.press()))
        released = this.#touch(control, owner, late, initial).released;
    };
  }

  #pulses(control: ControlSpec, owner: Owner): (edge: Edge) => void {
    const { ledger, timing } = this.runtime;
    let last: { touch: Touch; timer: Unsubscribable; epoch: number } | undefined;
    return ({ epoch }) => {
      const { touch: earlier, timer } =
        last?.epoch === epoch && !last.touch.released.passed ? last : { touch: undefined, timer: undefined };
      const action = this.layers.actionOf(control, ledger.layers);
      const prolong =
        earlier &&
        earlier.action === action &&
        isPlain(action) &&
        this.layers.chordsOf(control, ledger.layers).length === 0;
      if (prolong) timer?.unsubscribe();
      const touch = prolong ? earlier : this.#touch(control, owner, false, false);
      last = { touch, timer: this.#after(timing.tap_time, owner, () => touch.released.pass()), epoch };
    };
  }

  /** Spaces a wheel's notches out, so that a game sees each as a press. Scrolling itself never waits. */
  #notches(control: ControlSpec, owner: Owner): (edge: Edge) => void {
    const { ledger, timing } = this.runtime;
    const pulse = this.#pulses(control, owner);
    let waiting = 0;
    let turn: Subscription | undefined;
    const pressFor = (edge: Edge): void => {
      turn = this.#after(2 * timing.tap_time, owner, () => waiting-- > 0 && pressFor(edge));
      pulse(edge);
    };
    return (edge) => {
      const action = this.layers.actionOf(control, ledger.layers);
      const unused = !action && this.layers.chordsOf(control, ledger.layers).length === 0;
      if (unused || turnsWheel(action) || (action && action === control.forward)) return pulse(edge);
      const busy = turn?.closed === false;
      waiting = busy ? Math.min(waiting + 1, LONGEST_QUEUE) : 0;
      if (!busy) pressFor(edge);
    };
  }

  /** A timer that ends when its input is cancelled. */
  #after(delay: number, owner: Owner, work: () => void): Subscription {
    const timer = this.runtime.clock.after(delay, work);
    owner.add(timer);
    timer.add(() => owner.remove(timer));
    return timer;
  }

  #touch(control: ControlSpec, owner: Owner, late: boolean, initial: boolean): Touch {
    const { pressing, ledger } = this.runtime;
    if (pressing.observed && !initial) pressing.next();
    const taken = !initial && this.runtime.captured(control);
    const touch = {
      control,
      owner,
      late,
      initial,
      serial: initial ? 0 : ++this.#touches,
      released: new Moment(),
      action: taken ? undefined : this.layers.actionOf(control, ledger.layers),
    };
    if (taken) return touch;
    const chords = this.layers.chordsOf(control, ledger.layers);
    if (chords.length > 0) this.#chords.add(touch, chords);
    else this.#start(touch.action, [touch], late, 0);
    return touch;
  }

  #start(action: ActionSpec | undefined, touches: readonly Touch[], late: boolean, waited: number): void {
    const { runtime } = this;
    const [first] = touches;
    const { layers } = runtime.ledger;
    const refused = action !== undefined && touches.some(({ initial }) => initial) && !isPlain(action);
    if (runtime.clock.watched()) this.#explain(action, touches, refused);
    if (action && !refused)
      this.press(touches, late, (press) => runFor(press.gesture.owners, runtime.behaviour(action)(press)), waited);
    if (
      touches.length === 1 &&
      first?.control.derived?.kind === 'direction' &&
      !this.layers.hidesStick(first.control, layers)
    )
      this.onDirection?.({ ...first, late });
  }

  #explain(action: ActionSpec | undefined, touches: readonly Touch[], refused: boolean): void {
    const { clock, ledger } = this.runtime;
    // Every stick has these, bound or not.
    if (!action && touches[0]?.control.derived?.kind === 'direction') return;
    const control = touches.map((touch) => touch.control.id).join(' + ');
    let outcome = action?.label ?? 'Nothing is bound to it in the active layers.';
    const paused = ledger.paused && action?.kind !== 'none';
    if (action && paused) outcome = `${outcome} (paused, so nothing reaches the game)`;
    if (refused) outcome = 'It was already down when its device connected. Let go, and press it again.';
    clock.emit({
      kind: 'press',
      control,
      outcome,
      ignored: !action || refused || paused,
      ...(refused && { refused }),
    });
  }
}
