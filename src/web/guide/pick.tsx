import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Listed } from '../../library/games.js';
import type { Here } from '../../service/setup/shelf.js';
import { useAnswer } from '../asking.js';
import { fitGame } from '../changes.js';
import { Sheet } from '../forms/draft.js';
import type { Ready } from '../live.js';
import { attempt } from '../news.js';
import { Button, More, Row, TextBox, Tile, Waiting } from '../parts/controls.js';
import { Cover } from '../parts/icon.js';
import { addressOf, go } from '../places.js';
import { Store } from '../store.js';

const SPEEDS = { turns: 'Games that wait for you', steady: 'Forgiving games', fast: 'Fast games' };

/** What fitting had to say of the last game. */
export const advice = new Store<{ readonly game: string; readonly lines: readonly string[] } | undefined>(undefined);

const hintOf = ({ genre, online }: Listed): string =>
  [genre, online && 'its online rules may forbid Inroad'].filter(Boolean).join(' · ');

export function Pick({ live: { status } }: { live: Ready }): JSX.Element {
  const { value: games, error } = useAnswer<readonly Listed[]>('/api/games');
  const found = useAnswer<readonly Here[]>('/api/here');
  const [speed, setSpeed] = useState('turns');
  const [words, setWords] = useState('');
  const [fitting, setFitting] = useState<string>();
  const [unknown, setUnknown] = useState<Pick<Here, 'name' | 'process'>>();
  // Nothing is shown until all is known, or the games would move from under a look or a frame.
  const here = found.error ? [] : found.value;
  if (!games || !here) return <Waiting error={error} />;
  if (fitting)
    return <Waiting text={`Fitting ${fitting} to your controls, and checking that you can do everything in it…`} />;

  function choose(game: string, name: string): void {
    setFitting(name);
    const has = status.profiles.some(({ id }) => id === game);
    // One that the player has changed is left as it is, and shown.
    const fitted = fitGame(game).catch((fault: unknown) => (has ? [] : Promise.reject(fault)));
    void attempt(async () => {
      advice.set({ game, lines: (await fitted.finally(() => setFitting(undefined))).slice(1) });
      go('start', 'play', game);
    });
  }
  if (unknown)
    return (
      <Sheet title={`What is ${unknown.name || 'your game'} most like?`} onClose={() => setUnknown(undefined)}>
        <div class="tiles" data-group>
          {games.map(
            ({ id, name, template }) =>
              template &&
              id !== 'desktop' && (
                <Tile
                  key={id}
                  picture={<Cover name={name} />}
                  title={name}
                  href={addressOf('new', id, unknown.name, unknown.process ?? '')}
                />
              ),
          )}
        </div>
        <Row>
          <Button onPress={() => setUnknown(undefined)}>Back</Button>
        </Row>
      </Sheet>
    );
  const sought = words.trim().toLowerCase();
  const shown = games.filter(
    (game) =>
      !game.template &&
      (sought ? `${game.name} ${game.genre}`.toLowerCase().includes(sought) : (game.speed ?? 'steady') === speed),
  );
  const tileOf = (each: Here): JSX.Element => (
    <Tile
      key={`${each.name} ${each.process}`}
      picture={<Cover name={each.name} />}
      title={each.name}
      hint={each.process ? 'Running now' : each.app ? 'In Steam' : 'Installed'}
      onPress={() => (each.game ? choose(each.game, each.name) : setUnknown(each))}
    />
  );
  const [known, strangers] = [here.filter(({ game }) => game), here.filter(({ game }) => !game)];
  return (
    <>
      {known.length > 0 && (
        <div data-group>
          <h2>On this computer</h2>
          <div class="tiles">{known.map(tileOf)}</div>
        </div>
      )}
      <h2>Games that Inroad knows</h2>
      <div class="row tabs" data-group>
        {Object.entries(SPEEDS).map(([value, label]) => (
          <Button
            key={value}
            pressed={!sought && value === speed}
            onPress={() => {
              setWords('');
              setSpeed(value);
            }}
          >
            {label}
          </Button>
        ))}
      </div>
      <div class="tiles" data-group>
        {shown.map((game) => (
          <Tile
            key={game.id}
            picture={<Cover name={game.name} />}
            title={game.name}
            hint={hintOf(game)}
            onPress={() => choose(game.id, game.name)}
          />
        ))}
      </div>
      {sought && shown.length === 0 && <p class="muted">Inroad does not know that one yet.</p>}
      <TextBox label="Search by name" value={words} onChange={setWords} />
      <div data-group class="form">
        {strangers.length > 0 && (
          <More title="Other games and programs on this computer">
            <div class="tiles">{strangers.map(tileOf)}</div>
          </More>
        )}
        <Row>
          <Button icon="add" onPress={() => setUnknown({ name: words.trim() })}>
            My game is not here
          </Button>
        </Row>
      </div>
    </>
  );
}
