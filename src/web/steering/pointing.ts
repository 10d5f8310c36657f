import type { Scheme } from '../../service/steering/scheme.js';
import { beam, light, type Pilot } from './beam.js';
import { lookedAt, neighbour, onPage } from './places.js';
import { scopeOf, treeOfPage } from './tree.js';

// For controls that go straight to one thing: a stick, and the eyes.

const LEAST_DWELL_MS = 900;

type Choose = (element: HTMLElement) => void;

const everything = (): readonly HTMLElement[] => treeOfPage(Number.POSITIVE_INFINITY).elements;

/** With no button, resting on something chooses it. */
export function stickPilot({ keys, stick, pace }: Scheme, choose: Choose): Pilot {
  const dwell = keys.length === 0 ? Math.max(2500, pace * 4) : undefined;
  let [here] = everything();
  let scope = scopeOf();
  /** Until the player moves it, the frame stays on the first thing, as a page fills in. */
  let moved = false;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const show = (filling?: number): void => light({ lit: here ? [here] : [], dwell: filling });

  function move(way: string, wait: number): void {
    const all = everything();
    const next = here && neighbour(here, way, all);
    if (!next && (way === 'up' || way === 'down')) scrollBy(0, (way === 'up' ? -innerHeight : innerHeight) / 3);
    moved = true;
    here = next ?? here ?? all[0];
    if (next) show();
    timer = setTimeout(() => move(way, Math.max(250, pace / 2)), wait);
  }
  function select(): void {
    moved = !here?.matches('a');
    if (here) choose(here);
    show();
  }

  show();
  return {
    how: `Move the yellow frame with “${stick}”. ${dwell ? 'Rest on something to choose it.' : `Choose with ${keys[0]?.name}.`}`,
    key: (_, down) => down && select(),
    way(way) {
      clearTimeout(timer);
      if (way) return move(way, Math.max(600, pace * 1.5));
      if (!dwell) return;
      show(dwell);
      timer = setTimeout(select, dwell);
    },
    changed() {
      const all = everything();
      if (here && (moved ? all.includes(here) : here === all[0]) && scope === scopeOf()) return;
      clearTimeout(timer);
      [here, scope, moved] = [all[0], scopeOf(), false];
      show();
    },
    stop: () => clearTimeout(timer),
  };
}

/** With a button, that chooses what is looked at. Otherwise a steady look does. */
export function gazePilot({ keys, pace }: Scheme, choose: Choose): Pilot {
  const dwell = keys.length === 0 ? Math.max(LEAST_DWELL_MS, pace * 2) : undefined;
  let all = everything();
  let here: HTMLElement | undefined;
  /** Where the last choice was made. Whatever appears there is not chosen until the eyes have moved on. */
  let spent: DOMRect | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function select(): void {
    if (!here) return;
    const again = here.matches('[data-again]');
    spent = again ? undefined : here.getBoundingClientRect();
    choose(here);
    look(undefined);
  }
  function look(target: HTMLElement | undefined): void {
    if (target === here) return;
    clearTimeout(timer);
    here = target;
    beam.set({ lit: here ? [here] : [], dwell });
    if (here && dwell) timer = setTimeout(select, dwell);
  }

  return {
    how: dwell
      ? 'Keep looking at something to choose it.'
      : `Look at something, and use ${keys[0]?.name} to choose it.`,
    key: (_, down) => down && select(),
    gaze(point) {
      if (!point) return look(undefined);
      const [x, y] = onPage(point);
      const stays =
        dwell && spent && x > spent.left - 30 && x < spent.right + 30 && y > spent.top - 30 && y < spent.bottom + 30;
      if (!stays) spent = undefined;
      look(stays ? undefined : lookedAt(x, y, all));
    },
    changed() {
      all = everything();
      if (here && !all.includes(here)) look(undefined);
    },
    stop: () => clearTimeout(timer),
  };
}
