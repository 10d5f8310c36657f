import type { Unsubscribable } from 'rxjs';
import type { ActionSpec, ControlSpec, Hold } from '../profile/model.js';
import { Chords, type Touch } from './chords.js';
import type { Edge } from './conditioning/setting.js';
import type { Layers } from './layers.js';
import { Gesture, Moment, type Owner, Press, runFor } from './press.js';
import type { Runtime } from './runtime.js';

/** A second pulse prolongs these, where for anything else it is another press. */
function isPlain(action: ActionSpec | undefined): boolean {
  return action?.kind === 'target' && (action.fields as Hold[]).every(({ target }) => target.kind !== 'notch');
}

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
      clock: runtime.clock,
      time: runtime.timing.chord_time,
      isDown: (control) => this.#states.get(control)?.down === true,
      start: (action, touches, late) => this.#start(action, touches, late),
    });
  }

  /** Forgets which of an input's buttons were down. */
  forget(input: string): void {
    for (const control of this.#states.keys()) if (control.input === input) this.#states.delete(control);
  }

  /** Gives the function that takes one control's edges. */
  listener(control: ControlSpec, owner: Owner): (edge: Edge) => void {
    return control.kind === 'pulse' ? this.#pulses(control, owner) : this.#edges(control, owner);
  }

  /** Makes a press that ends with the first of these touches. Its gesture ends too if it is cancelled. */
  press(touches: readonly Touch[], late: boolean, run: (press: Press) => void): void {
    const { clock, timing } = this.runtime;
    const owners = touches.map(({ owner }) => owner);
    const gesture = new Gesture(
      touches.reduce((latest, { serial }) => Math.max(latest, serial), 0),
      owners,
      touches[0]?.control,
    );
    const press = new Press(gesture, late ? clock.now() + timing.tap_time : undefined);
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
    const { clock } = this.runtime;
    const state = { down: false };
    let released: Moment | undefined;
    this.#states.set(control, state);
    return ({ down, epoch, late = false }) => {
      if (down === state.down) return;
      state.down = down;
      if (clock.watched()) clock.emit({ kind: 'value', control: control.id, value: down });
      released?.pass();
      released = down && epoch === this.epoch() ? this.#touch(control, owner, late).released : undefined;
    };
  }

  #pulses(control: ControlSpec, owner: Owner): (edge: Edge) => void {
    const { clock, ledger, timing } = this.runtime;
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
      const touch = prolong ? earlier : this.#touch(control, owner, false);
      const ending = clock.after(timing.tap_time, () => touch.released.pass());
      owner.add(ending);
      ending.add(() => owner.remove(ending));
      last = { touch, timer: ending, epoch };
    };
  }

  #touch(control: ControlSpec, owner: Owner, late: boolean): Touch {
    const { pressing, ledger } = this.runtime;
    if (pressing.observed) pressing.next();
    const touch = {
      control,
      owner,
      late,
      serial: ++this.#touches,
      released: new Moment(),
      action: this.layers.actionOf(control, ledger.layers),
    };
    const chords = this.layers.chordsOf(control, ledger.layers);
    if (chords.length > 0) this.#chords.add(touch, chords);
    else this.#start(touch.action, [touch], late);
    return touch;
  }

  #start(action: ActionSpec | undefined, touches: readonly Touch[], late: boolean): void {
    const { runtime } = this;
    const [first] = touches;
    const { layers } = runtime.ledger;
    if (runtime.clock.watched()) this.#explain(action, touches);
    if (action) this.press(touches, late, (press) => runFor(press.gesture.owners, runtime.behaviour(action)(press)));
    if (
      touches.length === 1 &&
      first?.control.derived?.kind === 'direction' &&
      !this.layers.hidesStick(first.control, layers)
    )
      this.onDirection?.({ ...first, late });
  }

  #explain(action: ActionSpec | undefined, touches: readonly Touch[]): void {
    const { clock, ledger } = this.runtime;
    // Every stick has these, bound or not.
    if (!action && touches[0]?.control.derived?.kind === 'direction') return;
    const control = touches.map((touch) => touch.control.id).join(' + ');
    let outcome = action?.label ?? 'Nothing is bound to it in the active layers.';
    if (action && ledger.paused) outcome = `${outcome} (paused, so nothing reaches the game)`;
    clock.emit({ kind: 'press', control, outcome, ignored: !action || ledger.paused });
  }
}
