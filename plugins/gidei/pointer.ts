import type { KeyStep } from 'inroad';

type Pixels = readonly [x: number, y: number];

/**
 * Keeps count of where the aid has sent the pointer, since an input cannot ask the system where it is.
 * Until the first `goto`, places are counted from wherever the pointer started.
 */
export class Pointer {
  readonly #anchors = new Map<string, { readonly at: Pixels; readonly absolute: boolean }>();
  #at: Pixels = [0, 0];
  #absolute = false;

  constructor(private readonly screen: readonly number[]) {}

  move(dx: number, dy: number): KeyStep {
    this.#at = [this.#at[0] + dx, this.#at[1] + dy];
    if (this.#absolute) this.#at = this.#onScreen(this.#at);
    return { move: [dx, dy] };
  }

  goto(place: Pixels): KeyStep {
    const [width = 1, height = 1] = this.screen;
    this.#at = this.#onScreen(place);
    this.#absolute = true;
    // The middle of the pixel, which every way of rounding takes back to that pixel.
    return { position: [(this.#at[0] + 0.5) / width, (this.#at[1] + 0.5) / height] };
  }

  remember(letter: string): void {
    this.#anchors.set(letter, { at: this.#at, absolute: this.#absolute });
  }

  /** Undefined if the anchor was never set, or was set before a `goto` made the count start again. */
  recall(letter: string): KeyStep | undefined {
    const anchor = this.#anchors.get(letter);
    if (anchor?.absolute !== this.#absolute) return undefined;
    return anchor.absolute ? this.goto(anchor.at) : this.move(anchor.at[0] - this.#at[0], anchor.at[1] - this.#at[1]);
  }

  #onScreen([x, y]: Pixels): Pixels {
    const [width = 1, height = 1] = this.screen;
    return [Math.min(Math.max(x, 0), width - 1), Math.min(Math.max(y, 0), height - 1)];
  }
}
