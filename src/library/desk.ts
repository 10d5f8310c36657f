import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { canResume } from '../engine/reach.js';
import { removeFile, writeAtomically } from '../platform/files.js';
import { packageFile } from '../platform/package.js';
import { shortHash } from '../platform/stored-file.js';
import { applyEdits, type Edit } from '../profile/edit.js';
import type { Language } from '../profile/language.js';
import { allActions } from '../profile/model.js';
import { type Packed, pack, unpack } from '../profile/pack.js';
import { explain, type Problem } from '../profile/problems.js';
import { readProfile, readProfileText } from '../profile/read.js';
import { entryOf } from '../profile/tree.js';
import { decodeText, UserError } from '../text/text.js';
import { fittedTo } from './fitted-to.js';
import { knownGames, type Listed } from './games.js';
import { LastGood } from './last-good.js';
import { lockoutRisk } from './lockout.js';
import { idOf, ignoredFiles, listProfiles } from './profile-folder.js';
import { brokenLinks } from './profile-links.js';
import { keepCopy, restoreProfile, revisionOf, type Save, saveProfile } from './saving.js';
import { foldersOf } from './watch.js';

/** A folder of profiles, or one file. */
export type Source = { readonly folder: string } | { readonly file: string };

/** A hash of each file that was read, by path. It is empty for one that could not be. */
export type Stamps = Readonly<Record<string, string>>;

export interface Entry {
  /** The file's name without `.yaml`. */
  readonly id: string;
  readonly path: string;
  /** What runs: the file as it is, or its last good version if that is broken. */
  readonly profile: Packed | undefined;
  readonly broken: boolean;
  readonly problems: readonly Problem[];
  /** It names other profiles, so its problems depend on which there are. */
  readonly leadsOn: boolean;
  /** The path of the profile that it extends. */
  readonly parent?: string;
  /** The path of the player's own profile, if it was fitted to that. */
  readonly fittedTo?: string;
  /** It is a starter, as it came with Inroad. */
  readonly starter?: boolean;
  readonly stamps: Stamps;
  /** Where a save of it would show. */
  readonly folders: readonly string[];
}

export interface Listing {
  /** By id. */
  readonly paths: ReadonlyMap<string, string>;
  /** What to say of the files that look like profiles but are not used. */
  readonly ignored: readonly string[];
}

export interface Preview {
  readonly errors: readonly string[];
  readonly cautions: readonly string[];
}

const NO_PAUSE = 'This takes away your only way to pause Inroad. Give Pause to another control first.';

function stampOf(path: string): string {
  try {
    return shortHash(readProfileText(path));
  } catch {
    return '';
  }
}

/**
 * All the work on profiles' files. It is slow, so once presses are being routed the clerk's process does it. It keeps
 * nothing between calls but warnings, and all that goes in or out can be copied between processes.
 */
export class Desk {
  readonly #lastGood: LastGood;
  readonly #warnings: string[] = [];

  constructor(
    private readonly home: string,
    private readonly source: Source,
    private readonly language: Language,
  ) {
    this.#lastGood = new LastGood(home, (text) => this.#warnings.push(text));
  }

  /** What has gone wrong with Inroad's own files since the last call. */
  warnings(): string[] {
    return this.#warnings.splice(0);
  }

