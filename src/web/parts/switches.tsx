import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { ControlLayout } from '../../service/describe.js';
import { tell } from '../live.js';

/** A screen reader's click has no down and up of its own. */
const CLICK_MS = 80;

/** Holds a value for as long as a pointer or a key holds the button. */
function Hold({
  label,
  control,
  down,
  up,
}: {
  label: string;
  control: string;
  down: string;
  up?: string;
}): JSX.Element {
  const held = useRef(false);
  // The button hears the keys that it sends. So until it loses the focus, it takes no key but the one that last
  // pressed it.
  const pressedBy = useRef<string | undefined>(undefined);
  function set(on: boolean): void {
    const value = on ? down : up;
    if (held.current !== on && value) tell({ control, value });
    held.current = on;
  }
  useEffect(() => () => set(false), []);
  function key(event: KeyboardEvent, on: boolean): void {
    if (event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    if (on) pressedBy.current ??= event.key;
    if (!event.repeat && pressedBy.current === event.key) set(on);
  }
  return (
    <button
      type="button"
      class="switch"
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        pressedBy.current = 'pointer';
        set(true);
      }}
      onLostPointerCapture={() => set(false)}
      onKeyDown={(event) => key(event, true)}
      onKeyUp={(event) => key(event, false)}
      onBlur={() => {
        pressedBy.current = undefined;
        set(false);
      }}
      onContextMenu={(event) => event.preventDefault()}
      onClick={(event) => {
        if (event.detail > 0) return;
        pressedBy.current = 'click';
        set(true);
        setTimeout(() => set(false), CLICK_MS);
      }}
    >
      {label}
    </button>
  );
}

/** On-screen stand-ins for a virtual input's control. */
export function Switches({ control: { id, label: name, kind } }: { control: ControlLayout }): JSX.Element | null {
  if (kind === 'button') return <Hold label={name} control={id} down="down" up="up" />;
  if (kind === 'pulse') return <Hold label={name} control={id} down="pulse" />;
  if (kind === 'point') return <Hold label={`${name} at the centre`} control={id} down="0.5 0.5" up="lost" />;
  if (kind !== 'axis') return null;
  return (
    <>
      <Hold label={`${name} −`} control={id} down="-1" up="0" />
      <Hold label={`${name} +`} control={id} down="1" up="0" />
    </>
  );
}
