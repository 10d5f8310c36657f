import type { InputEvent } from '../signals/events.js';
import type { Kept } from './conditioning/setting.js';

/** What one connected input last reported, so that repeats can be dropped and a new profile can be told. */
export class Memory {
  readonly #buttons = new Map<string, { down: boolean }>();
  readonly #axes = new Map<string, number>();
  readonly #points = new Map<string, Extract<InputEvent, { kind: 'point' }>>();
  readonly #lost = new Set<string>();
  readonly #kept = new Map<string, Kept>();

  kept(control: string): Kept {
    const kept = this.#kept.get(control) ?? {};
    this.#kept.set(control, kept);
    return kept;
  }

  /**
   * Remembers an event, and gives it back without whatever only repeats a present value.
   * An inverted button's first report counts even if it is `up`.
   */
  news(event: InputEvent, inverted: (control: string) => boolean): InputEvent | undefined {
    if (event.kind === 'button') {
      const known = this.#buttons.get(event.control);
      if (!known) {
        this.#buttons.set(event.control, { down: event.down });
        return event.down || inverted(event.control) ? event : undefined;
      }
      if (known.down === event.down) return undefined;
      known.down = event.down;
      return event;
    }
    if (event.kind === 'axes') {
      let values: Record<string, number> | undefined;
      for (const name in event.values) {
        const value = event.values[name] ?? 0;
        if (this.#axes.get(name) === value) continue;
        this.#axes.set(name, value);
        values ??= {};
        values[name] = value;
      }
      return values && { kind: 'axes', values, initial: event.initial };
    }
    if (event.kind === 'lost') {
      if (!this.#points.has(event.control) || this.#lost.has(event.control)) return undefined;
      this.#lost.add(event.control);
    }
    if (event.kind === 'point') {
      const was = this.#points.get(event.control);
      if (!this.#lost.delete(event.control) && was?.x === event.x && was.y === event.y) return undefined;
      this.#points.set(event.control, event);
    }
    return event;
  }

  /** The present state, as the events that a device would send on connecting. */
  state(): InputEvent[] {
    return [
      ...[...this.#buttons].map(
        ([control, { down }]): InputEvent => ({ kind: 'button', control, down, initial: true }),
      ),
      { kind: 'axes', values: Object.fromEntries(this.#axes), initial: true },
      // A point that is lost may only be blinking, so where it was still matters.
      ...this.#points.values(),
      ...[...this.#lost].map((control): InputEvent => ({ kind: 'lost', control })),
    ];
  }
}
