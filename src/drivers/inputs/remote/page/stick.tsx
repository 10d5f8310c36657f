import { useRef, useState } from 'preact/hooks';
import type { Labelled } from '../protocol.js';
import { Arrow, DIRECTIONS, Hold } from './hold.js';
import { link, useLetGo } from './link.js';

/** Full tilt comes before the rim, so that it is easy to reach. */
const REACH = 0.7;
const CLICK_MS = 400;

/** Touch anywhere in it to tilt it that way. Its four arrows serve keyboards, switches and screen readers. */
export function Stick({ control, label, does }: Labelled & { readonly does?: string }) {
  const finger = useRef<number | undefined>(undefined);
  const arrows = useRef(new Set<(typeof DIRECTIONS)[number]>()).current;
  const [tilt, setTilt] = useState({ x: 0, y: 0 });

  function tiltTo(right: number, down: number): void {
    const length = Math.max(1, Math.hypot(right, down));
    const [x = 0, y = 0] = [right, down].map((value) => Math.round((value / length) * 1000) / 1000);
    link.send({ kind: 'stick', control, x, y });
    setTilt({ x, y });
  }

  function follow(event: PointerEvent): void {
    if (event.pointerId !== finger.current) return;
    const { left, top, width, height } = (event.currentTarget as Element).getBoundingClientRect();
    tiltTo((((event.clientX - left) / width) * 2 - 1) / REACH, (((event.clientY - top) / height) * 2 - 1) / REACH);
  }

  function lift(): void {
    if (finger.current === undefined) return;
    finger.current = undefined;
    tiltTo(0, 0);
  }

  useLetGo(lift);

  return (
    <fieldset class="stick">
      <legend>
        {label} {does && <small>{does}</small>}
      </legend>
      <div
        class={`well ${tilt.x || tilt.y ? 'tilted' : ''}`}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          finger.current = event.pointerId;
          follow(event);
        }}
        onPointerMove={follow}
        onLostPointerCapture={({ pointerId }) => pointerId === finger.current && lift()}
      >
        {DIRECTIONS.map((direction) => (
          <Hold
            key={direction.name}
            class={`edge ${direction.name}-edge`}
            label={`${label} ${direction.name}`}
            clickMs={CLICK_MS}
            onChange={(down) => {
              if (down) arrows.add(direction);
              else arrows.delete(direction);
              const sum = (axis: 'x' | 'y'): number => [...arrows].reduce((total, each) => total + each[axis], 0);
              tiltTo(sum('x'), sum('y'));
            }}
          >
            <Arrow to={direction.name} />
          </Hold>
        ))}
        <span class="knob" style={{ transform: `translate(${tilt.x * 80}%, ${tilt.y * 80}%)` }} />
      </div>
    </fieldset>
  );
}
