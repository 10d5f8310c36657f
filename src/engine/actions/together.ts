import { Type } from '@sinclair/typebox';
import { merge } from 'rxjs';
import { ActionField } from '../../profile/language.js';
import { Options } from '../../signals/options.js';
import { mapAction, ON_BUTTONS } from './kind.js';

export const together = mapAction({
  name: 'together',
  keys: ['together'],
  fits: ON_BUTTONS,
  schema: Options({
    together: Type.Array(ActionField('One of them.'), {
      minItems: 1,
      description: 'Actions that all run on the same press.',
    }),
  }),
  describe: (fields) => fields.together.map(({ label }) => label).join(' and '),
  press(fields, runtime) {
    const behaviours = fields.together.map((action) => runtime.behaviour(action));
    return (press) => merge(...behaviours.map((behaviour) => behaviour(press)));
  },
});
