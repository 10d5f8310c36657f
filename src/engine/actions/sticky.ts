import { defer, EMPTY, filter, Observable, switchMap, take } from 'rxjs';
import { ActionField } from '../../profile/language.js';
import { Options } from '../../signals/options.js';
import { Gesture, Press } from '../press.js';
import { mapAction, ON_BUTTONS } from './kind.js';
import { Latches } from './latches.js';

export const sticky = mapAction({
  name: 'sticky',
  keys: ['sticky'],
  fits: ON_BUTTONS,
  schema: Options({ sticky: ActionField('What to hold until the next press has ended.') }),
  describe: (fields) => `${fields.sticky.label} for the next press`,
  press({ sticky: action }, runtime) {
    const latches = runtime.shared(Latches);
    const key = `sticky ${action.label}`;
    return ({ gesture }) =>
      defer(() => {
        if (latches.end(key)) return EMPTY;
        const nextIsOver = runtime.acting.pipe(
          filter(({ serial }) => serial > gesture.serial),
          take(1),
          // The newest sticky lets go first, as in a combination.
          switchMap(({ over }) => new Observable<void>((subscriber) => over.listenFirst(() => subscriber.next()))),
        );
        // Numbered before every real gesture, so that no other sticky counts what this one holds.
        const own = new Press(new Gesture(Number.NEGATIVE_INFINITY, gesture.owners));
        return latches.start(key, action, own, nextIsOver);
      });
  },
});
