import type { JSX } from 'preact';
import type { Here } from '../../service/setup/shelf.js';
import type { Status } from '../../service/status-shape.js';
import { call } from '../api.js';
import { news } from '../news.js';
import { Button } from '../parts/controls.js';
import { left } from '../steering/attend.js';

/** A game may show no window for this long, and must not be started twice. */
const STARTING_MS = 20_000;
const TAKES_OVER = 'Your controls change by themselves when it is in front.';

const startedAt = new Map<string, number>();

/** Starts a game if Inroad can, and otherwise gives the player their controls back to reach it with. */
export function PlayButton({ status, id }: { status: Status; id: string }): JSX.Element {
  const { name = '', game, programs = [] } = status.profiles.find((each) => each.id === id) ?? {};

  async function play(): Promise<string | undefined> {
    // A game that nothing chooses by itself is used from now on.
    if (programs.length === 0 || status.pinned)
      await call('/api/use', { profile: programs.length === 0 ? id : 'auto' });
    const here = await call<readonly Here[]>('/api/here');
    const { app, launcher, process } = here.find((each) => each.game && each.name === game) ?? {};
    if (!app && !launcher) {
      left.set(true);
      startedAt.delete(id);
      return process
        ? `${name} is running. Go to it with “Other window”. ${TAKES_OVER}`
        : `Inroad has not found ${name} on this computer, so start it yourself. ${TAKES_OVER}`;
    }
    if (Date.now() - (startedAt.get(id) ?? 0) > STARTING_MS) {
      await call('/api/play', { app, launcher });
      startedAt.set(id, Date.now());
    }
    // The message is of no use once the game has come to the front.
    if (!document.hasFocus()) return undefined;
    addEventListener('blur', () => news.set(undefined), { once: true });
    return `${name} is starting. If it does not come to the front, choose Play again.`;
  }
  return (
    <Button look="primary" icon="play" work={play}>
      Play
    </Button>
  );
}
