import type { JSX } from 'preact';
import type { ProfileStatus, Status } from '../../service/status-shape.js';
import { call } from '../api.js';
import type { Ready } from '../live.js';
import { Button, More, Tile } from '../parts/controls.js';
import { Heading } from '../parts/heading.js';
import { Cover, Icon } from '../parts/icon.js';
import { addressOf } from '../places.js';

function noteOn({ id, broken, programs }: ProfileStatus, status: Status): string {
  if (broken) return 'Has a mistake in it';
  if (id === status.pinned) return 'In use everywhere, for now';
  if (id === status.default) return 'Used outside games';
  return programs.length > 0 ? 'Used when the game is in front' : 'Used only when you choose it';
}

export function GameTiles({ profiles, status }: { profiles: readonly ProfileStatus[]; status: Status }): JSX.Element {
  return (
    <div class="tiles" data-group>
      {profiles.map((profile) => (
        <Tile
          key={profile.id}
          href={addressOf('game', profile.id)}
          picture={<Cover name={profile.name} />}
          title={profile.name}
          hint={noteOn(profile, status)}
        />
      ))}
    </div>
  );
}

/** Those that the player has made or uses. The one that only lists their devices is under My controls. */
export const ownGames = (status: Status): ProfileStatus[] =>
  status.profiles.filter(
    ({ id, starter }) => id === status.default || id === status.pinned || (!starter && id !== status.mine),
  );

export function Games({ live: { status } }: { live: Ready }): JSX.Element {
  const own = ownGames(status);
  const others = status.profiles.filter((each) => !own.includes(each));
  return (
    <>
      <Heading title="My games">Inroad changes your controls by itself when one of these comes to the front.</Heading>
      {status.pinned !== null && (
        <div class="banner">
          <p>One set of controls is in use everywhere, so games do not change it.</p>
          <Button work={() => call('/api/use', { profile: 'auto', trial: true })}>Follow the game</Button>
        </div>
      )}
      <GameTiles profiles={own} status={status} />
      <div class="row" data-group>
        <a class="button primary" href={addressOf('start', 'game')}>
          <Icon name="add" />
          Add a game
        </a>
        <a class="button" href={addressOf('import')}>
          Import a shared one
        </a>
      </div>
      {others.length > 0 && (
        <More title="Ready-made examples">
          <GameTiles profiles={others} status={status} />
        </More>
      )}
    </>
  );
}
