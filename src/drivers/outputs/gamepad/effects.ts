import { distinctUntilChanged, Observable, type OperatorFunction, type SchedulerLike, type Subscription } from 'rxjs';
import type { Effect, EffectRequest } from '../../../platform/linux/force-feedback.js';
import type { Rumble } from './backend.js';

/** Plays Linux force-feedback effects on two motors. Effects that overlap add up. */
export function playEffects(scheduler: SchedulerLike): OperatorFunction<EffectRequest, Rumble> {
  return (requests) =>
    new Observable<Rumble>((subscriber) => {
      const effects = new Map<number, Effect>();
      const playing = new Map<number, { since: number; times: number }>();
      let gain = 1;
      let timer: Subscription | undefined;

      function mix(): void {
        const now = scheduler.now();
        let [large, small, next] = [0, 0, Number.POSITIVE_INFINITY];
        for (const [id, { since, times }] of playing) {
          const effect = effects.get(id);
          const period = effect ? effect.delay + (effect.length || Number.POSITIVE_INFINITY) : 0;
          if (!effect || now >= since + period * times) {
            playing.delete(id);
            continue;
          }
          const into = (now - since) % period;
          const waiting = into < effect.delay;
          next = Math.min(next, (waiting ? effect.delay : period) - into);
          if (!waiting) [large, small] = [large + effect.large, small + effect.small];
        }
        timer?.unsubscribe();
        // The least wait keeps a rounding error from spinning.
        if (Number.isFinite(next)) timer = scheduler.schedule(mix, Math.max(1, next));
        subscriber.next({ large: Math.min(1, large * gain), small: Math.min(1, small * gain) });
      }

      function take(request: EffectRequest): void {
        if (request.kind === 'gain') gain = request.gain;
        else if (request.kind === 'erase') effects.delete(request.id);
        else if (request.kind === 'upload') {
          effects.set(request.id, request.effect);
          // Changing an effect that is playing starts its time afresh.
          const run = playing.get(request.id);
          if (run) run.since = scheduler.now();
        } else if (request.times > 0) playing.set(request.id, { since: scheduler.now(), times: request.times });
        else playing.delete(request.id);
        mix();
      }

      subscriber.add(requests.subscribe({ next: take, error: (error: unknown) => subscriber.error(error) }));
      return () => timer?.unsubscribe();
    }).pipe(distinctUntilChanged((a, b) => a.large === b.large && a.small === b.small));
}
