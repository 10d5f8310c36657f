import { Type } from '@sinclair/typebox';
import { defer, EMPTY } from 'rxjs';
import { ActionField } from '../../profile/language.js';
import { Options } from '../../signals/options.js';
import { mapAction, ON_BUTTONS } from './kind.js';

export const cycle = mapAction({
  name: 'cycle',
  keys: ['cycle'],
  fits: ON_BUTTONS,
  schema: Options({
    cycle: Type.Array(ActionField('One turn.'), { minItems: 1, description: 'Each press runs the next.' }),
  }),
  describe: (fields) => `in turn: ${fields.cycle.map(({ label }) => label).join(', ')}`,
  press(fields, runtime) {
    const turns = fields.cycle.map((action) => runtime.behaviour(action));
    let presses = 0;
    return (press) => defer(() => turns[presses++ % turns.length]?.(press) ?? EMPTY);
  },
});
