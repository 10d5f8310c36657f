import type { ComponentChildren } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { useLetGo } from './link.js';

/** The click that ends a real press comes within this time, and is not another press. */
const CLICK_ECHO_MS = 400;
const ACTIVATORS = [' ', 'Enter'];

interface HoldProps {
  onChange(down: boolean): void;
  /** How long a bare click holds it. Screen readers, voice control and switch access send nothing else. */
  readonly clickMs?: number;
  readonly label?: string;
  readonly class?: string;
  readonly children: ComponentChildren;
}

/** A button that is down for as long as any finger, or Space or Enter, holds it. A finger may slide off it. */
export function Hold({ onChange, clickMs = 80, label, class: style = '', children }: HoldProps) {
  const holders = useRef(new Set<number | string>()).current;
  const releasedAt = useRef(Number.NEGATIVE_INFINITY);
  // On Inroad's own computer the button hears the keys that it sends. So until it loses the focus, it takes no key
  // but the one that last pressed it.
  const pressedBy = useRef<number | string | undefined>(undefined);
  const [down, setDown] = useState(false);

  function press(holder: number | string): void {
    pressedBy.current = holder;
    if (holders.has(holder) || holders.add(holder).size > 1) return;
    onChange(true);
    setDown(true);
  }

  function release(holder: number | string): void {
    if (!holders.delete(holder) || holders.size > 0) return;
    onChange(false);
    setDown(false);
  }

  function lift(holder: number | string): void {
    releasedAt.current = performance.now();
    release(holder);
  }

  useLetGo(() => [...holders].forEach(release));

  return (
    <button
      type="button"
      class={`hold ${style} ${down ? 'down' : ''}`}
      aria-label={label}
      onPointerDown={(event) => {
        event.stopPropagation();
        event.currentTarget.setPointerCapture(event.pointerId);
        press(event.pointerId);
      }}
      onPointerUp={({ pointerId }) => lift(pointerId)}
      onLostPointerCapture={({ pointerId }) => lift(pointerId)}
      onKeyDown={(event) => {
        if (!ACTIVATORS.includes(event.key)) return;
        event.preventDefault();
        if (!event.repeat && (pressedBy.current ?? event.key) === event.key) press(event.key);
      }}
      onKeyUp={({ key }) => ACTIVATORS.includes(key) && lift(key)}
      onBlur={() => {
        pressedBy.current = undefined;
        ACTIVATORS.forEach(release);
      }}
      onClick={() => {
        if (holders.size > 0 || performance.now() - releasedAt.current < CLICK_ECHO_MS) return;
        press('click');
        setTimeout(() => release('click'), clickMs);
      }}
      onContextMenu={(event) => event.preventDefault()}
    >
      {children}
    </button>
  );
}

const REPEAT_AFTER_MS = 400;

type RepeatProps = Omit<HoldProps, 'onChange'> & { readonly every: number; onStep(count: number): void };

/** Steps once when pressed, and again and again while held. */
export function Repeat({ every, onStep, ...rest }: RepeatProps) {
  const timer = useRef(0);
  function step(count: number): void {
    onStep(count);
    timer.current = window.setTimeout(() => step(count + 1), count === 0 ? REPEAT_AFTER_MS : every);
  }
  return <Hold {...rest} onChange={(down) => (down ? step(0) : clearTimeout(timer.current))} />;
}

export const DIRECTIONS = [
  { name: 'up', x: 0, y: -1 },
  { name: 'left', x: -1, y: 0 },
  { name: 'right', x: 1, y: 0 },
  { name: 'down', x: 0, y: 1 },
] as const;

export function Arrow({ to }: { readonly to: string }) {
  return (
    <svg class={`arrow to-${to}`} viewBox="0 0 24 24" aria-hidden="true">
      <path d="M5 15l7-7 7 7" />
    </svg>
  );
}
