import { Observable } from 'rxjs';
import type { OutputEvent } from '../../../signals/events.js';
import { messageOf } from '../../../signals/health.js';
import type { PadLink } from './pad.js';

/** The rumble of whichever pad an input is reading. */
export class Motors {
  #pad: { link: PadLink; name: string; large: number; small: number; broken: boolean } | undefined;

  constructor(
    private readonly strength: number,
    private readonly warn: (message: string) => void,
  ) {}

  /** Follows a connection, and stops the motors just before it closes. */
  around(connection: Observable<PadLink>, name: string): Observable<PadLink> {
    return new Observable((subscriber) => {
      subscriber.add(() => {
        const pad = this.#pad;
        this.#pad = undefined;
        try {
          if (pad && pad.large + pad.small > 0) pad.link.rumble?.(0, 0);
        } catch {
          // It has been unplugged, which stops them too.
        }
      });
      return connection.subscribe({
        next: (link) => {
          this.#pad = { link, name, large: 0, small: 0, broken: false };
          subscriber.next(link);
        },
        error: (error: unknown) => subscriber.error(error),
      });
    });
  }

  send(events: readonly OutputEvent[]): void {
    const pad = this.#pad;
    if (!pad || this.strength === 0) return;
    for (const event of events) {
      if (event.kind !== 'level') continue;
      pad[event.target === 'rumble_large' ? 'large' : 'small'] =
        Math.max(0, Math.min(1, event.value || 0)) * this.strength;
    }
    try {
      pad.link.rumble?.(pad.large, pad.small);
    } catch (error) {
      if (!pad.broken) this.warn(`${pad.name} would not rumble (${messageOf(error)}). Set "rumble: 0" to stop trying.`);
      pad.broken = true;
    }
  }
}