  list(): Listing {
    const ignored = 'folder' in this.source ? ignoredFiles(this.source.folder).map(({ text }) => text) : [];
    return { paths: this.#paths(), ignored };
  }

  /** Lists the profiles, and says which of those known have been saved since. Keeps the text of any that has gone. */
  survey(known: readonly Pick<Entry, 'id' | 'path' | 'stamps'>[]): Listing & { readonly saved: readonly string[] } {
    const listing = this.list();
    const now = new Map(
      [...new Set(known.flatMap(({ stamps }) => Object.keys(stamps)))].map((file) => [file, stampOf(file)]),
    );
    for (const { id, path } of known) if (listing.paths.get(id) !== path) this.#lastGood.keepDeleted(path);
    const saved = known.filter(
      ({ id, path, stamps }) =>
        listing.paths.get(id) !== path || Object.entries(stamps).some(([file, stamp]) => now.get(file) !== stamp),
    );
    return { ...listing, saved: saved.map(({ id }) => id) };
  }

  /** With `recalls`, a broken profile is given the version that last worked. */
  read(id: string, path: string, recalls: boolean): Entry {
    const texts = new Map<string, string | undefined>();
    const reading = readProfile(path, this.language, (file, onDoubt) => {
      texts.set(file, undefined);
      const text = readProfileText(file, onDoubt);
      texts.set(file, text);
      return text;
    });
    const { profile, problems, files, tree } = reading;
    if (profile) this.#lastGood.remember(path, texts);
    const usable = profile ?? (recalls ? this.#lastGood.recall(path, this.language) : undefined);
    const leadsOn = profile !== undefined && allActions(profile).some(({ kind }) => kind === 'profile');
    return {
      id,
      path,
      broken: !profile,
      problems: [...problems, ...(leadsOn ? brokenLinks(profile, this.#paths()) : [])],
      leadsOn,
      parent: entryOf(tree, 'extends') && files[1],
      fittedTo: fittedTo(reading),
      starter: stampOf(packageFile('profiles', `${id}.yaml`)) === shortHash(texts.get(path) ?? '?'),
      stamps: Object.fromEntries([...texts].map(([file, text]) => [file, text === undefined ? '' : shortHash(text)])),
      folders: foldersOf(texts.keys()),
      profile: usable && pack(usable),
    };
  }

  /** The last good version of a profile that was in the folder. */
  recall(id: string): Entry | undefined {
    if (!('folder' in this.source)) return undefined;
    for (const ending of ['yaml', 'yml']) {
      const path = join(this.source.folder, `${id}.${ending}`);
      const profile = this.#lastGood.recall(path, this.language);
      if (profile)
        return {
          id,
          path,
          profile: pack(profile),
          broken: false,
          problems: [],
          leadsOn: false,
          stamps: {},
          folders: [],
        };
    }
    return undefined;
  }

  /** Moves the last good versions of deleted profiles, other than this one's, to the backups. */
  retire(spared: string): void {
    if ('folder' in this.source)
      this.#lastGood.retire(this.source.folder, this.#paths().values(), (path) => idOf(path) === spared);
  }

  /** `undo` is the last of `saves` that the file is still as it left it. */
  open(path: string, saves: readonly Save[]): { text: string; revision: string; undo: Save | undefined } {
    const revision = revisionOf(path);
    const last = saves.findLast(({ backup }) => existsSync(backup));
    return { revision, text: readProfileText(path), undo: last?.revision === revision ? last : undefined };
  }

  /** The problems that the file would have with this text. */
  check(path: string, text: string): readonly Problem[] {
    const plain = decodeText(Buffer.from(text));
    return readProfile(path, this.language, (file) => (file === path ? plain : readProfileText(file))).problems;
  }

  games(): readonly Listed[] {
    return knownGames(this.language).games;
  }

  edit(text: string, edits: readonly Edit[]): string {
    return applyEdits(text, edits);
  }

  /** What these edits would do wrong. Problems that the file already has are left out. */
  preview(path: string, edits: readonly Edit[]): Preview {
    const text = applyEdits(readProfileText(path), edits);
    const before = readProfile(path, this.language);
    const after = readProfile(path, this.language, (file) => (file === path ? text : readProfileText(file)));
    const known = new Set(before.problems.map(explain));
    const said = (wanted: Problem['severity']): string[] =>
      after.problems.filter(({ severity }) => severity === wanted).map(explain);
    const losesPause = before.profile && after.profile && canResume(before.profile) && !canResume(after.profile);
    const cautions = said('warning').filter((each) => !known.has(each));
    return { errors: said('error'), cautions: losesPause ? [NO_PAUSE, ...cautions] : cautions };
  }

  create(path: string, text: string): void {
    this.#requireSound(path, text);
    writeAtomically(path, text);
  }

  /** Its text is kept among the backups. */
  remove(path: string): void {
    keepCopy(this.home, path, 'deleted', readProfileText(path));
    removeFile(path);
  }

  /** Saves nothing, and gives nothing, if the file is no longer at this revision. */
  save(path: string, text: string, revision: string): Save | undefined {
    if (revisionOf(path) !== revision) return undefined;
    this.#requireSound(path, text);
    return saveProfile(this.home, path, text);
  }

  restore(save: Save): string | undefined {
    return restoreProfile(save);
  }

  risk(before: Packed, after: Packed, warnings: readonly string[]): string | undefined {
    return lockoutRisk(unpack(before, this.language.drivers), unpack(after, this.language.drivers), warnings);
  }

  #paths(): Map<string, string> {
    const { source } = this;
    return 'file' in source ? new Map([[idOf(source.file), source.file]]) : listProfiles(source.folder);
  }

  #requireSound(path: string, text: string): void {
    const error = this.check(path, text).find(({ severity }) => severity === 'error');
    if (error) throw new UserError(`Nothing was saved. Line ${error.line}: ${explain(error)}`);
  }
}
