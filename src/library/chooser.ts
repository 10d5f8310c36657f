import { join } from 'node:path';
import type { Program } from '../platform/desktop.js';
import { asText, StoredFile } from '../platform/stored-file.js';
import { UserError } from '../text/text.js';
import type { Entry } from './desk.js';
import type { Library } from './library.js';
import { bestMatch } from './matching.js';
import { AUTOMATIC, DEFAULT_ID, findId, isBuiltOn } from './profile-folder.js';

const SETTINGS = {
  advice: 'Check on the dashboard that the right profile is your default.',
  fields: { default: asText, pinned: asText },
};

export const storedChoices = (home: string): StoredFile<{ default: string; pinned: string }> =>
  new StoredFile(join(home, 'settings.json'), SETTINGS);

/** Decides which profile should run: the pinned one, or else the game's, or else the default. */
export class Chooser {
  programs: readonly Program[] = [];
  /** The profile being practised, which is never stored. */
  practised: string | undefined;
  pinned: string | undefined;
  fallback: string;
  readonly settings: StoredFile<{ default: string; pinned: string }> | undefined;
  /** A game's profile that is not to be used until its game has left the front. */
  #passedOver: string | undefined;
  /** The choices as they are, or are about to be, on disk. */
  #saved: string;

  /** Without a `home`, choices are not kept. */
  constructor(
    private readonly library: Library,
    home: string | undefined,
  ) {
    this.settings = home === undefined ? undefined : storedChoices(home);
    const stored = this.settings?.read();
    this.pinned = stored?.pinned;
    this.fallback = stored?.default ?? DEFAULT_ID;
    this.#saved = JSON.stringify([this.fallback, this.pinned]);
  }

  /** A default whose file has gone is used as it last was. Failing that, it gives `running`, or any profile that works. */
  choose(running?: Entry): Entry | undefined {
    const usable = (id: string | undefined): Entry | undefined => {
      const entry = id === undefined ? undefined : this.library.get(id);
      return entry?.profile && entry;
    };
    const matched = this.#matched();
    if (matched?.id !== this.#passedOver) this.#passedOver = undefined;
    return (
      usable(this.practised) ??
      usable(this.pinned) ??
      (this.#passedOver === undefined ? matched : undefined) ??
      usable(this.fallback) ??
      usable(DEFAULT_ID) ??
      (running?.id === this.fallback ? running : this.library.recall(this.fallback)) ??
      usable(running?.id) ??
      running ??
      this.#working().find(({ profile }) => !profile?.match) ??
      this.#working()[0]
    );
  }

  /** The profile that holds the player's own controls: the default, or else the one that the default was fitted to. */
  get mine(): Entry | undefined {
    const entry = this.library.get(this.fallback);
    return (entry?.fittedTo && this.library.all().find((other) => isBuiltOn(entry, other))) || entry;
  }

  /** Whether it is the program in front, and not a pin, that has chosen this profile. */
  follows(id: string | undefined): boolean {
    return id !== undefined && id !== this.pinned && id === this.#matched()?.id;
  }

  passOver(id: string | undefined): void {
    this.#passedOver = id;
  }

  /** Throws a UserError, and changes nothing, unless the profile can run. */
  pin(name: string): void {
    this.pinned = name.toLowerCase() === AUTOMATIC ? undefined : this.#runnable(name);
    this.#passedOver = undefined;
  }

  setDefault(name: string): void {
    this.fallback = this.#runnable(name);
  }

  /** Rejects with a UserError if the choices cannot be kept for the next start. */
  async save(): Promise<void> {
    const { fallback, pinned } = this;
    if (this.#saved === JSON.stringify([fallback, pinned])) return;
    this.#saved = JSON.stringify([fallback, pinned]);
    await this.settings
      ?.updateInBackground(() => ({ default: fallback, pinned }))
      .catch((error: unknown) => {
        this.#saved = '';
        throw error;
      });
  }

  #working(): Entry[] {
    return this.library.all().filter(({ profile }) => profile);
  }

  #matched(): Entry | undefined {
    return this.programs.length > 0 ? bestMatch(this.#working(), this.programs) : undefined;
  }

  #runnable(name: string): string {
    const named = this.library.ids.some((id) => id.toLowerCase() === name.toLowerCase())
      ? undefined
      : this.library.all().find(({ profile }) => profile?.name?.toLowerCase() === name.toLowerCase());
    const id = named?.id ?? findId(name, this.library.ids);
    if (!this.library.get(id)?.profile)
      throw new UserError(`The profile ${id} has errors. Run "inroad check ${id}" to see them.`);
    return id;
  }
}
