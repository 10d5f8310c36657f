import type { JSX } from 'preact';
import { titled } from '../../text/wording.js';
import { Gauges, Health, Presses } from '../devices/state.js';
import { GameTiles, ownGames } from '../games/games.js';
import type { Ready } from '../live.js';
import { Chips, Panel } from '../parts/controls.js';
import { Heading } from '../parts/heading.js';
import { Icon, Picture } from '../parts/icon.js';
import { DwellProgress, ScanHighlights } from '../parts/scan.js';
import { addressOf } from '../places.js';
import { kindOf } from '../words/devices.js';
import { forPage } from '../words/messages.js';
import { targetName } from '../words/names.js';

function Standing({ live }: { live: Ready }): JSX.Element {
  const { status, layout, held } = live;
  return (
    <>
      <dl>
        <dt>Held</dt>
        <dd data-shows="held">
          <Chips
            items={[...new Set(held.map((target) => layout.game?.keys[target] ?? targetName(target)))]}
            none="Nothing"
          />
        </dd>
        <dt>Layers</dt>
        <dd>
          <Chips items={status.layers.map(titled)} none="None" />
        </dd>
        <dt>Left on</dt>
        <dd>
          <Chips items={status.latches.map((label) => (/ /.test(label) ? label : targetName(label)))} none="Nothing" />
        </dd>
        {status.sendTo !== 'pc' && <dt>Sent to</dt>}
        {status.sendTo !== 'pc' && <dd>{titled(status.sendTo)}</dd>}
      </dl>
      <ScanHighlights live={live} />
      <DwellProgress live={live} />
    </>
  );
}

export function Home({ live }: { live: Ready }): JSX.Element {
  const { status } = live;
  const games = ownGames(status).filter(({ id }) => id !== status.default);
  const shown = status.devices.filter(({ role, state }) => role === 'input' || state !== 'connected');
  const warnings = status.notices.filter(
    ({ level, text }) => level === 'warn' && !status.devices.some(({ name }) => text.startsWith(`${name}: `)),
  );
  return (
    <>
      <Heading title="Ready to play">
        In use now: {titled(status.profiles.find(({ id }) => id === status.profile)?.name ?? 'nothing')}
      </Heading>
      {games.length > 0 && <GameTiles profiles={games.slice(0, 6)} status={status} />}
      <div class="row">
        <a
          class={games.length > 0 ? 'button' : 'button primary'}
          href={status.fresh ? addressOf('start') : addressOf('start', 'game')}
        >
          <Icon name="add" />
          {status.fresh ? 'Set up my controls' : 'Add a game'}
        </a>
      </div>
      <div class="columns">
        <div>
          {shown.map((device) => (
            <div key={device.role + device.name} class="panel" data-group>
              <h2 class="pictured">
                <Picture name={kindOf(device.type, device.role).icon} />
                {device.role === 'input' ? titled(device.name) : kindOf(device.type, device.role).name}
              </h2>
              <Health device={device} />
              {device.role === 'input' && <Gauges name={device.name} live={live} />}
            </div>
          ))}
        </div>
        <div>
          <Panel title="Right now">
            <Standing live={live} />
          </Panel>
          <Panel title="Recent presses">
            <Presses live={live} />
          </Panel>
          {warnings.length > 0 && (
            <Panel title="Messages">
              {warnings
                .slice(-4)
                .reverse()
                .map(({ time, text }) => (
                  <p key={time + text}>{forPage(text)}</p>
                ))}
            </Panel>
          )}
        </div>
      </div>
    </>
  );
}

/** For a small window beside the game. */
export function Compact({ live }: { live: Ready }): JSX.Element {
  return (
    <div class="panel">
      <Heading title={live.status.profiles.find(({ id }) => id === live.status.profile)?.name ?? 'Inroad'} />
      <Standing live={live} />
    </div>
  );
}
