import { byName, MEASURES, type Measure, type Measures } from '../face/measures.js';
import { MOVE_NAMES, MOVES } from './moves.js';

/** The measures of the last `ms`. */
export class Recent {
  readonly #samples: { readonly at: number; readonly measures: Measures }[] = [];

  constructor(private readonly ms: number) {}

  add(measures: Measures, at: number): void {
    this.#samples.push({ at, measures });
    while (at - (this.#samples[1]?.at ?? at) >= this.ms) this.#samples.shift();
  }

  get full(): boolean {
    return (this.#samples.at(-1)?.at ?? 0) - (this.#samples[0]?.at ?? 0) >= this.ms;
  }

  /** The value that this share of the samples lie under. */
  quantile(measure: Measure, share: number): number {
    const values = this.#samples.map(({ measures }) => measures[measure]).sort((a, b) => a - b);
    return values[Math.round(share * (values.length - 1))] ?? 0;
  }

  /** Unmoved by a blink or a twitch. */
  get middle(): Measures {
    return byName(MEASURES, (measure) => this.quantile(measure, 0.5));
  }

  /** How far each measure strays from its middle. */
  get wobble(): Measures {
    return byName(MEASURES, (measure) => (this.quantile(measure, 0.8) - this.quantile(measure, 0.2)) / 2);
  }

  get steady(): boolean {
    const { wobble } = this;
    return this.full && MOVE_NAMES.every((name) => wobble[MOVES[name].measure] < MOVES[name].least / 2);
  }
}
