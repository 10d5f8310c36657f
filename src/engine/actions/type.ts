import { Type } from '@sinclair/typebox';
import { defer, EMPTY, finalize, Observable } from 'rxjs';
import { quote } from '../../profile/problems.js';
import { builtInTarget } from '../../profile/targets.js';
import { Duration, Options } from '../../signals/options.js';
import type { Runtime } from '../runtime.js';
import { mapAction, ON_BUTTONS } from './kind.js';

const TEXT = builtInTarget('key.text');

export const Pace = Type.Optional(Duration('The time between typed characters. Default: all at once.'));

/** Types `text`, one character every `pace` ms if that is not 0, and completes with the last. */
export function typing(text: string, pace: number, { ledger, clock }: Runtime): Observable<never> {
  if (text === '') return EMPTY;
  return new Observable((subscriber) => {
    const parts = pace > 0 ? Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment) : [text];
    let typed = 0;
    const typeNext = (): void => {
      const part = parts[typed++] ?? '';
      ledger.send(TEXT, (target) => ({ kind: 'text', target, text: part }));
      if (typed === parts.length) subscriber.complete();
    };
    typeNext();
    return subscriber.closed ? undefined : clock.every(pace, typeNext);
  });
}

export const type = mapAction({
  name: 'type',
  keys: ['type'],
  fits: ON_BUTTONS,
  schema: Options({ type: Type.String({ maxLength: 100_000, description: 'Any text.' }), pace: Pace }),
  holds: () => [{ target: TEXT, value: 1 }],
  describe: (fields) => `type "${quote(fields.type)}"`,
  press({ type: text, pace = 0 }, runtime) {
    let busy = false;
    return (press) =>
      defer(() => {
        runtime.acts(press);
        // A second run would shuffle its characters into the first's.
        if (busy) return EMPTY;
        busy = true;
        return typing(text, pace, runtime).pipe(
          finalize(() => {
            busy = false;
          }),
        );
      });
  },
  step: (fields, runtime) => (run) => typing(fields.type, fields.pace ?? run.pace, runtime),
});
