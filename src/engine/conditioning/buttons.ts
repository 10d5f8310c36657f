import { Type } from '@sinclair/typebox';
import { type MonoTypeOperatorFunction, map } from 'rxjs';
import { formatDuration } from '../../profile/values.js';
import { Duration } from '../../signals/options.js';
import { defineSetting, type Edge, type StageContext, stage } from './setting.js';

export const invert = defineSetting({
  name: 'invert',
  fits: ['button', 'axis'],
  schema: Type.Boolean({ description: 'For a normally-closed switch, or an axis that runs the wrong way.' }),
  edges: () => map((edge) => ({ ...edge, down: !edge.down })),
  samples: () => map(({ x }) => ({ x: -x || 0, y: 0 })),
});

export const debounce = defineSetting({
  name: 'debounce',
  fits: ['button'],
  reach: 'derived',
  schema: Duration('A change passes at once, and then the switch is left to settle for this long.'),
  edges: (time, { clock: { input: clock }, ignored }) =>
    stage<Edge>(clock, (output, alarm) => {
      let passed = false;
      let quietUntil = Number.NEGATIVE_INFINITY;
      const pass = (edge: Edge, now: number): void => {
        passed = edge.down;
        quietUntil = now + time;
        output.next(edge);
      };
      let real: Edge;
      const settle = (): void => void (real.down !== passed && pass(real, clock.now()));
      return (edge) => {
        real = edge;
        if (alarm.isSet || edge.down === passed) return;
        const now = clock.now();
        if (now >= quietUntil) return pass(edge, now);
        // Only a bounce needs a timer.
        alarm.set(quietUntil - now, settle);
        if (edge.down) ignored(`It came within the debounce of ${formatDuration(time)}.`);
      };
    }),
});

/** Holds back one kind of edge until it has lasted `time`. A shorter one vanishes. */
function lasting(down: boolean, time: number, { clock, ignored }: StageContext): MonoTypeOperatorFunction<Edge> {
  return stage<Edge>(clock.input, (output, alarm) => {
    let passed = false;
    const pass = (edge: Edge): void => {
      passed = edge.down;
      output.next(edge);
    };
    return (edge) => {
      if (alarm.isSet && down && !edge.down)
        ignored(`It was shorter than the accept_after of ${formatDuration(time)}.`);
      alarm.clear();
      if (edge.down === passed) return;
      if (edge.down === down) alarm.set(time, () => pass({ ...edge, late: down }));
      else pass(edge);
    };
  });
}

export const acceptAfter = defineSetting({
  name: 'accept_after',
  fits: ['button'],
  reach: 'derived',
  schema: Duration('A press counts once it has lasted this long.'),
  edges: (time, context) => lasting(true, time, context),
});

export const releaseAfter = defineSetting({
  name: 'release_after',
  fits: ['button'],
  reach: 'derived',
  schema: Duration('A release counts once it has lasted this long.'),
  edges: (time, context) => lasting(false, time, context),
});

export const cooldown = defineSetting({
  name: 'cooldown',
  fits: ['button', 'pulse'],
  reach: 'derived',
  schema: Duration('A press this soon after the last release is ignored.'),
  edges: (time, { clock: { input: clock }, control, kept, ignored }) =>
    stage<Edge>(clock, (output) => {
      let passed = false;
      return (edge) => {
        if (edge.down && clock.now() < (kept.releasedAt ?? Number.NEGATIVE_INFINITY) + time)
          return ignored(`It came within the cooldown of ${formatDuration(time)}.`);
        if (!edge.down && !passed) return;
        passed = edge.down;
        if (!edge.down || control.kind === 'pulse') kept.releasedAt = clock.now();
        output.next(edge);
      };
    }),
});

/** Past this, a chattering switch would go on pressing long after it had stopped. */
export const LONGEST_QUEUE = 16;

export const latching = defineSetting({
  name: 'latching',
  fits: ['button'],
  schema: Duration('For a switch that stays where it is put: each change becomes a press of this length.'),
  edges: (time, { clock }) =>
    stage<Edge>(clock, (output, alarm) => {
      const waiting: Edge[] = [];
      const pressNext = (): void => {
        const edge = waiting.shift();
        if (!edge) return;
        alarm.set(time, () => {
          alarm.set(time, pressNext);
          output.next({ down: false, epoch: edge.epoch });
        });
        output.next({ down: true, epoch: edge.epoch });
      };
      return (edge) => {
        if (edge.initial || waiting.length >= LONGEST_QUEUE) return;
        waiting.push(edge);
        if (!alarm.isSet) pressNext();
      };
    }),
});
