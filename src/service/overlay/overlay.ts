import { Subscription } from 'rxjs';
import type { Effect, Output } from '../../engine/effects.js';
import { MENUS, MENUS_TIP } from '../../fitting/naming.js';
import { type Banner, isBlank, type View } from '../../overlay/view.js';
import type { Profile } from '../../profile/model.js';
import { BUILT_IN_TARGETS } from '../../profile/targets.js';
import { messageOf } from '../../signals/health.js';
import { titled } from '../../text/wording.js';
import type { Service } from '../service.js';
import { Answer, PRESSES } from './answer.js';
import { rowsByAction, rowsByControl } from './card.js';
import { Link } from './link.js';
import { mustBeFollowed, Picture, watchesGaze } from './picture.js';

const SHOWN_MS = {
  heard: 1500,
  profile: 2500,
  controls: 20_000,
  offer: 45_000,
  rest: Number(process.env.INROAD_LINGER_MS) || 30_000,
};
/** Time to notice a message, and then to read it slowly. */
const readingMs = (text: string): number => 6000 + 70 * text.length;
const COVERED =
  'This game has the whole screen to itself, which can hide Inroad’s overlay. In its display settings, choose borderless or windowed.';

/** The card is in the way once the player is playing again. A light or a latched turn is not their doing. */
const isPlay = ({ name, event }: Output): boolean =>
  BUILT_IN_TARGETS.has(name) && event.kind === 'button' && event.down;

