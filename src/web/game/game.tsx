import type { JSX } from 'preact';
import { Outputs } from '../devices/devices.js';
import { EditingOf } from '../forms/editing.js';
import type { Ready } from '../live.js';
import { Heading } from '../parts/heading.js';
import { Cover } from '../parts/icon.js';
import { addressOf } from '../places.js';
import { Text } from '../text/text.js';
import { Jobs } from './jobs.js';
import { Followers } from './lights.js';
import { PlayButton } from './play.js';
import { Practice } from './practice.js';
import { Gaze } from './regions.js';
import { GameSettings, OverlaySettings } from './settings.js';

const TABS = {
  controls: 'Controls',
  practise: 'Practise',
  eyes: 'Eyes',
  overlay: 'Overlay',
  outputs: 'Lights and outputs',
  settings: 'Settings',
  text: 'Text',
};

export function Game({ live, id, tab = 'controls' }: { live: Ready; id: string; tab?: string }): JSX.Element {
  const profile = live.status.profiles.find((each) => each.id === id);
  if (!profile) return <Heading title="That game is not here" back={['games', 'My games']} />;
  const hasEyes =
    !profile.game || live.layout.inputs.some(({ controls }) => controls.some(({ kind }) => kind === 'point'));
  const views: Record<string, JSX.Element> = {
    practise: <Practice live={live} />,
    eyes: <Gaze live={live} />,
    overlay: <OverlaySettings />,
    outputs: (
      <>
        <Outputs live={live} />
        <Followers />
      </>
    ),
    settings: <GameSettings profile={profile} live={live} />,
  };
  return (
    <>
      <Heading
        title={profile.name}
        picture={<Cover name={profile.name} />}
        action={profile.game && id !== live.status.default && <PlayButton status={live.status} id={id} />}
      />
      <nav class="row tabs" aria-label="This game">
        {Object.entries(TABS).map(
          ([name, title]) =>
            (hasEyes || name !== 'eyes') && (
              <a key={name} href={addressOf('game', id, name)} aria-current={name === tab ? 'page' : undefined}>
                {title}
              </a>
            ),
        )}
      </nav>
      {tab === 'text' ? (
        <Text key={id} id={id} />
      ) : (
        <EditingOf key={id} id={id}>
          {Object.hasOwn(views, tab) ? views[tab] : <Jobs />}
        </EditingOf>
      )}
    </>
  );
}
