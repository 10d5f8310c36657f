import { type Static, Type } from '@sinclair/typebox';
import { defer, EMPTY, NEVER, timer } from 'rxjs';
import { ActionField } from '../../profile/language.js';
import { allActions } from '../../profile/model.js';
import { Duration, Name, Options } from '../../signals/options.js';
import type { Runtime } from '../runtime.js';
import { mapAction, ON_BUTTONS } from './kind.js';
import { Latches, reachesOutput } from './latches.js';

const schema = Options({
  toggle: ActionField('What each press latches or unlatches.'),
  group: Type.Optional(Name('Latching one of a group unlatches the others.')),
  timeout: Type.Optional(Duration('Lets go by itself after this long.', { never: true, positive: true })),
});

export type Toggle = Static<typeof schema>;

const keyOf = ({ toggle }: Toggle): string =>
  `toggle ${toggle.kind === 'target' ? toggle.label.split('+').sort() : toggle.label}`;

/** The latches of each group, whichever binding names it. */
class Groups extends Map<string, Set<string>> {
  constructor({ profile }: Runtime) {
    super();
    for (const { kind, fields } of allActions(profile)) {
      const group = kind === 'toggle' ? (fields as Toggle).group : undefined;
      if (group) this.set(group, (this.get(group) ?? new Set()).add(keyOf(fields as Toggle)));
    }
  }
}

export const toggle = mapAction({
  name: 'toggle',
  keys: ['toggle'],
  fits: ON_BUTTONS,
  schema,
  describe: (fields) => `toggle ${fields.toggle.label}`,
  press(fields, runtime) {
    const { toggle: action, group, timeout = Number.POSITIVE_INFINITY } = fields;
    const latches = runtime.shared(Latches);
    const rivals = (group && runtime.shared(Groups).get(group)) || [];
    const counts = reachesOutput(action);
    return (press) =>
      defer(() => {
        if (counts) runtime.acts(press);
        if (latches.end(keyOf(fields))) return EMPTY;
        for (const rival of rivals) latches.end(rival);
        return latches.start(
          keyOf(fields),
          action,
          press,
          Number.isFinite(timeout) ? timer(timeout, runtime.clock) : NEVER,
        );
      });
  },
});
