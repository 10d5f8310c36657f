import { EMPTY, Observable } from 'rxjs';
import type { Hold } from '../../profile/model.js';
import { describeHolds, readHolds } from '../../profile/targets.js';
import type { Claim } from '../ledger.js';
import type { Behaviour } from '../press.js';
import type { Runtime } from '../runtime.js';
import { ON_BUTTONS, wordAction } from './kind.js';

/** Holds targets while the press lasts. `PlainHold` does the same for a press that nothing else is following. */
export function holding(holds: readonly Hold[], runtime: Runtime): Behaviour {
  const { ledger } = runtime;
  const reachesOutput = holds.some(({ target }) => target.kind !== 'layer');
  return (press) =>
    new Observable((subscriber) => {
      if (reachesOutput) runtime.acts(press);
      const claims: (Claim | undefined)[] = holds.map(({ target, value }) => ledger.claim(target, value));
      press.released.listen(() => {
        if (subscriber.closed) return;
        if (!reachesOutput || press.until < 0) return subscriber.complete();
        for (const claim of claims) if (claim?.account.target.kind === 'layer') ledger.release(claim);
        subscriber.add(runtime.letGo(press).subscribe(() => subscriber.complete()));
      });
      return () => {
        for (let i = claims.length - 1; i >= 0; i--) ledger.release(claims[i]);
      };
    });
}

/** Any word that no other action has taken. */
export const target = wordAction<readonly Hold[]>({
  name: 'target',
  fits: ON_BUTTONS,
  word: (text, scope, slot) => (slot === 'button' || slot === 'step' ? readHolds(text, scope) : undefined),
  holds: (holds) => holds,
  describe: describeHolds,
  press: holding,
});

export const none = wordAction({
  name: 'none',
  fits: ['button', 'step', 'axis', 'stick', 'point', 'motion', 'text'],
  examples: ['none'],
  word: (text) => (text === 'none' ? {} : undefined),
  describe: () => 'nothing',
  press: () => () => EMPTY,
});
