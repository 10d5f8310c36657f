import type { JSX } from 'preact';
import { call } from '../api.js';
import { fitGame } from '../changes.js';
import type { Live } from '../live.js';
import { addressOf, go } from '../places.js';
import { Button } from './controls.js';
import { Icon, type IconName } from './icon.js';

const STATES = {
  running: ['tick', 'On'],
  paused: ['pause', 'Paused'],
  attention: ['warning', 'Needs a look'],
  offline: ['stop', 'Not connected'],
} as const;

const PAGES: readonly (readonly [string, string, IconName])[] = [
  ['home', 'Home', 'home'],
  ['games', 'My games', 'play'],
  ['controls', 'My controls', 'pad'],
  ['help', 'Help', 'help'],
];

/** `section` is the page that is current. A compact window has none, and no links. */
export function Header({ live: { status, link }, section }: { live: Live; section?: string }): JSX.Element {
  const state = link === 'open' && status ? status.state : 'offline';
  const [icon, words] = STATES[state];
  return (
    <header>
      <span class="brand">
        <Icon name="play" />
        Inroad
      </span>
      {section !== undefined && (
        <nav aria-label="Pages">
          {PAGES.map(([name, title, picture]) => (
            <a key={name} href={addressOf(name)} aria-current={name === section ? 'page' : undefined}>
              <Icon name={picture} />
              {title}
            </a>
          ))}
        </nav>
      )}
      <div class="tools" data-tools>
        <span role="status" class="row">
          {status?.senses.map((sense) => (
            <span key={sense} class="badge sensing">
              {sense === 'camera' ? 'Camera' : 'Microphone'} on
            </span>
          ))}
          <span class={`badge ${state}`}>
            <Icon name={icon} /> {words}
          </span>
        </span>
        <Button work={() => call('/api/pause', { paused: !status?.paused })}>
          {status?.paused ? 'Resume' : 'Pause'}
        </Button>
        <Button look="danger" work={() => call('/api/release', {})}>
          Let go of all
        </Button>
      </div>
    </header>
  );
}

export function Banners({ live: { status, link } }: { live: Live }): JSX.Element {
  const wishes = status?.wishes ?? [];
  const { offer } = status ?? {};
  const broken = status?.profiles.find(({ id, broken }) => id === status.profile && broken);
  return (
    <div class="banners">
      <div role="alert">
        {link === 'lost' && (
          <p class="banner">
            Inroad is not answering. This page carries on by itself once Inroad has been started again.
          </p>
        )}
        {link === 'refused' && (
          <p class="banner">This page has no key to Inroad. Open it from Inroad’s icon, beside the clock.</p>
        )}
        {broken && (
          <p class="banner">
            {broken.name} has a mistake in it, so the last version that worked is in use.
            <a class="button" href={addressOf('game', broken.id, 'text')}>
              Show me
            </a>
          </p>
        )}
      </div>
      {offer && (
        <div class="banner" data-group>
          <p role="status">Inroad can fit {offer.name} to your controls.</p>
          <Button look="primary" work={() => fitGame(offer.game).then(() => go('start', 'play', offer.game))}>
            Fit it
          </Button>
          <Button work={() => call('/api/decline', {})}>Not now</Button>
        </div>
      )}
      {wishes.length > 0 && (
        <div class="banner" data-group>
          <p>These controls want to {wishes.join(', and to ')}. Allow that only if you trust whoever set them up.</p>
          <Button work={() => call('/api/allow', { wishes })}>Allow</Button>
        </div>
      )}
    </div>
  );
}
