import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Button } from '../parts/controls.js';
import { useStore } from '../store.js';
import { left, scheme } from './attend.js';
import { beam } from './beam.js';
import { pilot } from './pilot.js';
import { boxAround } from './places.js';
import { TARGET } from './tree.js';

const MARGIN = 6;

function frameOf(elements: readonly HTMLElement[]): Record<string, string> {
  const { left: x, top, width, height } = boxAround(elements);
  return {
    left: `${x - MARGIN}px`,
    top: `${top - MARGIN}px`,
    width: `${width + 2 * MARGIN}px`,
    height: `${height + 2 * MARGIN}px`,
  };
}

const homeOf = (element: HTMLElement | undefined): Element | null | undefined =>
  element?.closest('header, main, aside');

function groupedBy(elements: readonly HTMLElement[], keyOf: (element: HTMLElement) => unknown): HTMLElement[][] {
  const keys = elements.map(keyOf);
  return [...new Set(keys)].map((key) => elements.filter((_, i) => keys[i] === key));
}

/** What gets a frame of its own: a group's parts in the header or the dock, and its rows if one frame would take in others. */
function piecesOf(elements: readonly HTMLElement[]): HTMLElement[][] {
  const present = elements.filter(({ isConnected }) => isConnected);
  return groupedBy(present, homeOf).flatMap((piece) => {
    const { left: from, right: to, top, bottom } = boxAround(piece);
    const strays = [...(homeOf(piece[0])?.querySelectorAll<HTMLElement>(TARGET) ?? [])].some((other) => {
      const { x, y, width, height } = other.getBoundingClientRect();
      const [across, down] = [x + width / 2, y + height / 2];
      return !piece.includes(other) && across > from && across < to && down > top && down < bottom;
    });
    return strays ? groupedBy(piece, (element) => Math.round(element.getBoundingClientRect().top)) : [piece];
  });
}

/** The yellow frame, and the badges. */
export function Beams(): JSX.Element {
  const now = useStore(beam);
  const [, redraw] = useState<object>();
  useEffect(() => {
    const follow = (): void => redraw({});
    addEventListener('scroll', follow, true);
    new ResizeObserver(follow).observe(document.body);
  }, []);
  return (
    <div class="beams" aria-hidden="true">
      {piecesOf(now.lit).map((piece) => (
        <div
          key={piece[0]}
          class={now.back ? 'beam back' : 'beam'}
          style={frameOf(piece)}
          data-home={homeOf(piece[0])?.localName}
          data-lit
        >
          {now.back && <span>Back</span>}
          {now.dwell && <i style={{ animationDuration: `${now.dwell}ms` }} />}
        </div>
      ))}
      {now.badges?.flatMap(({ name, elements }) =>
        piecesOf(elements).map((piece) => (
          <div
            key={piece[0]}
            class="beam badged"
            style={frameOf(piece)}
            data-home={homeOf(piece[0])?.localName}
            data-badge={name}
          >
            <span>{name}</span>
          </div>
        )),
      )}
    </div>
  );
}

/** Says how the player's controls work this page, and always has the way to leave it. */
export function SteeringStrip(): JSX.Element | null {
  const [steering, controls, hasLeft] = [useStore(pilot), useStore(scheme), useStore(left)];
  const scroll = (share: number): void => scrollBy(0, innerHeight * share);
  if (hasLeft)
    return (
      <div class="bar strip away">
        <p>Your controls are working the computer again.</p>
        <Button onPress={() => left.set(false)}>Use them on this page</Button>
      </div>
    );
  if (!controls || !steering) return null;
  return (
    <div class="bar strip" data-tools>
      <p>{steering.how}</p>
      <Button icon="leave" onPress={() => left.set(true)}>
        Leave this page
      </Button>
      <Button icon="up" label="Scroll up" again onPress={() => scroll(-0.5)} />
      <Button icon="down" label="Scroll down" again onPress={() => scroll(0.5)} />
    </div>
  );
}
