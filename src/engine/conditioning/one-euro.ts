const SPEED_CUTOFF_HZ = 1;

const alpha = (cutoff: number, seconds: number): number => 1 / (1 + 1 / (2 * Math.PI * cutoff * seconds));

/** The 1€ filter of Casiez, Roussel and Vogel (2012): a low-pass filter whose cutoff rises with speed. */
export class OneEuro {
  #value: number | undefined;
  #speed = 0;
  #seconds = 1 / 60;

  constructor(
    private readonly minCutoff: number,
    private readonly beta: number,
  ) {}

  /** `seconds` is the time since the last sample. If none has passed, the last interval is used again. */
  next(sample: number, seconds: number): number {
    if (this.#value === undefined) {
      this.#value = sample;
      return sample;
    }
    if (seconds > 0) this.#seconds = seconds;
    const change = sample - this.#value;
    this.#speed += alpha(SPEED_CUTOFF_HZ, this.#seconds) * (change / this.#seconds - this.#speed);
    this.#value += alpha(this.minCutoff + this.beta * Math.abs(this.#speed), this.#seconds) * change;
    return this.#value;
  }
}
