import { type JSX, render } from 'preact';
import { useEffect } from 'preact/hooks';
import { signIn } from './api.js';
import { MyControls } from './devices/mine.js';
import { Game } from './game/game.js';
import { Games } from './games/games.js';
import { Import } from './games/import.js';
import { GameKeys } from './games/keys.js';
import { Guide } from './guide/guide.js';
import { Help } from './home/help.js';
import { Compact, Home } from './home/home.js';
import { connect, type Ready, shown } from './live.js';
import { Dock } from './parts/dock.js';
import { Banners, Header } from './parts/header.js';
import { Heading } from './parts/heading.js';
import { addressOf, place } from './places.js';
import { attend } from './steering/attend.js';
import { steer } from './steering/pilot.js';
import { Beams } from './steering/strip.js';
import { useStore } from './store.js';
import './styles/index.css';

/** The link in the header that each page lies under. */
const SECTIONS = new Map(
  Object.entries({
    games: ['games', 'game', 'import', 'new', 'keys', 'bind', 'text', 'card'],
    controls: ['controls', 'devices'],
    help: ['help'],
    none: ['start'],
  }).flatMap(([section, pages]) => pages.map((page) => [page, section])),
);

/** Addresses from earlier releases, which are tabs of the profile in use. */
const TABS = new Map(Object.entries({ bind: 'controls', text: 'text', card: 'practise' }));

function Page({
  live,
  parts: [page = '', first, second, third],
}: {
  live: Ready;
  parts: readonly string[];
}): JSX.Element {
  if (page === 'start') return <Guide live={live} step={first} subject={second} />;
  if (page === 'games') return <Games live={live} />;
  if (page === 'game') return <Game live={live} id={first ?? ''} tab={second} />;
  if (TABS.has(page)) return <Game live={live} id={live.status.profile ?? ''} tab={TABS.get(page)} />;
  if (page === 'import') return <Import live={live} />;
  if (page === 'new') return <GameKeys id={first ?? ''} fresh={{ name: second ?? '', process: third || undefined }} />;
  if (page === 'keys') return <GameKeys key={first} id={first ?? ''} />;
  if (page === 'controls' || page === 'devices') return <MyControls live={live} name={first} />;
  if (page === 'help') return <Help />;
  return page === 'compact' ? <Compact live={live} /> : <Home live={live} />;
}

function Dashboard(): JSX.Element {
  const [live, parts] = [useStore(shown), useStore(place)];
  const [page = ''] = parts;
  const isFirstRun = page === '' && live.status?.fresh === true;
  useEffect(() => void (isFirstRun && location.replace(addressOf('start'))), [isFirstRun]);
  return (
    <div class={page === 'compact' ? 'compact' : undefined}>
      <Header live={live} section={page === 'compact' ? undefined : (SECTIONS.get(page) ?? 'home')} />
      <main>
        <Banners live={live} />
        {live.status && live.layout && !isFirstRun ? (
          <Page live={live as Ready} parts={parts} />
        ) : (
          <Heading title="Welcome" />
        )}
      </main>
      <Dock live={live} />
      <Beams />
    </div>
  );
}

signIn().then(() => {
  place.set(location.hash ? place.value : []);
  connect();
  // The small window is watched during play, so it must never take the controls.
  if (location.hash !== '#compact') attend();
  steer();
  render(<Dashboard />, document.body);
});
