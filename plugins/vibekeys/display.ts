import type { Keypad } from './keypad.js';

/** Writes one text at a time. Of those that come up meanwhile, only the newest is written. */
export class Display {
  /** The statuses that are on, oldest first. */
  readonly #on = new Set<string>();
  #shown: string | undefined;
  #wanted: string | undefined;
  #writing: Promise<void> | undefined;

  constructor(
    private readonly keypad: Pick<Keypad, 'show'>,
    private readonly statuses: Readonly<Record<string, string>>,
    private readonly idle: string,
    private readonly fail: (error: unknown) => void,
  ) {}

  /** Shows the status that came on last, or the idle text. */
  change(changes: readonly (readonly [status: string, on: boolean])[]): void {
    for (const [status, on] of changes) {
      this.#on.delete(status);
      if (on) this.#on.add(status);
    }
    const newest = [...this.#on].at(-1);
    this.show(newest === undefined ? this.idle : (this.statuses[newest] ?? this.idle));
  }

  show(text: string): void {
    this.#wanted = text;
    if (text !== this.#shown) this.#writing ??= this.#write().catch(this.fail);
  }

  async written(): Promise<void> {
    await this.#writing;
  }

  async #write(): Promise<void> {
    while (this.#wanted !== undefined && this.#wanted !== this.#shown) {
      this.#shown = this.#wanted;
      await this.keypad.show(this.#shown);
    }
    this.#writing = undefined;
  }
}
