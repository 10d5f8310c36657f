import type { Feedback, Hold, State } from '../profile/model.js';
import type { Claim } from './ledger.js';
import type { Runtime } from './runtime.js';
import { Scanners } from './scanner.js';

/** The states that outlast a profile. */
export interface Surroundings {
  readonly connected: ReadonlySet<string>;
  readonly rumble: ReadonlyMap<string, number>;
  readonly sendTo: string;
}

/** An axis follows another's direction; anything else follows only how far it is from rest. */
const share = ({ target, value }: Hold, state: number): number =>
  (target.kind === 'axis' ? state : Math.abs(state)) * value;

/** Makes targets follow states. */
export class Followers {
  readonly #claims = new Map<Feedback, { value: number; claims: (Claim | undefined)[] }>();
  #closed = false;

  constructor(
    private readonly runtime: Runtime,
    private readonly surroundings: Surroundings,
  ) {}

  /** Brings every target up to date, releases first. */
  readonly update = (): void => {
    if (this.#closed) return;
    const { ledger, profile } = this.runtime;
    const values = profile.feedback.map(({ state }) => this.#valueOf(state));
    profile.feedback.forEach((feedback, i) => {
      if (values[i] === 0) this.#release(feedback);
    });
    profile.feedback.forEach((feedback, i) => {
      const value = values[i] ?? 0;
      const held = this.#claims.get(feedback);
      if (value === 0 || value === held?.value) return;
      const claims = feedback.holds.map((hold, j) => {
        if (!held) return ledger.claim(hold.target, share(hold, value), true);
        ledger.change(held.claims[j], share(hold, value));
        return held.claims[j];
      });
      this.#claims.set(feedback, { value, claims });
    });
  };

  /** Lets go of everything, until the next update. */
  release(): void {
    for (const feedback of this.#claims.keys()) this.#release(feedback);
  }

  close(): void {
    this.release();
    this.#closed = true;
  }

  #release(feedback: Feedback): void {
    const held = this.#claims.get(feedback);
    if (!held) return;
    this.#claims.delete(feedback);
    for (const claim of held.claims.reverse()) this.runtime.ledger.release(claim);
  }

  #valueOf(state: State): number {
    const { ledger } = this.runtime;
    switch (state.kind) {
      case 'target':
        return ledger.valueOf(state.target);
      case 'paused':
        return Number(ledger.paused);
      case 'connected':
        return Number(this.surroundings.connected.has(state.input));
      case 'rumble':
        return this.surroundings.rumble.get(state.name) ?? 0;
      case 'send_to':
        return Number(this.surroundings.sendTo === state.output);
      case 'highlight': {
        const path = this.runtime.shared(Scanners).get(state.scan)?.path ?? [];
        return Number(state.path.every((index, level) => path[level] === index));
      }
    }
  }
}
