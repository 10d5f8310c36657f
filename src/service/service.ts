import {
  BehaviorSubject,
  distinctUntilChanged,
  map,
  merge,
  of,
  Subject,
  type Subscription,
  startWith,
  switchMap,
} from 'rxjs';
import type { Effect, Highlight } from '../engine/effects.js';
import { readSent } from '../engine/sent.js';
import { Chooser } from '../library/chooser.js';
import { Clerk } from '../library/clerk.js';
import { LastGood } from '../library/last-good.js';
import { Library, type LibraryOptions } from '../library/library.js';
import { Notices } from '../library/notices.js';
import { PadToGame } from '../library/pad-to-game.js';
import { Rescue } from '../library/rescue.js';
import { Running } from '../library/running.js';
import { Trials } from '../library/trials.js';
import { carryConsentOver } from '../library/upgrade.js';
import { FolderWatcher } from '../library/watch.js';
import type { Desktop, Program } from '../platform/desktop.js';
import { ALLOWED_FILE } from '../router/consent.js';
import type { HealthChange } from '../router/devices.js';
import type { HeldRecord } from '../router/guardian/held-record.js';
import type { Catalogue } from '../router/plugins/catalogue.js';
import { Router } from '../router/router.js';
import { Offers } from './offers.js';
import { Scout } from './scout.js';

export interface ServiceOptions extends Pick<LibraryOptions, 'source' | 'remembers'> {
  readonly home: string;
  readonly catalogue: Catalogue;
  readonly desktop: Desktop;
  readonly dryRun?: boolean;
  readonly record?: HeldRecord;
}

/** Joins the router to the library and the desktop, and knows how things stand. */
export class Service {
  readonly notices = new Notices();
  readonly router: Router;
  readonly library: Library;
  readonly chooser: Chooser;
  readonly running: Running;
  readonly rescue: Rescue;
  readonly trials: Trials;
  readonly padToGame: PadToGame;
  readonly scout: Scout;
  readonly offers: Offers;
  /** Fires when anything in the status may have changed, other than what is held. */
  readonly changes = new Subject<void>();
  /** Fires when the user asks the service to end. */
  readonly quit = new Subject<void>();

  layers: readonly string[] = [];
  latches: readonly string[] = [];
  sendTo = 'pc';
  /** The player's controls are working the dashboard. */
  readonly steered = new BehaviorSubject(false);
  readonly scans = new Map<string, Highlight>();

  readonly #clerk: Clerk;
  readonly #allowances: FolderWatcher;

  constructor(readonly options: ServiceOptions) {
    const { home, source, remembers, catalogue, dryRun, record } = options;
    const { notices } = this;
    const isFolder = 'folder' in source;
    const clerk = new Clerk(home, source, catalogue);
    this.#clerk = clerk;
    this.router = new Router({ home, dryRun, record, keepVirtual: isFolder });
    this.library = new Library({ clerk, notices, source, remembers });
    this.chooser = new Chooser(this.library, isFolder ? home : undefined);
    this.running = new Running({ router: this.router, library: this.library, chooser: this.chooser, clerk, notices });
    this.rescue = new Rescue(this.running);
    this.trials = new Trials(this.running.parts, this.rescue, home);
    this.padToGame = new PadToGame(this.running.parts);
    this.scout = new Scout(home, catalogue);
    this.offers = new Offers(this.running.parts, this.scout, home);
    this.#allowances = new FolderWatcher(
      (name) => name === ALLOWED_FILE,
      () => this.reconsider(),
    );
    this.#allowances.watch([home]);
    merge(notices.said, this.running.updated, this.trials.changes, this.offers.changes).subscribe(() =>
      this.changes.next(),
    );
    // Games that were fitted to a change must not outlast it.
    this.trials.undone.subscribe((path) => path === this.chooser.mine?.path && void this.offers.refit());
    this.running.loading.subscribe(() => this.scans.clear());
    this.router.warnings.subscribe(notices.warn);
    this.router.devices.changes.subscribe((change) => this.#healthChanged(change));
    this.router.notes.subscribe((effects) => {
      for (const effect of effects) if (effect.kind !== 'output') this.#note(effect);
    });
  }

