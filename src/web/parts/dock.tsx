import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { call } from '../api.js';
import { refresh } from '../asking.js';
import type { Live } from '../live.js';
import { attempt, news } from '../news.js';
import { practise, signListeners } from '../steering/attend.js';
import { isSteering } from '../steering/pilot.js';
import { SteeringStrip } from '../steering/strip.js';
import { Typing } from '../steering/typing.js';
import { Store, useStore } from '../store.js';
import { forPage } from '../words/messages.js';
import { Button, useClock } from './controls.js';

async function endTrial(keep: boolean): Promise<string> {
  await call('/api/trial', { keep });
  refresh();
  return keep ? 'The change is kept.' : 'The change was undone.';
}

/** The page answers to the player's controls whatever they are bound to, so choosing Keep with them proves nothing. */
const proving = new Store(false);
/** The guide is making its first changes, which leave nothing to be locked out of. */
export const keepsByItself = new Store(false);

function Proof({ profile }: { profile: string }): null {
  useEffect(() => {
    const end = practise(profile);
    const proved = (signs: readonly string[]): void => {
      // Someone else may have chosen Pause on the page.
      if (signs.includes('router.pause')) return;
      proving.set(false);
      void attempt(() => endTrial(true));
    };
    signListeners.add(proved);
    return () => {
      signListeners.delete(proved);
      proving.set(false);
      end();
    };
  }, []);
  return null;
}

function Trial({ until, profile }: { until: number; profile: string }): JSX.Element {
  const left = Math.max(0, Math.round((until - useClock(true, 1000)) / 1000));
  const isProving = useStore(proving);
  return (
    <div class="bar trial" data-group>
      <p>
        <strong role="alert">
          {isProving
            ? 'Now use your controls as you would outside this page. Anything that they do keeps the change.'
            : 'Do your controls still work?'}
        </strong>{' '}
        Undoing in {left} s.
      </p>
      {isProving && <Proof profile={profile} />}
      <Button look="primary" work={async () => (isSteering() ? proving.set(true) : endTrial(true))}>
        Keep the change
      </Button>
      <Button work={() => endTrial(false)}>Undo it now</Button>
      <Button work={() => call('/api/trial/extend', {})}>More time</Button>
    </div>
  );
}

/** What must stay in view however the page is scrolled: news, a change on trial, and the player's own way around. */
export function Dock({ live: { trial, status } }: { live: Live }): JSX.Element {
  const told = useStore(news);
  const asked = !useStore(keepsByItself) && trial;
  const dock = useRef<HTMLElement>(null);
  useEffect(() => {
    // So that nothing is ever scrolled to behind it, or behind the header.
    const header = document.querySelector('header') as HTMLElement;
    const { style } = document.documentElement;
    const observer = new ResizeObserver(() => {
      style.setProperty('--dock', `${dock.current?.offsetHeight}px`);
      style.setProperty('--header', `${getComputedStyle(header).position === 'sticky' ? header.offsetHeight : 0}px`);
    });
    for (const each of [dock.current, header]) if (each) observer.observe(each);
    return () => observer.disconnect();
  }, []);
  // A change on trial is not yet saved for good, so the trial speaks for it.
  const shown = told && !(asked && told.undo) ? told : undefined;
  return (
    <aside class="dock" aria-label="Messages and steering" ref={dock}>
      <div role="status">
        {shown && (
          <div class={shown.failed ? 'bar failed' : 'bar'} data-group>
            <p>{forPage(shown.text)}</p>
            {shown.undo && <Button work={async () => shown.undo?.().then(() => 'That was undone.')}>Undo</Button>}
            <Button look="quiet" icon="cross" label="Close this message" onPress={() => news.set(undefined)} />
          </div>
        )}
      </div>
      {asked && <Trial until={asked.until} profile={status?.profile ?? ''} />}
      <Typing />
      <SteeringStrip />
    </aside>
  );
}
