import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Button } from '../parts/controls.js';
import { useStore } from '../store.js';
import { pilot, typingInto } from './pilot.js';

const PAGES = [
  ['abcdefg', 'hijklmn', 'opqrstu', "vwxyz-'"],
  ['1234567', '890.,:/', '{}[]+=_', '#<>"\\*@'],
];

/** What a box that is not a plain one must offer, as an event of this name. */
export interface Stroke {
  readonly text?: string;
  readonly command?: 'erase' | 'left' | 'right' | 'up' | 'down';
}

function strike(box: HTMLElement, stroke: Stroke): void {
  if (!(box instanceof HTMLInputElement)) {
    box.dispatchEvent(new CustomEvent('stroke', { detail: stroke }));
    return;
  }
  const [start, end] = [box.selectionStart ?? 0, box.selectionEnd ?? 0];
  const { text = '', command } = stroke;
  const caret = command === 'left' ? Math.max(0, start - 1) : command === 'right' ? end + 1 : undefined;
  if (caret !== undefined) box.setSelectionRange(caret, caret);
  else box.setRangeText(text, command === 'erase' && start === end ? Math.max(0, start - 1) : start, end, 'end');
  box.dispatchEvent(new Event('input', { bubbles: true }));
}

/** A keyboard on the page, for a box that was chosen with the player's own controls. */
export function Typing(): JSX.Element | null {
  const [box, steering] = [useStore(typingInto), useStore(pilot)];
  const [page, setPage] = useState(0);
  const [capital, setCapital] = useState(false);
  useEffect(() => {
    box?.scrollIntoView({ block: 'start' });
    setPage(0);
  }, [box]);
  if (!box?.isConnected || !steering) return null;
  const key = (label: string, stroke: Stroke): JSX.Element => (
    <Button
      key={label}
      again={stroke.command !== undefined}
      onPress={() => {
        strike(box, stroke);
        setCapital(false);
      }}
    >
      {label}
    </Button>
  );
  const hasLines = !(box instanceof HTMLInputElement);
  return (
    <div class="bar typing" data-scope>
      <div class="row" data-group>
        <Button look="primary" onPress={() => typingInto.set(undefined)}>
          Done
        </Button>
        {key('Space', { text: ' ' })}
        {key('Erase', { command: 'erase' })}
        <Button pressed={capital} onPress={() => setCapital(!capital)}>
          Capital
        </Button>
        <Button onPress={() => setPage(1 - page)}>{page === 0 ? 'Numbers' : 'Letters'}</Button>
      </div>
      {PAGES[page]?.map((row) => (
        <div key={row} class="row" data-group>
          {[...(capital ? row.toUpperCase() : row)].map((text) => key(text, { text }))}
        </div>
      ))}
      <div class="row" data-group>
        {key('Left', { command: 'left' })}
        {key('Right', { command: 'right' })}
        {hasLines && [key('Up', { command: 'up' }), key('Down', { command: 'down' }), key('New line', { text: '\n' })]}
      </div>
    </div>
  );
}