/** Decides what the overlay shows, and when its process runs at all. */
export class Overlay {
  readonly #link = new Link({
    view: () => this.#view(),
    covered: () => this.#covered(),
    failed: (reason) =>
      this.service.notices.say({
        level: 'warn',
        text: `Nothing can be shown above your game. ${reason} The dashboard’s Compact window shows scans too.`,
      }),
  });
  readonly #subscription = new Subscription();
  readonly #timers = new Map<string, NodeJS.Timeout>();
  readonly #toldCovered = new Set<string | undefined>();
  /** When each profile first took over. */
  readonly #firstUsed = new Map<string | undefined, number>();
  #picture: Picture | undefined;
  #profileId: string | undefined;
  #hidden = false;
  #isNew = false;
  #watching = false;
  /** It has been blank for long enough to stop. */
  #resting = false;
  #heard: string | undefined;
  #banner: Banner | undefined;
  /** The banner that named the last profile, which the next one replaces. */
  #greeting: Banner | undefined;
  #card: View['card'];
  #offer: { readonly game: string; readonly name: string; readonly answer: Answer } | undefined;
  #offered: string | undefined;

  constructor(private readonly service: Service) {
    const { router, notices, running, offers } = service;
    this.#subscription.add(router.effects.subscribe((effects) => this.#happened(effects)));
    this.#subscription.add(running.updated.subscribe(() => this.#loaded()));
    this.#subscription.add(service.steered.subscribe(() => this.#remind()));
    this.#subscription.add(offers.changes.subscribe(() => this.#offering()));
    this.#subscription.add(
      notices.said.subscribe(
        ({ level, text, urgent }) => urgent && this.#announce(level === 'warn' ? 'warning' : 'news', text),
      ),
    );
    this.#subscription.add(
      router.heard.subscribe(({ spec, event }) => {
        const isWord =
          event.kind === 'pulse' &&
          !spec.driver.private &&
          !router.profile?.inputs.get(spec.name)?.controls.get(event.control)?.notch;
        if (!isWord || !this.#link.running) return;
        this.#heard = event.control.replaceAll('_', ' ');
        this.#lapse('heard', SHOWN_MS.heard, () => (this.#heard = undefined));
      }),
    );
    this.#loaded();
    const early = notices.recent.findLast(({ level, urgent }) => urgent && level === 'warn');
    if (early) this.#announce('warning', early.text);
  }

  close(): void {
    this.#subscription.unsubscribe();
    for (const timer of this.#timers.values()) clearTimeout(timer);
    this.#link.close();
  }

  /** Shows how things are now, and again after `end` has run in `ms`. */
  #lapse(name: string, ms: number, end: () => unknown): void {
    clearTimeout(this.#timers.get(name));
    const lapsed = (): void => {
      this.#timers.delete(name);
      end();
      this.#link.update();
    };
    this.#timers.set(name, setTimeout(lapsed, ms).unref());
    this.#link.update();
  }

  #announce(kind: Banner['kind'], text: string, ms = readingMs(text)): void {
    this.#banner = { kind, text };
    this.#lapse('banner', ms, () => (this.#banner = undefined));
  }

  #loaded(): void {
    const { router, running } = this.service;
    const { profile } = router;
    if (!profile || profile === this.#picture?.profile) return;
    const changed = this.#profileId !== undefined && running.active?.id !== this.#profileId;
    [this.#picture, this.#profileId, this.#card] = [new Picture(profile, this.service), running.active?.id, undefined];
    if (changed) this.#hidden = false;
    if (changed) this.#remind();
    const isFree = !this.#banner || this.#banner === this.#greeting;
    if (changed && isFree && (this.#link.running || mustBeFollowed(profile))) this.#greet(profile);
    this.#watchDetails();
    this.#link.retry();
  }

  #remind(): void {
    this.#isNew = true;
    this.#lapse('controls', SHOWN_MS.controls, () => (this.#isNew = false));
  }

  /** A game opens at its title screen, where the controls for playing it are no use. */
  #greet(profile: Profile): void {
    const name = profile.name ?? this.#profileId ?? '';
    const hasMenus = profile.game && profile.player && profile.layers.some((layer) => layer.name === MENUS.layer);
    const since = this.#firstUsed.get(this.#profileId) ?? performance.now();
    this.#firstUsed.set(this.#profileId, since);
    // A game that is starting may come to the front several times.
    if (hasMenus && performance.now() - since < SHOWN_MS.controls) this.#announce('news', `${name}. ${MENUS_TIP}`);
    else this.#announce('news', name, SHOWN_MS.profile);
    this.#greeting = this.#banner;
  }

  #happened(effects: readonly Effect[]): void {
    let now: number | undefined;
    for (const effect of effects) {
      if (effect.kind === 'output') {
        if (this.#card && isPlay(effect)) this.#toggle('card');
        continue;
      }
      now ??= performance.now();
      if (effect.kind === 'overlay') this.#toggle(effect.part);
      else if (effect.kind === 'press') this.#pressed(effect.control, now);
      else if (this.#picture?.note(effect, now)) this.#link.update();
    }
  }

  #toggle(part: 'all' | 'card'): void {
    const profile = this.#picture?.profile;
    const opening = part === 'card' && !this.#card && profile;
    this.#hidden = part === 'all' && !this.#hidden;
    this.#card = undefined;
    if (opening) void this.#openCard(profile).catch((error: unknown) => this.#announce('warning', messageOf(error)));
    this.#link.update();
  }

  async #openCard(profile: Profile): Promise<void> {
    const { scout, running, layers } = this.service;
    const title = profile.name ?? titled(this.#profileId ?? '');
    const packed = profile.game && profile.player && running.active?.profile;
    const first = { title, rows: packed ? [{ label: 'One moment', steps: '' }] : rowsByControl(profile, layers) };
    this.#card = first;
    const card = packed && (await scout.card(packed));
    if (!card || this.#card !== first) return;
    this.#card = { title, rows: rowsByAction(profile, card) };
    this.#link.update();
  }

  #offering(): void {
    const { current } = this.service.offers;
    if (current?.game === this.#offered) return;
    this.#offered = current?.game;
    this.#offer = current && { ...current, answer: new Answer(this.#picture?.profile.player?.pace ?? 0) };
    this.#watchDetails();
    this.#lapse('offer', SHOWN_MS.offer, () => {
      this.#offer = undefined;
      this.#watchDetails();
    });
  }

  #pressed(control: string, now: number): void {
    const [offer, { offers, notices }] = [this.#offer, this.service];
    // An offer that cannot be seen must not be taken up by chance.
    if (!offer || !this.#link.running || this.service.steered.value) return;
    offer.answer.press(control, now);
    this.#lapse('answer', offer.answer.restMs, () => {
      if (offer.answer.rested() && this.#offer === offer)
        void notices.announce(async () => (await offers.fit(offer.game)).advice.slice(0, 2).join(' '));
    });
  }

  /** The engine's finer notes cost a little on each press, so they are asked for only while they are shown. */
  #watchDetails(): void {
    const profile = this.#picture?.profile;
    const wanted =
      profile !== undefined && profile.overlay !== false && (watchesGaze(profile) || this.#offer !== undefined);
    this.service.router.watchers += Number(wanted) - Number(this.#watching);
    this.#watching = wanted;
  }

  #covered(): void {
    const game = this.service.chooser.programs[0]?.process;
    if (this.#toldCovered.has(game) || !this.#picture || !mustBeFollowed(this.#picture.profile)) return;
    this.#toldCovered.add(game);
    this.service.notices.warn(COVERED);
  }

  #view(): View | undefined {
    const [picture, offer] = [this.#picture, this.#offer];
    if (!picture || picture.profile.overlay === false) return undefined;
    if (this.service.steered.value)
      return { ...picture.view(performance.now(), { paused: false }), menus: [], keys: [], chips: [] };
    const asking: Banner | undefined = offer && {
      kind: 'news',
      text: `Fit ${offer.name} to your controls? For yes, use any one control five times, and then rest. For no, just play.`,
      steps: [offer.answer.count, PRESSES],
    };
    const banner = this.#banner?.kind === 'warning' ? this.#banner : (asking ?? this.#banner);
    const whole = picture.view(performance.now(), {
      paused: this.service.router.paused.value,
      isNew: this.#isNew,
      heard: this.#heard,
      banner,
      card: this.#card,
    });
    // Hiding is for seeing the game, and not for missing what has gone wrong.
    const chips = whole.chips.filter(({ kind }) => kind === 'paused');
    const view = this.#hidden ? { settings: whole.settings, menus: [], keys: [], chips, banner } : whole;
    if (!isBlank(view) || mustBeFollowed(picture.profile)) {
      clearTimeout(this.#timers.get('rest'));
      this.#timers.delete('rest');
      this.#resting = false;
      return view;
    }
    // It stays a while after it has gone blank, since one latch is soon followed by another.
    if (!this.#link.running || this.#resting) return undefined;
    if (!this.#timers.has('rest')) this.#lapse('rest', SHOWN_MS.rest, () => (this.#resting = true));
    return view;
  }
}
