import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Frame } from '../../service/api/events.js';
import type { ControlLayout } from '../../service/describe.js';
import { frameListeners, type Live } from '../live.js';

/** An axis must travel this far outwards, and end this far out, to count as the one that the player means. */
const DELIBERATE = 0.45;
/** The press that chose Listen may itself have come through Inroad, and is reported a frame or two later. */
const OWN_PRESS_MS = 200;

interface Props {
  readonly controls: readonly ControlLayout[];
  /** All that can be bound, with the thresholds that already are. */
  readonly choices: readonly string[];
  readonly chosen: string;
  onHear(control: string): void;
  /** What to say when not listening. */
  readonly children: ComponentChildren;
}

/** The button that was pressed, or the way that an axis or stick was pushed. `start` keeps where each axis stood. */
function worked(
  frame: Frame,
  before: Live,
  start: Map<string, number>,
  { controls, choices }: Props,
): string | undefined {
  if (frame.pressed[0]) return frame.pressed[0];
  // After conditioning, since a board may report 0 to 1023.
  for (const { id, kind } of controls) {
    const [now, earlier] = [frame.values[id], before.values[id]];
    if (kind !== 'axis' || !Array.isArray(now)) continue;
    const from = start.get(id) ?? (Array.isArray(earlier) ? earlier[0] : 0);
    // A trigger that was down to choose Listen can be meant once it has been let go.
    start.set(id, Math.abs(now[0]) < Math.abs(from) ? now[0] : from);
    const side = Math.sign(now[0]);
    if (side * now[0] < DELIBERATE || side * (now[0] - from) < DELIBERATE) continue;
    const stick = controls.find(({ axes }) => axes?.includes(id));
    if (stick) return `${stick.id}.${(stick.axes?.[0] === id ? ['left', 'right'] : ['up', 'down'])[Number(side > 0)]}`;
    const stem = side > 0 ? `${id} > 0.` : `${id} < -0.`;
    return choices.find((each) => each.startsWith(stem) && !each.includes('+')) ?? `${stem}5`;
  }
  return undefined;
}

/**
 * Waits for the player to work a control. That control still does its job meanwhile, which may be Space, Enter or a
 * click, so neither the focus nor the pointer is left on anything that it would set off.
 */
export function Listen(props: Props): JSX.Element {
  const [since, setSince] = useState<number>();
  const listening = since !== undefined;
  const status = useRef<HTMLParagraphElement>(null);
  const button = useRef<HTMLButtonElement>(null);
  const clickBeganListening = useRef(false);

  useEffect(() => setSince(undefined), [props.chosen]);
  useEffect(() => {
    if (since === undefined) return undefined;
    status.current?.focus();
    const start = new Map<string, number>();
    const listener = (frame: Frame, before: Live): void => {
      const found = performance.now() - since > OWN_PRESS_MS && worked(frame, before, start, props);
      if (!found) return;
      frameListeners.delete(listener);
      setSince(undefined);
      props.onHear(found);
    };
    frameListeners.add(listener);
    return () => void frameListeners.delete(listener);
  }, [since]);

  return (
    <div class="row">
      <button
        ref={button}
        type="button"
        class="primary"
        aria-disabled={listening}
        onPointerDown={() => {
          clickBeganListening.current = listening;
        }}
        onClick={({ detail }) => {
          if (!listening && !(detail > 0 && clickBeganListening.current)) setSince(performance.now());
        }}
      >
        Listen for a switch
      </button>
      <p
        ref={status}
        role="status"
        class="heard"
        tabIndex={-1}
        onKeyDown={(event) => event.key === ' ' && event.preventDefault()}
      >
        {listening ? 'Press the switch, push the stick or say the word now.' : props.children}
      </p>
      {listening && (
        <button
          type="button"
          onClick={() => {
            setSince(undefined);
            button.current?.focus();
          }}
        >
          Stop listening
        </button>
      )}
    </div>
  );
}
