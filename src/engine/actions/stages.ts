import { distinctUntilChanged, map, merge, Observable, of, scan, timer } from 'rxjs';
import { ScaleField } from '../../profile/language.js';
import type { ActionSpec } from '../../profile/model.js';
import { formatDuration } from '../../profile/values.js';
import { Options } from '../../signals/options.js';
import { EPSILON, lengthOf, slack } from '../derive.js';
import type { Behaviour, Press } from '../press.js';
import type { InnerPress, Runtime } from '../runtime.js';
import { mapAction, ON_BUTTONS } from './kind.js';

/**
 * While the press lasts, runs whichever action `choose` last named by its index. A target that two of them share
 * stays down through the change.
 */
function shifting(
  scale: readonly (readonly [number, ActionSpec])[],
  choose: (press: Press) => Observable<{ index: number; late: boolean }>,
  runtime: Runtime,
): Behaviour {
  const { clock, ledger, timing } = runtime;
  const behaviours = scale.map(([, action]) => runtime.behaviour(action));
  return (press) =>
    new Observable((subscriber) => {
      let current: InnerPress | undefined;
      subscriber.add(() => current?.unsubscribe());
      subscriber.add(
        choose(press).subscribe(({ index, late }) =>
          ledger.atOnce(() => {
            current?.release();
            const behaviour = behaviours[index];
            current = behaviour && runtime.begin(behaviour, press, late ? clock.now() + timing.tap_time : press.until);
          }),
        ),
      );
      press.released.listen(() => {
        if (!subscriber.closed) current?.release();
        subscriber.complete();
      });
    });
}

export const stages = mapAction({
  name: 'stages',
  keys: ['stages'],
  fits: ON_BUTTONS,
  schema: Options({
    stages: ScaleField('durations', 'While held, runs the action of the longest duration reached so far.'),
  }),
  describe: (fields) => fields.stages.map(([time, { label }]) => `from ${formatDuration(time)}: ${label}`).join(', '),
  press(fields, runtime) {
    const reached = fields.stages.map(([time], index) =>
      (time > 0 ? timer(time, runtime.clock) : of(0)).pipe(map(() => ({ index, late: time > 0 }))),
    );
    return shifting(fields.stages, () => merge(...reached), runtime);
  },
});

export const zones = mapAction({
  name: 'zones',
  keys: ['zones'],
  fits: ['button'],
  schema: Options({
    zones: ScaleField(
      'distances',
      "On a stick's direction or a threshold: runs the action of the furthest distance reached.",
    ),
  }),
  describe: (fields) => fields.zones.map(([distance, { label }]) => `from ${distance}: ${label}`).join(', '),
  trap(_, { id, derived }) {
    if (derived?.kind === 'direction' || derived?.kind === 'threshold') return undefined;
    return [
      `${id} is only ever all the way down, so it reaches just the last zone`,
      "bind a stick's direction or a threshold.",
    ];
  },
  press(fields, runtime) {
    const zoneAt = (now: number, travel: number): number =>
      fields.zones.findLastIndex(([start], index) => travel >= start - (index <= now ? slack(start) : 0) - EPSILON);
    return shifting(
      fields.zones,
      ({ gesture: { control } }) => {
        const moving = control?.derived?.of.kind === 'point' ? undefined : control?.derived?.of;
        const travel = moving ? runtime.valuesOf(moving).pipe(map(lengthOf)) : of(1);
        return travel.pipe(
          scan(zoneAt, -1),
          distinctUntilChanged(),
          map((index) => ({ index, late: false })),
        );
      },
      runtime,
    );
  },
});
