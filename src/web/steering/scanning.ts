import type { Scheme } from '../../service/steering/scheme.js';
import { beam, light, type Pilot } from './beam.js';
import { type Branch, pathTo, scopeOf, treeOfPage } from './tree.js';

// Group scanning: the player chooses a group, then a group within it, and so on down to one thing.

const MOST_IN_A_GROUP = 7;
const LEAST_STEP_MS = 1000;
/** Rounds before a timed scan leaves a group, or rests. */
const ROUNDS = 2;

type Choose = (element: HTMLElement) => void;

/** Where the player is in the tree of the page. */
class Walk {
  /** The groups that have been entered, the page first. */
  #path: Branch[] = [];
  #scope: Element | undefined;
  index = 0;

  constructor(
    private readonly most: number,
    private readonly choose: Choose,
  ) {
    this.restart();
  }

  get items(): readonly Branch[] {
    return this.#path.at(-1)?.children ?? [];
  }

  get inGroup(): boolean {
    return this.#path.length > 1;
  }

  restart(): void {
    [this.#path, this.#scope, this.index] = [[treeOfPage(this.most)], scopeOf(), 0];
  }

  /** Keeps the place if its group is still on the page, and says whether it has had to start again. */
  refresh(): boolean {
    const path = scopeOf() === this.#scope && pathTo(treeOfPage(this.most), this.#path.at(-1) as Branch);
    if (path) this.#path = path;
    else this.restart();
    return !path;
  }

  leave(): void {
    const left = this.inGroup ? this.#path.pop() : undefined;
    this.index = left ? this.items.indexOf(left) : 0;
  }

  /** The place after a group's last item is its way out. */
  select(index = this.index): void {
    const item = this.items[index];
    const [element] = item?.elements ?? [];
    if (!item || !element) this.leave();
    else if (item.children.length > 0) [this.#path, this.index] = [[...this.#path, item], 0];
    else {
      this.choose(element);
      if (!element.matches('[data-again]')) this.restart();
    }
  }

  step(by: number): void {
    const places = this.items.length + Number(this.inGroup);
    this.index = (this.index + by + places) % places;
  }

  show(): void {
    const item = this.items[this.index];
    light({ lit: (item ?? this.#path.at(-1))?.elements ?? [], back: !item });
  }
}

/** One switch: the frame moves on by itself. */
export function timedScan({ keys, pace }: Scheme, choose: Choose): Pilot {
  const walk = new Walk(MOST_IN_A_GROUP, choose);
  const every = Math.max(LEAST_STEP_MS, pace * 1.5);
  let timer: ReturnType<typeof setTimeout> | undefined;
  let rounds = 0;

  function wait(ms: number): void {
    clearTimeout(timer);
    timer = setTimeout(move, ms);
    walk.show();
  }
  function begin(): void {
    rounds = 0;
    wait(every * 1.5);
  }
  function stop(): void {
    clearTimeout(timer);
    timer = undefined;
  }
  function move(): void {
    walk.step(1);
    if (walk.index > 0 || ++rounds < ROUNDS) return wait(every);
    if (walk.inGroup) {
      walk.leave();
      return begin();
    }
    // It rests, so that the page can be read and scrolled in peace.
    stop();
    beam.set({ lit: [] });
  }

  begin();
  return {
    how: `Press ${keys[0]?.name} when the yellow frame is round what you want.`,
    key(_, down) {
      if (!down) return;
      if (timer) walk.select();
      begin();
    },
    changed: () => walk.refresh() && timer && begin(),
    stop,
  };
}

/** One control moves the frame and another chooses; or a short press moves it and a long one chooses. */
export function steppedScan({ keys, long }: Scheme, choose: Choose): Pilot {
  const walk = new Walk(MOST_IN_A_GROUP, choose);
  const [first, second, third] = keys.map(({ name }) => name);
  let held: ReturnType<typeof setTimeout> | undefined;
  function act(role: number): void {
    held = undefined;
    if (role === 1) walk.select();
    else walk.step(role === 0 ? 1 : -1);
    walk.show();
  }
  walk.show();
  return {
    how: second
      ? `${first} moves the yellow frame, and ${second} chooses.${third ? ` ${third} moves it back.` : ''}`
      : `Press ${first} to move the yellow frame, and hold it to choose.`,
    key(index, down) {
      if (second) return down ? act(index) : undefined;
      clearTimeout(held);
      if (down) held = setTimeout(() => act(1), long);
      else if (held) act(0);
    },
    changed: () => walk.refresh() && walk.show(),
    stop: () => clearTimeout(held),
  };
}

/** Several words or buttons: each group wears one of them, and the last goes back. */
export function directPick({ keys }: Scheme, choose: Choose): Pilot {
  const walk = new Walk(keys.length - 1, choose);
  function show(): void {
    if (walk.inGroup) walk.items[0]?.elements[0]?.scrollIntoView({ block: 'nearest' });
    beam.set({ lit: [], badges: walk.items.map(({ elements }, i) => ({ name: keys[i]?.name ?? '', elements })) });
  }
  show();
  return {
    how: `${keys[0]?.word ? 'Say' : 'Press'} what is written on the part that you want. ${keys.at(-1)?.name} goes back.`,
    key(index, down) {
      if (!down || (index >= walk.items.length && index < keys.length - 1)) return;
      walk.select(index);
      show();
    },
    changed: () => walk.refresh() && show(),
    stop() {},
  };
}
