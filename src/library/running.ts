import { Subject } from 'rxjs';
import { unpack } from '../profile/pack.js';
import { formatProblems } from '../profile/problems.js';
import { askForConsent } from '../router/consent.js';
import type { Router } from '../router/router.js';
import type { Chooser } from './chooser.js';
import type { Clerk } from './clerk.js';
import type { Entry } from './desk.js';
import type { Library } from './library.js';
import type { Notices } from './notices.js';

export interface Parts {
  readonly router: Router;
  readonly library: Library;
  readonly chooser: Chooser;
  readonly clerk: Clerk;
  readonly notices: Notices;
}

/** Keeps the chosen profile on the router, and tells the user what is wrong with any. */
export class Running {
  /** Fires just before a profile is loaded. */
  readonly loading = new Subject<void>();
  /** Fires each time that the choice has been made again. */
  readonly updated = new Subject<void>();
  active: Entry | undefined;
  #ignored: readonly string[] = [];

  constructor(readonly parts: Parts) {
    parts.library.changed.subscribe((entries) => {
      for (const entry of entries) this.#report(entry);
      this.#reportIgnored();
      this.update();
    });
  }

  /** Runs whichever profile should run now. With none to run, the present one carries on. */
  update(): void {
    const { router, library, chooser, clerk, notices } = this.parts;
    const [before, entry] = [this.active, chooser.choose(this.active)];
    this.active = entry;
    library.inUse = entry?.id;
    if (entry?.profile && entry.profile !== before?.profile) {
      const profile = unpack(entry.profile, clerk.language.drivers);
      this.loading.next();
      router.load(profile);
      const reloaded = entry.id === before?.id;
      notices.say({
        level: 'info',
        text: `${reloaded ? 'Reloaded' : 'Using'} the profile ${profile.name ?? entry.id}.`,
      });
      if (!reloaded) this.#report(entry);
      const wishes = router.consent.pending(profile);
      if (wishes.length > 0) notices.warn(askForConsent(wishes).replace('PROFILE', () => entry.path));
    }
    this.updated.next();
  }

  /** Why the change from `before` to the profile now in use could leave the player without their controls, if it could. */
  async riskSince(
    before: Entry | undefined,
    warnings: readonly string[] = [],
    after = this.active,
  ): Promise<string | undefined> {
    const [was, now] = [before?.profile, after?.profile];
    if (!was || !now || was === now) return undefined;
    return this.parts.clerk.ask('risk', was, now, warnings).catch(() => 'It could not be checked.');
  }

  /** Tells of profiles that are broken, other than the one in use, and of a default that has gone. */
  reportOthers(): void {
    const { library, chooser, notices } = this.parts;
    for (const entry of library.all()) if (entry.broken && entry !== this.active) this.#report(entry);
    this.#reportIgnored();
    const [{ ids }, { fallback }, inUse] = [library, chooser, this.active?.id];
    if (ids.includes(fallback) || inUse === undefined || (ids.length === 1 && ids[0] === inUse)) return;
    const instead = inUse === fallback ? 'its last good version' : inUse;
    notices.warn(
      `The default profile, ${fallback}, is not in the profile folder, so ${instead} is in use. Choose another on the dashboard, or with "inroad use NAME --default".`,
    );
  }

  #reportIgnored(): void {
    const { ignored } = this.parts.library;
    for (const text of ignored) if (!this.#ignored.includes(text)) this.parts.notices.warn(text);
    this.#ignored = ignored;
  }

  #report({ id, broken, problems, profile }: Entry): void {
    const [first] = problems.filter(({ severity }) => !broken || severity === 'error');
    if (!first) return;
    const detail = formatProblems(problems);
    const outcome = profile ? 'Its last good version is used instead' : 'It cannot be used';
    const text = broken
      ? `The profile ${id} has an error on line ${first.line}. ${outcome}; "inroad check" or the dashboard shows how to mend it.`
      : `The profile ${id} has warnings. "inroad check" or the dashboard shows them.`;
    this.parts.notices.say({ level: 'warn', text, detail, urgent: broken });
  }
}
