import { asyncScheduler, distinctUntilChanged, map, type Subscription, startWith, throttleTime } from 'rxjs';
import type { PadToGame } from '../library/pad-to-game.js';
import { AUTOMATIC, profilesFolder } from '../library/profile-folder.js';
import type { TrayView } from '../platform/desktop.js';
import type { Service } from './service.js';
import { statusOf } from './status.js';
import type { Status } from './status-shape.js';

const USE = 'use:';
const OWN_PAD = 'own-pad:';
const FIT = 'fit:';
const REDRAW_MS = 200;

function trayView(
  { state, paused, profile, profiles, pinned, devices, offer, senses }: Status,
  padToGame: PadToGame,
): TrayView {
  const game = devices.some(({ type, role }) => type === 'gamepad' && role === 'input') && padToGame.lastInFront;
  const name = profiles.find(({ id }) => id === profile)?.name ?? 'no profile';
  const trouble = devices.find((device) => device.state !== 'connected');
  const note = {
    running: '',
    paused: ' (paused)',
    attention: trouble ? ` (${trouble.name}: ${trouble.state})` : ' (needs attention)',
  }[state];
  const choices = profiles.map(({ id, name: label, broken }) => ({
    id: USE + id,
    label: label + (broken ? ' (has errors)' : ''),
    checked: id === profile,
  }));
  const sensing = senses.length > 0 ? `. The ${senses.join(' and the ')} ${senses.length > 1 ? 'are' : 'is'} on` : '';
  return {
    state,
    sensing: senses.length > 0,
    tooltip: `Inroad: ${name}${note}${sensing}`,
    primary: 'dashboard',
    menu: [
      { id: 'dashboard', label: 'Open the dashboard' },
      {
        label: 'Profiles',
        items: [{ id: USE + AUTOMATIC, label: 'Follow the game', checked: pinned === null }, 'separator', ...choices],
      },
      ...(offer ? [{ id: FIT + offer.game, label: `Fit ${offer.name} to my controls` }] : []),
      ...(game ? [{ id: OWN_PAD + game, label: `${game} reads the pad itself`, checked: padToGame.isOn(game) }] : []),
      'separator',
      { id: 'pause', label: 'Pause', checked: paused },
      { id: 'release', label: 'Let go of all' },
      'separator',
      { id: 'folder', label: 'Open the profile folder' },
      { id: 'quit', label: 'Quit' },
    ],
  };
}

/** Shows the icon and its menu while subscribed. */
export function showTray(service: Service, dashboard: () => string): Subscription {
  const { router, options, padToGame, notices } = service;
  const { desktop, home } = options;
  const views = service.changes.pipe(
    // Trailing only, so that drawing is never part of a press.
    throttleTime(REDRAW_MS, asyncScheduler, { leading: false, trailing: true }),
    startWith(undefined),
    map(() => trayView(statusOf(service), padToGame)),
    distinctUntilChanged((a, b) => JSON.stringify(a) === JSON.stringify(b)),
  );
  const choices: Record<string, () => void> = {
    dashboard: () => desktop.open(dashboard()),
    pause: () => service.rescue.pause(!router.paused.value),
    release: () => router.tell({ kind: 'release_all' }),
    folder: () => desktop.open(profilesFolder(home)),
    quit: () => service.quit.next(),
  };
  return desktop.tray(views).subscribe((id) => {
    const game = id.startsWith(OWN_PAD) && id.slice(OWN_PAD.length);
    if (game) void notices.announce(() => padToGame.set(game, !padToGame.isOn(game)));
    else if (id.startsWith(FIT))
      void notices.announce(async () => (await service.offers.fit(id.slice(FIT.length))).advice.slice(0, 2).join(' '));
    else void notices.attempt(() => (id.startsWith(USE) ? service.use(id.slice(USE.length)) : choices[id]?.()));
  });
}
