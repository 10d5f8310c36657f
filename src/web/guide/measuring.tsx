import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Calibration } from '../../fitting/calibration/measure.js';
import type { Frame } from '../../service/api/events.js';
import type { ControlLayout } from '../../service/describe.js';
import { call } from '../api.js';
import { frameListeners } from '../live.js';
import { attempt } from '../news.js';
import { Button, Row } from '../parts/controls.js';
import { holdSteering } from '../steering/pilot.js';
import { shield } from './shield.js';

const SETTLE_MS = 700;
const REST_MS = 1500;
const LONGEST_MS = 300_000;
const PRESSES = 5;
/** Whoever can hold this long can hold for as long as a game needs. */
const ENDLESS_MS = 6300;
/** How long they must be still for a part to be over, when they have done enough and when they have not. */
const QUIET_MS = { enough: 2500, little: 12_000, nothing: 20_000, hold: 6000 };
const PUSHED = 0.3;

type Part = 'rest' | 'press' | 'hold' | 'over';

/** Follows the player through the measurement, which moves on when they stop and never by the clock alone. */
class Watch {
  part: Part = 'rest';
  /** How often each control has been worked. */
  readonly counts = new Map<string, number>();
  readonly #down = new Set<string>();
  readonly #rests = new Map<string, number>();
  #since = performance.now();
  #activeAt = performance.now();
  #longestGap = 0;

  constructor(private readonly controls: readonly ControlLayout[]) {}

  get presses(): number {
    return [...this.counts.values()].reduce((sum, count) => sum + count, 0);
  }

  note({ pressed, moved, raw }: Frame): void {
    // A hand that rests on a mouse keeps it moving, so only its first movement counts.
    for (const id of moved) if (!this.counts.has(id) && this.controls.some((each) => each.id === id)) this.#worked(id);
    for (const { id, kind } of this.controls) {
      const value = raw[id];
      if (kind === 'axis' && Array.isArray(value)) this.#axis(id, value[0]);
      else if (value === false && this.#down.delete(id)) this.#active();
      else if (value === true && pressed.includes(id)) this.#down.add(id);
    }
    for (const id of pressed) if (this.controls.some((each) => each.id === id)) this.#worked(id);
  }

  /** Moves on if it is time to. */
  review(): void {
    const now = performance.now();
    const quiet = now - this.#activeAt;
    const canHold = this.controls.some(({ id, kind }) => kind === 'button' && this.counts.has(id));
    const patience = Math.max(
      this.presses >= PRESSES ? QUIET_MS.enough : this.presses > 0 ? QUIET_MS.little : QUIET_MS.nothing,
      this.#longestGap * 2,
    );
    if (this.part === 'rest' && now - this.#since > SETTLE_MS + REST_MS) this.#begin('press');
    else if (this.part === 'press' && quiet > patience) this.#begin(canHold ? 'hold' : 'over');
    else if (
      this.part === 'hold' &&
      quiet >
        (this.#down.size > 0
          ? ENDLESS_MS
          : this.#activeAt > this.#since
            ? 1000
            : Math.max(QUIET_MS.hold, this.#longestGap * 3))
    )
      this.#begin('over');
  }

  #begin(part: Part): void {
    this.part = part;
    this.#since = this.#activeAt = performance.now();
  }

  #active(): void {
    if (this.part === 'press' && this.presses > 0)
      this.#longestGap = Math.max(this.#longestGap, performance.now() - this.#activeAt);
    this.#activeAt = performance.now();
  }

  #worked(id: string): void {
    if (this.part === 'rest') return;
    this.#active();
    this.counts.set(id, (this.counts.get(id) ?? 0) + 1);
  }

  #axis(id: string, value: number): void {
    if (this.part === 'rest') this.#rests.set(id, value);
    const pushed = Math.abs(value - (this.#rests.get(id) ?? 0)) > PUSHED;
    if (pushed === this.#down.has(id)) return;
    if (!pushed) return void this.#down.delete(id);
    this.#down.add(id);
    this.#worked(this.controls.find(({ axes }) => axes?.includes(id))?.id ?? id);
  }
}

export interface Measured extends Calibration {
  /** The controls that were worked: sticks and mice first, and then the most used. */
  readonly worked: readonly string[];
}

interface Props {
  /** The input's type. */
  readonly type: string;
  readonly controls: readonly ControlLayout[];
  onEnd(measured: Measured): void;
}

export function Measuring({ type, controls, onEnd }: Props): JSX.Element {
  const [watch] = useState(() => new Watch(controls));
  const [, redraw] = useState<object>();
  const lesson = useRef<HTMLDivElement>(null);
  useEffect(() => shield(type, lesson.current), []);
  useEffect(() => {
    let here = true;
    const letGo = holdSteering();
    const note = (frame: Frame): void => watch.note(frame);
    const finish = (): unknown => call('/api/calibrate/end', {}).catch(() => {});
    const isStick = (id: string): number =>
      Number(/stick|motion/.test(controls.find((each) => each.id === id)?.kind ?? ''));
    async function measure(): Promise<void> {
      const found = await call<Calibration>('/api/calibrate', { rest: REST_MS, move: LONGEST_MS }).catch(
        (error: unknown) => {
          if (here) onEnd({ proposals: [], edits: [], parts: {}, worked: [] });
          throw error;
        },
      );
      const worked = [...watch.counts]
        .sort(([a, first], [b, second]) => isStick(b) - isStick(a) || second - first)
        .flatMap(([id]) => found.parts[id] ?? id);
      if (here) onEnd({ ...found, worked });
    }
    const starting = setTimeout(() => attempt(measure), SETTLE_MS);
    const timer = setInterval(() => {
      watch.review();
      if (watch.part === 'over') finish();
      redraw({});
    }, 200);
    frameListeners.add(note);
    return () => {
      here = false;
      clearTimeout(starting);
      clearInterval(timer);
      frameListeners.delete(note);
      finish();
      letGo();
    };
  }, []);
  const moves = controls.some(({ kind }) => kind === 'stick' || kind === 'axis');
  const rolls = controls.some(({ kind }) => kind === 'motion');
  const says = {
    rest: 'First, just rest.',
    press: rolls
      ? `Move the pointer about, and then press each button ${PRESSES} times. Then rest.`
      : moves
        ? 'Move every stick as far as is comfortable, all the way round. Press every button that you can. Then rest.'
        : `Press each switch ${PRESSES} times, at your own pace. Then rest.`,
    hold: 'Now hold one down for as long as is comfortable. If you cannot, just wait.',
    over: 'Thank you.',
  };
  return (
    <div class="lesson" ref={lesson}>
      <p role="status" class="prompt">
        {says[watch.part]}
      </p>
      <progress
        aria-label="Measuring"
        max={PRESSES + 2}
        value={Math.min(watch.presses, PRESSES) + ['press', 'hold', 'over'].indexOf(watch.part)}
      />
      <Row>
        <Button onPress={() => Object.assign(watch, { part: 'over' })}>That is all</Button>
      </Row>
    </div>
  );
}
