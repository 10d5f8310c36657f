import { Subscription } from 'rxjs';
import type { Effect } from '../../engine/effects.js';
import { findId } from '../../library/profile-folder.js';
import type { Profile } from '../../profile/model.js';
import { PC } from '../../profile/targets.js';
import type { Service } from '../service.js';
import { type Nudge, nudgeReader } from './nudges.js';
import { type Assignment, assign, type Scheme } from './scheme.js';
import { signsOf } from './signs.js';

/** What a page asks for. With `practise`, `profile` is the one to run, or else the one in use. */
export interface Wish {
  readonly attend: 'steer' | 'practise' | 'off';
  readonly profile?: string;
}

export type Attended =
  | { readonly type: 'scheme'; readonly scheme: Scheme | null }
  | ({ readonly type: 'nudge' } & Nudge)
  /** What would have reached the game. */
  | { readonly type: 'practised'; readonly signs: readonly string[] };

type Page = (message: Attended) => void;

/** A page that stops asking has hung or been put to sleep, and must not keep the player's controls. */
const LEASE_MS = 3000;
/** A look or a moving pointer is passed on no more often. */
const FOLLOW_MS = 30;

/** Gives the player's controls to the dashboard while it is in front: to work it with, or to practise a profile. */
export class Attention {
  #page: Page | undefined;
  #wish: Wish = { attend: 'off' };
  #held = Subscription.EMPTY;
  #lease: NodeJS.Timeout | undefined;

  constructor(private readonly service: Service) {}

  /** The page must ask again every second. The last page to ask has the controls. */
  ask(page: Page, wish: Wish): void {
    if (wish.attend === 'off' && page !== this.#page) return;
    clearTimeout(this.#lease);
    if (wish.attend !== 'off') this.#lease = setTimeout(() => this.ask(page, { attend: 'off' }), LEASE_MS);
    if (page === this.#page && wish.attend === this.#wish.attend && wish.profile === this.#wish.profile) return;
    this.#held.unsubscribe();
    this.#page = wish.attend === 'off' ? undefined : page;
    this.#wish = wish;
    if (wish.attend === 'steer') this.#held = this.#steer(page);
    else if (wish.attend === 'practise') this.#held = this.#practise(page, wish.profile);
  }

  close(): void {
    if (this.#page) this.ask(this.#page, { attend: 'off' });
  }

  #steer(page: Page): Subscription {
    const { service } = this;
    const { router } = service;
    let assignment: Assignment | undefined;
    const isWorking = (input: string): boolean => {
      const { state, away } = router.devices.open.get(`in:${input}`)?.port.health ?? {};
      return state === 'connected' && !away;
    };
    // Keys that go to another computer are not for a window that happens to be in front on this one.
    const choose = (profile: Profile): Assignment | undefined =>
      profile.sendTo === PC && service.sendTo === PC ? assign(profile, isWorking) : undefined;
    const borrow = (profile: Profile): Assignment | undefined => {
      assignment = choose(profile);
      service.steered.next(assignment !== undefined);
      page({ type: 'scheme', scheme: assignment?.scheme ?? null });
      return assignment;
    };
    const idsOf = (each: Assignment | undefined): string =>
      JSON.stringify([each?.controls.map(({ id }) => id), each?.inputs]);
    let lent = false;
    const review = (): void => {
      if (router.profile && idsOf(choose(router.profile)) !== idsOf(assignment)) {
        lent = true;
        router.lend(borrow);
      }
      service.rescue.noteSteering(assignment !== undefined);
    };
    const read = nudgeReader();
    let lookedAt = 0;
    const pass = (effect: Effect): void => {
      const nudge = assignment && read(effect, assignment);
      if (!nudge) return;
      if ('gaze' in nudge && nudge.gaze) {
        if (performance.now() - lookedAt < FOLLOW_MS) return;
        lookedAt = performance.now();
      }
      page({ type: 'nudge', ...nudge });
    };
    const held = new Subscription(() => {
      service.steered.next(false);
      if (lent) router.lend(undefined);
      service.rescue.noteSteering(false);
      page({ type: 'scheme', scheme: null });
    });
    held.add(router.effects.subscribe((effects) => effects.forEach(pass)));
    // After whatever changed has been dealt with, since lending cancels everything.
    held.add(service.changes.subscribe(() => queueMicrotask(() => held.closed || review())));
    review();
    return held;
  }

  #practise(page: Page, name: string | undefined): Subscription {
    const { router, chooser, running, library } = this.service;
    const id = name === undefined ? running.active?.id : findId(name, library.ids);
    let wasPaused = router.paused.value;
    const told = new Map<string, number>();
    router.mute(true);
    router.tell({ kind: 'pause', paused: false });
    chooser.practised = id;
    running.update();
    const held = router.effects.subscribe((effects) => {
      const now = performance.now();
      const signs = effects.flatMap(signsOf).filter((sign) => now - (told.get(sign) ?? 0) >= FOLLOW_MS);
      for (const sign of signs) told.set(sign, now);
      if (signs.length > 0) page({ type: 'practised', signs });
    });
    // A pause that is practised ends with the practice, and one that is asked for does not.
    held.add(
      this.service.rescue.asked.subscribe((paused) => {
        wasPaused = paused;
      }),
    );
    held.add(() => {
      chooser.practised = undefined;
      running.update();
      router.mute(false);
      router.tell({ kind: 'pause', paused: wasPaused });
    });
    return held;
  }
}
