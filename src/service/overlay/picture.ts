import type { Crosshair, Effect } from '../../engine/effects.js';
import { MENUS } from '../../fitting/naming.js';
import type { Banner, Chip, Countdown, View } from '../../overlay/view.js';
import { type ActionSpec, allActions, type OverlaySettings, type Profile } from '../../profile/model.js';
import { memo } from '../../signals/memo.js';
import { titled } from '../../text/wording.js';
import type { Service } from '../service.js';
import { Gaze, usesGaze } from './gaze.js';
import { bindingsIn, morseMenu, pageMenu, pagesOf, reminder, scanMenu, scansIn } from './menus.js';
import { wordsOfLabel } from './wording.js';

const USUAL: OverlaySettings = { place: 'bottom', monitor: 'primary', size: 1, opacity: 0.9, contrast: 'normal' };
const NOTED = ['scan', 'layers', 'latches', 'paused', 'send_to', 'cancelled'];

export const watchesGaze = memo(({ layers }: Profile) => layers.some(({ bindings }) => bindings.some(usesGaze)));

/** Whether a profile cannot be played without watching, so that the overlay must be ready before it is needed. */
export const mustBeFollowed = memo(
  (profile: Profile) =>
    profile.scans.size + pagesOf(profile).size > 0 ||
    watchesGaze(profile) ||
    allActions(profile).some(({ kind }) => kind === 'morse' || kind === 'crosshair'),
);

type Engine = Pick<Service, 'layers' | 'latches' | 'scans' | 'sendTo'>;

/** A stepped level, which the engine calls `gamepad.rt=0.4`. */
function levelIn(label: string): string | undefined {
  const [, name, value] = /^(?:gamepad\.)?([^=\s]+)=(-?[\d.]+)$/.exec(label) ?? [];
  return name && `${titled(name.replace('.', ' '))} ${Math.round(Number(value) * 100)}%`;
}

/** What one loaded profile is doing, as far as it is shown. */
export class Picture {
  readonly #gaze = new Gaze();
  readonly #highlightedAt = new Map<string, number>();
  #crosshair: Crosshair | undefined;
  #morse: { readonly code: string; readonly codes: ReadonlyMap<string, ActionSpec> } | undefined;

  constructor(
    readonly profile: Profile,
    private readonly engine: Engine,
  ) {
    this.#gaze.bindings = watchesGaze(profile) ? bindingsIn(profile, []) : [];
  }

  /** Says whether anything that is shown may have changed. It is on the path of a press, so it only takes note. */
  note(effect: Effect, now: number): boolean {
    if (effect.kind === 'scan') this.#highlightedAt.set(effect.scan, now);
    else if (effect.kind === 'crosshair') this.#crosshair = effect.at;
    else if (effect.kind === 'morse')
      this.#morse = effect.code === undefined ? undefined : { ...effect, code: effect.code };
    else if (effect.kind === 'value' || effect.kind === 'dwell') return this.#gaze.note(effect, now);
    else return NOTED.includes(effect.kind);
    return true;
  }

  /** `isNew`: these controls have only just taken over. */
  view(
    now: number,
    more: { paused: boolean; isNew?: boolean; heard?: string; banner?: Banner; card?: View['card'] },
  ): View {
    const { profile } = this;
    const { layers, latches, scans, sendTo } = this.engine;
    const bindings = bindingsIn(profile, layers);
    const since = (start: number, ms: number): Countdown => ({ ms, spent: now - start });
    this.#gaze.bindings = watchesGaze(profile) ? bindings : [];
    const scanMenus = scansIn(profile, bindings).map((scan) =>
      scanMenu(profile, scan, scans.get(scan.name), (ms) => since(this.#highlightedAt.get(scan.name) ?? now, ms)),
    );
    const mayBeLost = more.isNew || more.paused || layers.includes(MENUS.layer);
    const page = this.#morse
      ? morseMenu(this.#morse.code, this.#morse.codes)
      : scanMenus.length === 0
        ? (pageMenu(profile, layers) ?? (mayBeLost ? reminder(profile, layers) : undefined))
        : undefined;
    const chips = (kind: Chip['kind'], texts: readonly string[]): Chip[] =>
      [...new Set(texts)].map((text) => ({ kind, text }));
    const ofLayer = (label: string): boolean => label.split('+').every((part) => part.startsWith('layer.'));
    const { look } = this.#gaze;
    const aiming = this.#crosshair?.sweeping !== undefined;
    return {
      settings: {
        ...USUAL,
        place: profile.game?.overlay ?? USUAL.place,
        ...(typeof profile.overlay === 'object' && profile.overlay),
      },
      // While the crosshair sweeps, presses are its own, and the whole screen must be seen.
      menus: aiming ? [] : [...scanMenus, ...(page ? [page] : [])],
      chips: [
        ...chips('paused', more.paused ? ['Paused'] : []),
        ...chips('layer', sendTo === profile.sendTo ? [] : [sendTo === 'pc' ? 'This computer' : titled(sendTo)]),
        ...chips('layer', layers.filter((name) => !pagesOf(profile).has(name)).map(titled)),
        ...chips(
          'latch',
          latches.filter((label) => !ofLayer(label)).map((label) => levelIn(label) ?? wordsOfLabel(profile, label)),
        ),
        ...chips('heard', more.heard ? [more.heard] : []),
      ],
      keys: this.#gaze.keys(layers),
      ring: look && { x: look.x, y: look.y, countdown: since(look.since, look.ms) },
      crosshair: this.#crosshair,
      banner: more.banner,
      card: more.card,
    };
  }
}
