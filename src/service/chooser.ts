import { join } from 'node:path';
import type { Program } from '../platform/desktop.js';
import { writeAtomically } from '../platform/files.js';
import { UserError } from '../signals/text.js';
import { readStored, storedText } from './home.js';
import type { Entry, Library } from './library.js';
import { bestMatch } from './matching.js';
import { DEFAULT_ID, findId } from './profile-folder.js';

/** The name that takes a pin away. */
export const AUTOMATIC = 'auto';

/** Decides which profile should run: the pinned one, or else the game's, or else the default. */
export class Chooser {
  programs: readonly Program[] = [];
  pinned: string | undefined;
  fallback: string;

  /** Without a `home`, choices are not kept. */
  constructor(
    private readonly library: Library,
    private readonly home: string | undefined,
  ) {
    const { pinned, default: fallback } = home === undefined ? {} : readStored(join(home, 'settings.json'));
    this.pinned = typeof pinned === 'string' ? pinned : undefined;
    this.fallback = typeof fallback === 'string' ? fallback : DEFAULT_ID;
  }

  /** A default whose file has gone is used as it last was. Failing that, it gives `running`, or any profile that works. */
  choose(running?: Entry): Entry | undefined {
    const usable = (id: string | undefined): Entry | undefined => {
      const entry = id === undefined ? undefined : this.library.get(id);
      return entry?.profile && entry;
    };
    const working = (): Entry[] => this.library.all().filter(({ profile }) => profile);
    return (
      usable(this.pinned) ??
      (this.programs.length > 0 ? bestMatch(working(), this.programs) : undefined) ??
      usable(this.fallback) ??
      usable(DEFAULT_ID) ??
      (running?.id === this.fallback ? running : this.library.recall(this.fallback)) ??
      usable(running?.id) ??
      running ??
      working().find(({ profile }) => !profile?.match) ??
      working()[0]
    );
  }

  /** Throws a UserError, and changes nothing, unless the profile can run. */
  pin(name: string): void {
    this.pinned = name.toLowerCase() === AUTOMATIC ? undefined : this.#runnable(name);
  }

  setDefault(name: string): void {
    this.fallback = this.#runnable(name);
  }

  /** Throws a UserError if the choices cannot be kept for the next start. */
  save(): void {
    if (this.home === undefined) return;
    const file = join(this.home, 'settings.json');
    writeAtomically(file, storedText({ ...readStored(file), default: this.fallback, pinned: this.pinned }));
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
