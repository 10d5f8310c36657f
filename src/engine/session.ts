import type { InputSpec, Profile } from '../profile/model.js';
import type { InputEvent } from '../signals/events.js';
import { ACTIONS } from './actions/index.js';
import { Analogs } from './analogs.js';
import { Buttons } from './buttons.js';
import type { Clock } from './clock.js';
import { Followers, type Surroundings } from './feedback.js';
import { type Layers, layersFor } from './layers.js';
import type { Ledger } from './ledger.js';
import type { Memory } from './memory.js';
import { Owner } from './press.js';
import { type Commands, Runtime } from './runtime.js';
import { Scanners } from './scanner.js';
import { Signals } from './signals.js';

const KINDS = new Map(ACTIONS.map((kind) => [kind.name, kind]));

interface Connection {
  readonly signals: Signals;
  readonly owner: Owner;
  readonly memory: Memory;
  inverted(control: string): boolean;
}

export interface SessionOptions {
  readonly clock: Clock;
  readonly ledger: Ledger;
  readonly commands: Commands;
  readonly surroundings: Surroundings;
  readonly eager: boolean;
}

/** One loaded profile at work: conditioning, then bindings, then the ledger, with layers and feedback looping back. */
export class Session {
  readonly feedback: Followers;

  readonly #runtime: Runtime;
  readonly #layers: Layers;
  readonly #buttons: Buttons;
  readonly #analogs: Analogs;
  readonly #connections = new Map<string, Connection>();
  readonly #eager: boolean;
  #epoch = 0;

  constructor(
    readonly profile: Profile,
    { clock, ledger, commands, surroundings, eager }: SessionOptions,
  ) {
    this.#eager = eager;
    const layers = layersFor(profile);
    this.#layers = layers;
    this.#runtime = new Runtime(profile, clock, ledger, commands, KINDS);
    this.#buttons = new Buttons(this.#runtime, layers, () => this.#epoch);
    this.#analogs = new Analogs(this.#runtime, layers, this.#buttons);
    this.feedback = new Followers(this.#runtime, surroundings);
    const followed = new Set(
      profile.feedback.flatMap(({ state }) => (state.kind === 'target' ? state.target.name : [])),
    );
    ledger.onChange = ({ kind, name }) => {
      if (kind === 'layer') clock.defer(this.#analogs.refresh);
      if (followed.size > 0 && (ledger.redirect || followed.has(name))) clock.defer(this.feedback.update);
    };
    this.#runtime.shared(Scanners).moved.subscribe(() => clock.defer(this.feedback.update));
  }

  /** Whatever `memory` already holds is taken as having been so before a cancel: it presses nothing. */
  connect(input: InputSpec, memory: Memory): void {
    const owner = new Owner();
    const epoch = (): number => this.#epoch;
    const signals = new Signals(input, this.#runtime.clock, {
      edges: (control) => this.#buttons.listener(control, owner),
      sample: (control, sample, when) => this.#analogs.sample(control, sample, when !== this.#epoch),
      matters: (control) => control.derived?.kind !== 'direction' || this.#layers.isEverPressed(control),
      kept: ({ name }) => memory.kept(name),
      cancelled: this.#runtime.cancelled,
      get epoch() {
        return epoch();
      },
    });
    const inverted = (control: string): boolean => input.controls.get(control)?.settings.invert === true;
    this.#connections.set(input.name, { signals, owner, memory, inverted });
    for (const control of this.#eager ? input.controls.values() : [])
      if (control.forward || this.#layers.isEverPressed(control)) signals.prepare(control);
    for (const event of memory.state()) signals.feed(event, this.#epoch - 1);
  }

  feed(input: string, event: InputEvent): void {
    const connection = this.#connections.get(input);
    const news = connection?.memory.news(event, connection.inverted);
    if (news) connection?.signals.feed(news, this.#epoch);
  }

  /** Cancels what one input started. */
  disconnect(input: string): void {
    const connection = this.#connections.get(input);
    this.#connections.delete(input);
    this.#runtime.ledger.atOnce(() => {
      connection?.signals.close();
      connection?.owner.cancel();
      this.#analogs.forget(input);
      this.#buttons.forget(input);
    });
  }

  /** Cancels everything. Conditioning carries on, so that the bounce of the switch that did this is still filtered. */
  cancel(): void {
    this.#epoch++;
    this.#runtime.ledger.atOnce(() => {
      for (const { owner } of this.#connections.values()) owner.cancel();
      this.#analogs.cancel();
      this.#runtime.cancelled.next();
    });
  }

  /** Cancels everything for good, leaving no timer. Feedback is closed separately. */
  close(): void {
    this.#runtime.ledger.atOnce(() => {
      for (const input of [...this.#connections.keys()]) this.disconnect(input);
    });
    this.#runtime.ledger.onChange = undefined;
  }
}
