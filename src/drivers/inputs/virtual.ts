import { type Static, type TObject, Type } from '@sinclair/typebox';
import { NEVER, startWith } from 'rxjs';
import type { Controls } from '../../signals/events.js';
import { health } from '../../signals/health.js';
import { controlsOf } from '../../signals/names.js';
import { Names, Options } from '../../signals/options.js';
import { defineDriver } from '../contract.js';

/** Options for a driver whose controls the profile declares. */
export const declarations = {
  buttons: Type.Optional(Names('Controls that are down or up.')),
  pulses: Type.Optional(Names('Controls that happen in an instant, such as spoken words.')),
  axes: Type.Optional(Names('Controls that run from -1 to 1.')),
  points: Type.Optional(Names('Controls that are a place on the screen.')),
};

export function declaredControls(options: Static<TObject<typeof declarations>>): Controls {
  return {
    ...controlsOf('button', options.buttons ?? []),
    ...controlsOf('pulse', options.pulses ?? []),
    ...controlsOf('axis', options.axes ?? []),
    ...controlsOf('point', options.points ?? []),
  };
}

export const virtual = defineDriver({
  type: 'virtual',
  summary: 'Controls worked by "inroad send", the dashboard or a timeline.',
  options: Options(declarations),
  controls: declaredControls,
  open: () => ({ events: NEVER.pipe(startWith(health('connected', 'Ready for "inroad send" and the dashboard.'))) }),
});
