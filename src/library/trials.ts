import { join } from 'node:path';
import { Subject } from 'rxjs';
import { asList, StoredFile } from '../platform/stored-file.js';
import { type Rescue, TRIAL_MS } from './rescue.js';
import type { Parts } from './running.js';
import type { Save } from './saving.js';

/** A change that is undone unless the player confirms it. */
export interface Trial {
  readonly reason: string;
  /** Milliseconds left. */
  readonly left: number;
}

/** How to undo one step: a save, or a pin, given the pin that it replaced. */
export type Revert = { readonly save: Save } | { readonly pin: string };

/** A slower player is given more time, in proportion. */
const USUAL_PACE_MS = 500;
const LONGEST_MS = 30 * 60_000;

const isSave = (save: Partial<Save> | undefined): boolean =>
  [save?.path, save?.backup, save?.revision].every((part) => typeof part === 'string');

const TRIAL = {
  advice:
    'It listed changes that you had not confirmed. If one is still there, the backups folder has the version before it.',
  fields: {
    reverts: asList<{ pin: string; save: Save }>((step) => typeof step?.pin === 'string' || isSave(step?.save as Save)),
  },
};

/** The trial under way. It is kept on disk, so that a crash or a stop undoes it too, at the next start. */
export class Trials {
  readonly changes = new Subject<void>();
  /** The path of a profile whose save has been taken back, once the library has read it again. */
  readonly undone = new Subject<string>();
  readonly file: StoredFile<{ reverts: readonly Revert[] }>;
  #reason = '';
  #until = 0;
  #timer: NodeJS.Timeout | undefined;
  #reverts: readonly Revert[] = [];

  constructor(
    private readonly parts: Parts,
    private readonly rescue: Rescue,
    home: string,
  ) {
    this.file = new StoredFile<{ reverts: readonly Revert[] }>(join(home, 'trial.json'), TRIAL);
    rescue.pinSettled.subscribe(() => {
      const saves = this.#reverts.filter((revert) => 'save' in revert);
      if (saves.length < this.#reverts.length) void this.#set(saves);
    });
  }

  get current(): Trial | undefined {
    return this.#timer && { reason: this.#reason, left: Math.max(0, Math.round(this.#until - performance.now())) };
  }

  /**
   * Makes a change, which gives its risk. A change with none is tried only if a trial is under way, since undoing that
   * must undo it too. How to undo it is on disk first, in case it ends the router. Call it within a turn.
   */
  async run(revert: Revert, change: () => Promise<string | undefined>): Promise<void> {
    await this.#store([...this.#reverts, revert]);
    const risk = await change().catch(async (error: unknown) => {
      await this.#store(this.#reverts);
      throw error;
    });
    if (risk === undefined && (!this.#timer || 'pin' in revert)) return this.#store(this.#reverts);
    this.#reason = risk ?? this.#reason;
    this.#allow(this.#span);
    await this.#set([...this.#reverts, revert]);
  }

  /** Adds as much time again as a trial starts with. */
  extend(): void {
    if (!this.#timer) return;
    this.#allow(Math.min(this.#until - performance.now() + this.#span, LONGEST_MS));
    this.changes.next();
  }

  end(keep: boolean): Promise<void> {
    const { clerk, library } = this.parts;
    return library.turns.take(async () => {
      if (this.#reverts.length === 0) return;
      if (keep) this.rescue.keepChoice();
      const paths = new Set(this.#reverts.flatMap((revert) => ('save' in revert && !keep ? revert.save.path : [])));
      const text = await this.#finish(keep, (save) => clerk.ask('restore', save));
      if (!keep) await library.catchUp();
      for (const path of paths) this.undone.next(path);
      this.parts.notices.say({ level: 'info', text });
    });
  }

  /** Undoes a trial that the last router left unfinished. Call it before any profile is read. Says whether there was one. */
  async undoUnfinished(): Promise<boolean> {
    const { clerk, notices } = this.parts;
    const trouble = this.file.mend();
    if (trouble) notices.warn(trouble);
    this.#reverts = this.file.read().reverts ?? [];
    if (this.#reverts.length === 0) return false;
    notices.say({ level: 'info', text: await this.#finish(false, async (save) => clerk.here.restore(save)) });
    return true;
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  get #span(): number {
    return Math.min(TRIAL_MS * Math.max(1, (this.parts.chooser.mine?.profile?.pace ?? 0) / USUAL_PACE_MS), LONGEST_MS);
  }

  #allow(ms: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.parts.notices.attempt(() => this.end(false)), ms);
    this.#until = performance.now() + ms;
  }

  /** Gives what to tell the user. */
  async #finish(keep: boolean, restore: (save: Save) => Promise<string | undefined>): Promise<string> {
    const reverts = keep ? [] : this.#reverts.toReversed();
    this.close();
    this.#reverts = [];
    let kept: string | undefined;
    for (const revert of reverts) {
      if ('pin' in revert) continue;
      await this.parts.notices.attempt(async () => {
        const file = await restore(revert.save);
        kept ??= file;
      });
    }
    for (const revert of reverts)
      if ('pin' in revert) await this.parts.notices.attempt(() => this.rescue.use(revert.pin));
    await this.parts.chooser.settings?.written;
    await this.#set([]);
    return keep ? 'The change was kept.' : `The change was undone.${kept ? ` What you wrote is in ${kept}.` : ''}`;
  }

  #set(reverts: readonly Revert[]): Promise<void> {
    this.#reverts = reverts;
    if (reverts.length === 0) this.close();
    this.changes.next();
    return this.#store(reverts);
  }

  #store(reverts: readonly Revert[]): Promise<void> {
    return this.parts.notices.attempt(() =>
      reverts.length > 0 ? this.file.updateInBackground(() => ({ reverts })) : this.file.removeInBackground(),
    );
  }
}
