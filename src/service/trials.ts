import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '../platform/files.js';
import { readStored, storedText } from './home.js';
import { restoreProfile, type Save } from './saving.js';
import type { Service } from './service.js';

/** A change that is undone unless the player confirms it. */
export interface Trial {
  readonly reason: string;
  /** Milliseconds left. */
  readonly left: number;
}

/** How to undo one step: a save, or a pin, given the pin that it replaced. */
export type Revert = { readonly save: Save } | { readonly pin: string };

/** Long enough to reach a button with one scanning switch. */
export const TRIAL_MS = Number(process.env.INROAD_TRIAL_MS) || 60_000;

/** The trial under way. It is kept on disk, so that a crash or a stop undoes it too, at the next start. */
export class Trials {
  #reason = '';
  #until = 0;
  #timer: NodeJS.Timeout | undefined;
  #reverts: readonly Revert[] = [];
  readonly #file: string;

  constructor(private readonly service: Service) {
    this.#file = join(service.options.home, 'trial.json');
  }

  get current(): Trial | undefined {
    return this.#timer && { reason: this.#reason, left: Math.max(0, Math.round(this.#until - performance.now())) };
  }

  /** Adds a step. One with no `risk` joins a trial under way, since undoing that must undo it too. */
  add(revert: Revert, risk: string | undefined): void {
    if (risk === undefined && !this.#timer) return;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.end(false), TRIAL_MS);
    this.#reason = risk ?? this.#reason;
    this.#until = performance.now() + TRIAL_MS;
    this.#reverts = [...this.#reverts, revert];
    this.service.attempt(() => writeAtomically(this.#file, storedText({ reverts: this.#reverts })));
    this.service.changes.next();
  }

  end(keep: boolean): void {
    if (this.#reverts.length === 0) return;
    const { service } = this;
    const reverts = keep ? [] : this.#reverts.toReversed();
    this.close();
    this.#reverts = [];
    let kept: string | undefined;
    for (const revert of reverts) {
      service.attempt(() => {
        if ('pin' in revert) return service.use(revert.pin);
        const file = restoreProfile(revert.save);
        kept ??= file;
      });
    }
    service.attempt(() => rmSync(this.#file, { force: true }));
    service.library.refresh();
    service.notify({
      level: 'info',
      text: keep ? 'The change was kept.' : `The change was undone.${kept ? ` What you wrote is in ${kept}.` : ''}`,
    });
  }

  /** Undoes a trial that the last router left unfinished. */
  undoUnfinished(): void {
    if (!existsSync(this.#file)) return;
    const { reverts } = readStored(this.#file);
    this.#reverts = Array.isArray(reverts) ? reverts : [];
    this.end(false);
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }
}
