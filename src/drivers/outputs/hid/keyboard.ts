import { isModifier, type Key } from '../../../signals/keys.js';
import type { Stroke } from '../layouts/layout.js';
import type { KeyboardReport } from './reports.js';

const SLOTS = 6;

/** The keys that are held, and the text that is being typed over them. */
export class Keyboard {
  /** In the order of pressing. A seventh key waits here until one of the six is released. */
  readonly #held = new Set<Key>();
  /** Held keys that are shown as up until the text ends: modifiers would change it, and others are needed for it. */
  readonly #lifted = new Set<Key>();
  /** Last first. */
  #characters: (readonly Stroke[])[] = [];
  /** What is left of the present character. */
  #strokes: Stroke[] = [];
  #down: Stroke | undefined;

  get typing(): boolean {
    return this.#down !== undefined || this.#strokes.length > 0 || this.#characters.length > 0;
  }

  get charactersLeft(): number {
    return this.#characters.length;
  }

  get crowded(): boolean {
    return this.#held.size > SLOTS && [...this.#held].filter((key) => !isModifier(key)).length > SLOTS;
  }

  set(key: Key, down: boolean): void {
    if (down) this.#held.add(key);
    else this.#held.delete(key);
  }

  type(characters: readonly (readonly Stroke[])[]): void {
    this.#characters = [...characters.toReversed(), ...this.#characters];
  }

  /** A character that has been begun is finished, so that no dead key is left waiting. */
  dropText(): void {
    this.#characters = [];
  }

  /** Makes the next press or release of the text. */
  typeOn(): void {
    if (this.#down) {
      this.#down = undefined;
      return;
    }
    if (this.#strokes.length === 0) this.#strokes = [...(this.#characters.pop() ?? [])];
    const [stroke] = this.#strokes;
    for (const key of this.#held) if (isModifier(key)) this.#lifted.add(key);
    if (stroke && this.#held.has(stroke.key) && !this.#lifted.has(stroke.key)) this.#lifted.add(stroke.key);
    else this.#down = this.#strokes.shift();
  }

  report(): KeyboardReport {
    if (!this.typing) this.#lifted.clear();
    const typed = this.#down ? [...this.#down.modifiers, this.#down.key] : [];
    const keys: number[] = [];
    let modifiers = 0;
    for (const key of [...typed, ...[...this.#held].filter((held) => !this.#lifted.has(held))]) {
      if (isModifier(key)) modifiers |= 1 << (key.usage - 0xe0);
      else if (!key.consumer && keys.length < SLOTS) keys.push(key.usage);
    }
    return { kind: 'keyboard', modifiers, keys };
  }
}
