import { Type } from '@sinclair/typebox';
import type { Observable, OperatorFunction } from 'rxjs';
import { Mistake } from '../../profile/problems.js';
import { ByName, Duration, Options } from '../../signals/options.js';
import { defineSetting, type Gaze, type StageContext, stage } from './setting.js';
import { distance } from './steadying.js';

export const DEFAULT_GRACE_MS = 150;

export const grace = defineSetting({
  name: 'grace',
  fits: ['point'],
  schema: Duration('Losing the point for less than this, as in a blink, is ignored. Default: 150ms.'),
  gaze: (time, { clock }) =>
    stage<Gaze>(clock, (output, alarm) => (gaze) => {
      alarm.clear();
      if (gaze === 'lost') alarm.set(time, () => output.next('lost'));
      output.next(gaze === 'lost' ? 'blink' : gaze);
    }),
});

const Size = Type.Number({ exclusiveMinimum: 0 });

export const regions = defineSetting({
  name: 'regions',
  fits: ['point'],
  schema: ByName(
    Type.Tuple([Type.Number(), Type.Number(), Size, Size]),
    'Each is [x, y, width, height], in fractions of the screen.',
  ),
  check(named) {
    const inPixels = Object.keys(named).find((name) => named[name]?.some((number) => Math.abs(number) > 10));
    if (inPixels)
      throw new Mistake(
        `The region ${inPixels} is far off the screen`,
        'use fractions of the screen, from 0 to 1, not pixels.',
      );
  },
});

const Dwell = Options(
  {
    time: Duration('How long the point must rest, such as 800ms.', { positive: true }),
    radius: Type.Optional(
      Type.Number({
        exclusiveMinimum: 0,
        maximum: 1,
        description: 'How far it may wander. Default: 0.05 of the screen.',
      }),
    ),
  },
  'Makes the pulse .dwell when the point rests in one place.',
);

export const dwell = defineSetting({ name: 'dwell', fits: ['point'], schema: Dwell });

/** Emits each time a dwell fires. `cancelled` forgets one that is under way, but not that one has fired. */
export function dwelling(
  { time, radius = 0.05 }: typeof Dwell.static,
  { clock, control, kept }: StageContext,
  cancelled: Observable<void>,
): OperatorFunction<Gaze, void> {
  return stage<Gaze, void>(clock, (output, alarm) => {
    let anchor = kept.dweltAt;
    let phase: 'waiting' | 'due' | 'fired' = anchor ? 'fired' : 'waiting';
    let seen = true;
    const show = (left: number): void => clock.detail({ kind: 'dwell', control: control.id, time: left });
    const fire = (): void => {
      phase = seen ? 'fired' : 'due';
      if (!seen) return;
      kept.dweltAt = anchor;
      show(0);
      output.next();
    };
    const forget = (): void => {
      if (anchor) show(0);
      anchor = undefined;
      kept.dweltAt = undefined;
      alarm.clear();
    };
    output.add(cancelled.subscribe(() => phase === 'fired' || forget()));
    return (gaze) => {
      seen = typeof gaze === 'object';
      if (gaze === 'lost') forget();
      if (typeof gaze !== 'object') return;
      if (anchor && distance(gaze, anchor) <= radius + 1e-9) return phase === 'due' ? fire() : undefined;
      anchor = gaze;
      kept.dweltAt = undefined;
      phase = 'waiting';
      alarm.set(time, fire);
      show(time);
    };
  });
}
