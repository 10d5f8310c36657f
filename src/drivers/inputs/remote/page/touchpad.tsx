import { useRef, useState } from 'preact/hooks';
import { type Layout, MOVE_LIMIT, SCROLL_LIMIT } from '../protocol.js';
import { Arrow, DIRECTIONS, Hold, Repeat } from './hold.js';
import { link, useLetGo } from './link.js';

const TAP_MS = 300;
const TAP_PIXELS = 10;
const NOTCH_PIXELS = 24;
/** A drag lock that has been forgotten lets go. */
const LOCK_MS = 60_000;

/** Collects fractions, and gives up the whole part, at most `limit` at a time. */
function carry(limit: number): (amount: number) => number {
  let rest = 0;
  return (amount) => {
    const whole = Math.trunc(rest + amount);
    rest += amount - whole;
    return Math.max(-limit, Math.min(limit, whole));
  };
}

/** One finger moves the pointer, two scroll, and a short still touch clicks. */
class Gestures {
  readonly fingers = new Map<number, PointerEvent>();
  readonly #x = carry(MOVE_LIMIT);
  readonly #y = carry(MOVE_LIMIT);
  readonly #right = carry(SCROLL_LIMIT);
  readonly #up = carry(SCROLL_LIMIT);
  /** The touch that may yet prove to be a tap. */
  #tap: PointerEvent | undefined;
  #scrolling = false;

  down(event: PointerEvent): void {
    this.fingers.set(event.pointerId, event);
    this.#scrolling = this.fingers.size > 1;
    this.#tap = this.#scrolling ? undefined : event;
  }

  move(event: PointerEvent, speed: number): void {
    const last = this.fingers.get(event.pointerId);
    if (!last) return;
    this.fingers.set(event.pointerId, event);
    const tap = this.#tap;
    if (tap && Math.hypot(event.clientX - tap.clientX, event.clientY - tap.clientY) > TAP_PIXELS) this.#tap = undefined;
    const [x, y] = [event.clientX - last.clientX, event.clientY - last.clientY];
    if (this.#scrolling) {
      const notch = NOTCH_PIXELS * this.fingers.size;
      const [right, up] = [this.#right(-x / notch), this.#up(y / notch)];
      if (right || up) link.send({ kind: 'scroll', right, up });
    } else {
      const [dx, dy] = [this.#x(x * speed), this.#y(y * speed)];
      if (dx || dy) link.send({ kind: 'move', dx, dy });
    }
  }

  /** Whether this touch was a tap. */
  up(event: PointerEvent): boolean {
    return this.fingers.delete(event.pointerId) && event.timeStamp - (this.#tap?.timeStamp ?? -TAP_MS) < TAP_MS;
  }
}

export function Touchpad({ speed, tapToClick }: Layout) {
  const [gestures] = useState(() => new Gestures());
  const [locked, setLocked] = useState(false);
  const lockTimer = useRef(0);
  const mouse = (control: string, down: boolean): void => link.send({ kind: 'button', control, down });

  function keepLock(): void {
    clearTimeout(lockTimer.current);
    lockTimer.current = window.setTimeout(() => lock(false), LOCK_MS);
  }

  function lock(on: boolean): void {
    mouse('mouse_left', on);
    setLocked(on);
    if (on) keepLock();
    else clearTimeout(lockTimer.current);
  }

  useLetGo(() => {
    gestures.fingers.clear();
    if (locked) lock(false);
  });

  return (
    <section class="touchpad" aria-label="Touchpad">
      <div
        class={`surface ${locked ? 'locked' : ''}`}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          gestures.down(event);
        }}
        onPointerMove={(event) => {
          gestures.move(event, speed);
          if (locked) keepLock();
        }}
        onPointerUp={(event) => gestures.up(event) && tapToClick && link.send({ kind: 'click' })}
        onLostPointerCapture={({ pointerId }) => gestures.fingers.delete(pointerId)}
      >
        <p>
          {locked ? 'Dragging. Press Drag lock to drop.' : 'Slide to move'}
          {tapToClick && <small>Tap to click</small>}
          <small>Two fingers scroll</small>
        </p>
        {DIRECTIONS.map(({ name, x, y }) => (
          <Repeat
            key={name}
            class={`edge ${name}-edge`}
            label={`Move pointer ${name}`}
            every={30}
            onStep={(count) => {
              const pixels = Math.ceil(speed * (count === 0 ? 5 : Math.min(10, 1 + count / 5)));
              link.send({ kind: 'move', dx: x * pixels, dy: y * pixels });
              if (locked) keepLock();
            }}
          >
            <Arrow to={name} />
          </Repeat>
        ))}
      </div>
      <div class="scroll">
        {(['up', 'down'] as const).map((way) => (
          <Repeat
            key={way}
            label={`Scroll ${way}`}
            every={120}
            onStep={() => link.send({ kind: 'scroll', right: 0, up: way === 'up' ? 1 : -1 })}
          >
            <Arrow to={way} />
            <small>Scroll</small>
          </Repeat>
        ))}
      </div>
      <div class="clicks">
        <Hold onChange={(down) => (down ? mouse('mouse_left', true) : lock(false))}>Left click</Hold>
        <button type="button" aria-pressed={locked} onClick={() => lock(!locked)}>
          Drag lock
        </button>
        <Hold onChange={(down) => mouse('mouse_right', down)}>Right click</Hold>
      </div>
    </section>
  );
}
