import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { EditingOf } from '../forms/editing.js';
import { PlayButton } from '../game/play.js';
import { Practice } from '../game/practice.js';
import type { Ready } from '../live.js';
import { keepsByItself } from '../parts/dock.js';
import { Heading } from '../parts/heading.js';
import { addressOf } from '../places.js';
import { useStore } from '../store.js';
import { forPage } from '../words/messages.js';
import { Choose } from './choose.js';
import { advice, Pick } from './pick.js';
import { Try } from './try.js';

const STEPS = { choose: 'Your controls', try: 'Try them', game: 'Your game', play: 'Play' };

function Play({ live, id }: { live: Ready; id: string }): JSX.Element {
  const told = useStore(advice);
  return (
    <EditingOf id={id}>
      {told?.game === id && told.lines.length > 0 && (
        <div class="panel">
          <ul class="advice">
            {told.lines.map((line) => (
              <li key={line}>{forPage(line)}</li>
            ))}
          </ul>
        </div>
      )}
      <Practice live={live}>
        <PlayButton status={live.status} id={id} />
        <a class="button" href={addressOf('game', id)}>
          Change something
        </a>
      </Practice>
    </EditingOf>
  );
}

/** From nothing to a game, in four steps. `subject` is the input to try, or the game to play. */
export function Guide({
  live,
  step = 'choose',
  subject = '',
}: {
  live: Ready;
  step?: string;
  subject?: string;
}): JSX.Element {
  const isOver = step === 'game' || step === 'play';
  useEffect(() => () => keepsByItself.set(false), [isOver]);
  const game = live.status.profiles.find(({ id }) => id === subject)?.name ?? 'Your game';
  const titles: Record<string, string> = { try: 'Try it', game: 'Pick a game', play: `${game} is ready` };
  return (
    <>
      <ol class="steps" aria-label="Steps">
        {Object.entries(STEPS).map(([name, title]) => (
          <li key={name} aria-current={name === step ? 'step' : undefined}>
            {title}
          </li>
        ))}
      </ol>
      <Heading title={Object.hasOwn(titles, step) ? (titles[step] ?? '') : 'What can you use?'} />
      {step === 'game' && <Pick live={live} />}
      {step === 'play' && <Play live={live} id={subject} />}
      {step === 'try' && (
        <EditingOf id={live.status.mine}>
          <Try key={subject} live={live} name={subject} />
        </EditingOf>
      )}
      {!isOver && step !== 'try' && <Choose live={live} />}
    </>
  );
}