  /** Mends and upgrades the stored files, and says what it found. Call it before `start`. */
  async reviewStored(): Promise<void> {
    const { consent } = this.router;
    const lastGood = new LastGood(this.options.home, this.notices.warn);
    const found = [this.chooser.settings?.mend(), consent.file.mend()];
    found.push(await carryConsentOver(lastGood, consent, this.#clerk.language));
    for (const text of found) if (text) this.notices.warn(text);
  }

  /** Runs the first profile. From here on, nothing slow is done on this thread. */
  start(): void {
    this.running.update();
    this.library.settle(this.chooser.fallback);
  }

  /** Switches with the program in front. Where that must be polled, it is only while there is a game to look for. */
  followGames(): Subscription {
    const { foreground, polls } = this.options.desktop;
    return this.library.changed
      .pipe(
        startWith([]),
        map(() => !polls || this.offers.canFit || this.library.all().some(({ profile }) => profile?.match)),
        distinctUntilChanged(),
        switchMap((wanted) => (wanted ? foreground : of([]))),
      )
      .subscribe((programs) => this.#inFront(programs));
  }

  #inFront(programs: readonly Program[]): void {
    const was = this.chooser.programs.find(({ elevated }) => elevated);
    const elevated = programs.find((program) => program.elevated);
    this.padToGame.noteFront(programs);
    this.rescue.followGame(() => {
      this.chooser.programs = programs;
      this.running.update();
    });
    void this.offers.noteFront(programs);
    if (elevated && elevated.process !== was?.process) {
      const text = `${elevated.process} runs as administrator, so Windows stops Inroad's keys and pointer while it is in front. Leave it another way. To prevent this, use "inroad autostart on --admin".`;
      this.notices.warn(text);
    }
  }

  /**
   * Pins a profile, or with `auto` follows the game again, and resolves once that is on disk. Rejects with a UserError.
   * It waits for the library only if the profile is not yet known to be usable.
   */
  async use(name: string, asDefault = false): Promise<void> {
    try {
      this.rescue.use(name, asDefault);
    } catch {
      await this.library.refresh();
      this.rescue.use(name, asDefault);
    }
    await this.chooser.settings?.written;
  }

  /** Works a control of a `virtual` input, with a value as a timeline writes it. Throws a UserError. */
  send(name: string, value: string): void {
    const { input, event } = readSent(this.router.profile, name, value);
    this.router.input(input, event);
  }

  /** Reads again what the user has allowed. */
  reconsider(): void {
    const { consent } = this.router;
    consent.reload();
    if (consent.file.trouble) this.notices.warn(consent.file.trouble);
    this.router.reopen();
    this.changes.next();
  }

  async stop(): Promise<void> {
    this.rescue.close();
    this.trials.close();
    this.library.close();
    this.#allowances.close();
    this.offers.close();
    this.scout.close();
    this.#clerk.close();
    await Promise.all([this.router.stop(), this.chooser.settings?.written, this.trials.file.written]);
  }

  #healthChanged({ spec, health, before }: HealthChange): void {
    // A camera loses and finds the player all day long.
    if (health.state === before.state && (health.away || before.away)) return this.changes.next();
    const well = health.state === 'connected' || health.state === 'connecting';
    const urgent = !well && (before.state === 'connected' || health.state === 'failed');
    this.notices.say({ level: well ? 'info' : 'warn', text: `${spec.name}: ${health.message}`, urgent });
  }

  #note(effect: Effect): void {
    if (effect.kind === 'layers') this.layers = effect.active;
    else if (effect.kind === 'latches') this.latches = effect.labels;
    else if (effect.kind === 'send_to') this.sendTo = effect.output;
    else if (effect.kind === 'scan') this.#highlight(effect.scan, effect.highlight);
    else if (this.chooser.practised && effect.kind !== 'paused') return;
    else if (effect.kind === 'use') queueMicrotask(() => this.notices.attempt(() => this.use(effect.profile)));
    else if (effect.kind === 'game_reads_pad') void this.notices.announce(() => this.padToGame.toggleInFront());
    else if (effect.kind !== 'paused') return;
    this.changes.next();
  }

  #highlight(scan: string, highlight: Highlight | undefined): void {
    if (highlight) this.scans.set(scan, highlight);
    else this.scans.delete(scan);
    if (!highlight || !this.router.profile?.scans.get(scan)?.speak) return;
    const voice = [...this.router.devices.open.values()].find(({ spec }) => spec.driver.type === 'speech');
    // A voice that cannot speak says so through its health.
    voice?.port.act('say', highlight.labels[highlight.path.at(-1) ?? 0], new AbortController().signal).catch(() => {});
  }
}
