import { join } from 'node:path';
import { HttpError } from '../drivers/transports/http.js';
import type { Edit } from '../profile/edit.js';
import { LIMITS } from '../profile/parse.js';
import type { Problem } from '../profile/problems.js';
import { describeSize, UserError } from '../text/text.js';
import type { Entry, Preview, Source } from './desk.js';
import { AUTOMATIC, findId, isBuiltOn } from './profile-folder.js';
import type { Rescue } from './rescue.js';
import type { Parts, Running } from './running.js';
import type { Save } from './saving.js';
import type { Trials } from './trials.js';

export interface Document {
  readonly id: string;
  readonly path: string;
  readonly text: string;
  /** Changes whenever the text does. A save must quote it. */
  readonly revision: string;
  readonly problems: readonly Problem[];
  readonly canUndo: boolean;
}

export interface EditorOptions {
  readonly running: Running;
  readonly rescue: Rescue;
  readonly trials: Trials;
  readonly source: Source;
}

/** More than there are backups to undo them with. */
const SAVES_KEPT = 100;

function requireSmall(text: string): void {
  if (Buffer.byteLength(text) > LIMITS.bytes)
    throw new HttpError(413, `A profile may be up to ${describeSize(LIMITS.bytes)}. Shorten it.`);
}

/** Changes profiles on the dashboard's behalf, without ever losing an edit or the player's controls. */
export class Editor {
  /** The saves made here, oldest first, by path. */
  readonly #saves = new Map<string, Save[]>();
  readonly #parts: Parts;

  constructor(private readonly options: EditorOptions) {
    this.#parts = options.running.parts;
  }

  open(name: string): Promise<Document> {
    return this.#inTurn(() => this.#document(name));
  }

  check(name: string, text: string): Promise<readonly Problem[]> {
    requireSmall(text);
    return this.#inTurn(() => this.#parts.clerk.ask('check', this.#entry(name).path, text));
  }

  create(name: string, text: string): Promise<Document> {
    const { source } = this.options;
    const { library, clerk } = this.#parts;
    if (!('folder' in source)) throw new UserError('"inroad run" has one profile. Use "inroad start" to have several.');
    if (
      !/^[\p{L}\p{N}][\p{L}\p{M}\p{N} _'()-]{0,63}(?<! )$/u.test(name) ||
      /^(con|prn|aux|nul|com\d|lpt\d|auto)$/i.test(name)
    ) {
      throw new UserError('That cannot be the name of a profile. Use up to 64 letters, digits, spaces and hyphens.');
    }
    return this.#inTurn(async () => {
      if (library.ids.some((id) => id.toLowerCase() === name.toLowerCase()))
        throw new HttpError(409, `There is already a profile called ${name}. Choose another name.`);
      requireSmall(text);
      await clerk.ask('create', join(source.folder, `${name}.yaml`), text);
      await library.catchUp();
      return this.#document(name);
    });
  }

  save(name: string, text: string, revision: string): Promise<Document> {
    return this.#inTurn(() => this.#save(name, text, revision));
  }

  edit(name: string, edits: readonly Edit[]): Promise<Document> {
    return this.#inTurn(async () => {
      const { text, revision } = await this.#document(name);
      return this.#save(name, await this.#parts.clerk.ask('edit', text, edits), revision);
    });
  }

  edited(text: string, edits: readonly Edit[]): Promise<string> {
    requireSmall(text);
    return this.#parts.clerk.ask('edit', text, edits);
  }

  preview(name: string, edits: readonly Edit[]): Promise<Preview> {
    return this.#inTurn(() => this.#parts.clerk.ask('preview', this.#entry(name).path, edits));
  }

  /** Gives its text, with which `create` brings it back. A copy also goes to the backups. */
  remove(name: string): Promise<{ id: string; text: string }> {
    const { library, chooser, clerk } = this.#parts;
    return this.#inTurn(async () => {
      const { id, path } = this.#entry(name);
      const child = library.all().find((other) => isBuiltOn(other, { path }));
      if (id === chooser.fallback)
        throw new UserError('This is what Inroad uses outside games. Make another the usual one first.');
      if (child) throw new UserError(`${child.profile?.name ?? child.id} is built on this one. Delete that first.`);
      const { text } = await this.#file(path);
      if (chooser.pinned === id) this.options.rescue.use(AUTOMATIC);
      await clerk.ask('remove', path);
      await library.catchUp();
      return { id, text };
    });
  }

  async undo(name: string): Promise<Document> {
    const { trials } = this.options;
    const onTrial = await this.#inTurn(async () => {
      const { undo } = await this.#file(this.#entry(name).path);
      if (trials.current) return true;
      if (!undo)
        throw new HttpError(
          409,
          'There is no save of this page to undo, or the file has been changed elsewhere since. Earlier versions are in the backups folder.',
        );
      await this.#parts.clerk.ask('restore', undo);
      await this.#parts.library.catchUp();
      trials.undone.next(undo.path);
      return false;
    });
    if (onTrial) await trials.end(false);
    return this.open(name);
  }

  /**
   * Uses another profile, on trial if it takes a control away. Following the game is never on trial: the player goes
   * off to play, and it leads only to profiles that they have already chosen.
   */
  tryProfile(name: string): Promise<void> {
    const { running, rescue, trials } = this.options;
    return this.#parts.library.turns.take(() => {
      if (name.toLowerCase() === AUTOMATIC) return rescue.use(name);
      return trials.run({ pin: this.#parts.chooser.pinned ?? AUTOMATIC }, async () => {
        const before = running.active;
        rescue.choose(name);
        return running.riskSince(before);
      });
    });
  }

  /** Does some work on the library as the files now stand. */
  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const { library } = this.#parts;
    return library.turns.take(() => library.catchUp().then(work));
  }

  #entry(name: string): Entry {
    const { library } = this.#parts;
    return library.get(findId(name, library.ids)) as Entry;
  }

  #file(path: string): Promise<{ text: string; revision: string; undo: Save | undefined }> {
    return this.#parts.clerk.ask('open', path, this.#saves.get(path) ?? []);
  }

  async #document(name: string): Promise<Document> {
    const { id, path, problems } = this.#entry(name);
    const { text, revision, undo } = await this.#file(path);
    return { id, path, revision, text, problems, canUndo: undo !== undefined };
  }

  async #save(name: string, text: string, revision: string): Promise<Document> {
    const { running, trials } = this.options;
    const entry = this.#entry(name);
    const { id, path } = entry;
    requireSmall(text);
    const save = await this.#parts.clerk.ask('save', path, text, revision);
    if (!save)
      throw new HttpError(
        409,
        'This profile has been changed elsewhere since you opened it. Copy your text, open it again, and redo your change.',
      );
    const earlier = this.#saves.get(path)?.filter(({ backup }) => backup !== save.backup) ?? [];
    this.#saves.set(path, [...earlier, save].slice(-SAVES_KEPT));
    await trials.run({ save }, async () => {
      const before = running.active;
      // The save is made, so it must go on trial even if not all of the library could be read.
      await this.#parts.notices.attempt(() => this.#parts.library.catchUp());
      // Compared after the fact, since the profile in use may only extend this one, or may now be another.
      const warnings = running.active?.problems.map(({ cause }) => `${cause}.`);
      // A fitted profile that this save has broken runs as it was, until it is fitted again to what is now saved.
      const awaitsFitting = running.active?.broken && isBuiltOn(running.active, entry);
      return awaitsFitting ? running.riskSince(entry, [], this.#entry(id)) : running.riskSince(before, warnings);
    });
    return this.#document(id);
  }
}
