import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { HttpError } from '../drivers/transports/http.js';
import { writeAtomically } from '../platform/files.js';
import { applyEdits, type Edit } from '../profile/edit.js';
import { LIMITS } from '../profile/parse.js';
import { explain, type Problem } from '../profile/problems.js';
import { type Reading, readProfile, readProfileText } from '../profile/read.js';
import { decodeText, describeSize, UserError } from '../signals/text.js';
import { AUTOMATIC } from './chooser.js';
import { type Entry, findId } from './library.js';
import { lockoutRisk } from './lockout.js';
import { backupsOf, restoreProfile, saveProfile } from './saving.js';
import type { Service } from './service.js';

export interface Document {
  readonly id: string;
  readonly path: string;
  readonly text: string;
  /** Changes whenever the text does. A save must quote it. */
  readonly revision: string;
  readonly problems: readonly Problem[];
  readonly canUndo: boolean;
}

/** A change that is undone unless the player confirms it. */
export interface Trial {
  readonly reason: string;
  /** Milliseconds left. */
  readonly left: number;
}

/** Long enough to reach a button with one scanning switch. */
const TRIAL_MS = Number(process.env.INROAD_TRIAL_MS) || 60_000;

const revisionOf = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 16);

/** Changes profiles on the dashboard's behalf, without ever losing an edit or the player's controls. */
export class Editor {
  #trial: { reason: string; until: number; timer: NodeJS.Timeout; reverts: (() => void)[] } | undefined;
  /** What was last written here to each file. Undoing anything else would lose someone's edit. */
  readonly #written = new Map<string, string>();

  constructor(private readonly service: Service) {}

  get trial(): Trial | undefined {
    return (
      this.#trial && {
        reason: this.#trial.reason,
        left: Math.max(0, Math.round(this.#trial.until - performance.now())),
      }
    );
  }

  open(name: string): Document {
    const { id, path, problems } = this.#entry(name);
    const text = readProfileText(path);
    const canUndo = this.#written.get(path) === text && backupsOf(this.service.options.home, path).length > 0;
    return { id, path, text, revision: revisionOf(text), problems, canUndo };
  }

  check(name: string, text: string): readonly Problem[] {
    return this.#read(this.#entry(name).path, text).problems;
  }

  create(name: string, text: string): Document {
    const { source } = this.service.options;
    if (!('folder' in source)) throw new UserError('"inroad run" has one profile. Use "inroad start" to have several.');
    if (
      !/^[\p{L}\p{N}][\p{L}\p{M}\p{N} _'()-]{0,63}(?<! )$/u.test(name) ||
      /^(con|prn|aux|nul|com\d|lpt\d|auto)$/i.test(name)
    ) {
      throw new UserError('That cannot be the name of a profile. Use up to 64 letters, digits, spaces and hyphens.');
    }
    this.service.library.refresh();
    if (this.service.library.ids.some((id) => id.toLowerCase() === name.toLowerCase())) {
      throw new HttpError(409, `There is already a profile called ${name}. Choose another name.`);
    }
    const path = join(source.folder, `${name}.yaml`);
    this.#sound(path, text);
    writeAtomically(path, text);
    return this.open(name);
  }

  save(name: string, text: string, revision: string): Document {
    const { service } = this;
    const { id, path } = this.#entry(name);
    if (revisionOf(readProfileText(path)) !== revision) {
      throw new HttpError(
        409,
        'This profile has been changed elsewhere since you opened it. Copy your text, open it again, and redo your change.',
      );
    }
    this.#sound(path, text);
    const before = service.router.profile;
    saveProfile(service.options.home, path, text);
    this.#written.set(path, readProfileText(path));
    service.library.refresh();
    // Compared after the fact, since the profile in use may only extend this one, or may now be another.
    const after = service.router.profile;
    const warnings = service.active?.problems.map(({ cause }) => `${cause}.`) ?? [];
    const risk = before && after && before !== after ? lockoutRisk(before, after, warnings) : undefined;
    if (risk || this.#trial) this.#beginTrial(risk, () => this.#restore(id));
    return this.open(id);
  }

  edit(name: string, edits: readonly Edit[]): Document {
    const { text, revision } = this.open(name);
    return this.save(name, applyEdits(text, edits), revision);
  }

  undo(name: string): Document {
    if (this.#trial) this.endTrial(false);
    else this.#restore(name);
    return this.open(name);
  }

  /** Uses another profile, on trial if it takes a control away. */
  tryProfile(name: string): void {
    const { service } = this;
    const [before, pinned] = [service.router.profile, service.chooser.pinned];
    service.use(name);
    const after = service.router.profile;
    const risk = before && after && before !== after ? lockoutRisk(before, after, []) : undefined;
    if (risk) this.#beginTrial(risk, () => service.use(pinned ?? AUTOMATIC));
  }

  endTrial(keep: boolean): void {
    const trial = this.#trial;
    if (!trial) return;
    clearTimeout(trial.timer);
    this.#trial = undefined;
    for (const revert of keep ? [] : trial.reverts.reverse()) this.service.attempt(revert);
    this.service.notify({ level: 'info', text: keep ? 'The change was kept.' : 'The change was undone.' });
  }

  /** A change that was never confirmed does not outlast the service. */
  close(): void {
    this.endTrial(false);
  }

  #beginTrial(reason: string | undefined, revert: () => void): void {
    const earlier = this.#trial;
    clearTimeout(earlier?.timer);
    const timer = setTimeout(() => this.endTrial(false), TRIAL_MS);
    this.#trial = {
      reason: reason ?? earlier?.reason ?? '',
      until: performance.now() + TRIAL_MS,
      timer,
      reverts: [...(earlier?.reverts ?? []), revert],
    };
    this.service.changes.next();
  }

  #restore(name: string): void {
    const { path } = this.#entry(name);
    if (!this.open(name).canUndo) {
      throw new HttpError(
        409,
        'There is no save of this page to undo, or the file has been changed elsewhere since. Earlier versions are in the backups folder.',
      );
    }
    restoreProfile(this.service.options.home, path);
    this.#written.set(path, readProfileText(path));
    this.service.library.refresh();
  }

  #entry(name: string): Entry {
    const { library } = this.service;
    library.refresh();
    return library.get(findId(name, library.ids)) as Entry;
  }

  #read(path: string, text: string): Reading {
    if (Buffer.byteLength(text) > LIMITS.bytes)
      throw new HttpError(413, `A profile may be up to ${describeSize(LIMITS.bytes)}. Shorten it.`);
    const plain = decodeText(Buffer.from(text));
    return readProfile(path, this.service.library.options.language, (file) =>
      file === path ? plain : readProfileText(file),
    );
  }

  #sound(path: string, text: string): void {
    const error = this.#read(path, text).problems.find(({ severity }) => severity === 'error');
    if (error) throw new UserError(`Nothing was saved. Line ${error.line}: ${explain(error)}`);
  }
}
