import type { Observation } from '../fitting/calibration/measure.js';
import { isInput } from '../router/devices.js';
import type { Router } from '../router/router.js';
import { UserError } from '../text/text.js';

/** What ends each measurement. */
const measuring = new WeakMap<Router, () => void>();

/** Ends a measurement before its time. */
export const endObserving = (router: Router): void => measuring.get(router)?.();

const MOST_OBSERVATIONS = 2_000_000;

/**
 * Watches the player's inputs for a set time, so that no key has to be pressed on cue.
 * The router is paused meanwhile, so that the movements reach no program. `signal` ends it early.
 */
export async function observe(router: Router, ms: number, signal?: AbortSignal): Promise<Observation[]> {
  if (measuring.has(router)) throw new UserError('A measurement is under way. Wait for it to end, then start again.');
  const start = performance.now();
  const observations: Observation[] = [...router.axes].map(([input, values]) => ({
    time: 0,
    input,
    event: { kind: 'axes', values: { ...values } },
  }));
  for (const { spec, port } of router.devices.open.values()) {
    if (isInput(spec) && !port.connected)
      observations.push({ time: 0, input: spec.name, event: { kind: 'connection', connected: false } });
  }
  const watching = router.heard.subscribe(({ spec, event }) => {
    if (spec.driver.private !== 'licence' && event.kind !== 'text' && observations.length < MOST_OBSERVATIONS)
      observations.push({ time: performance.now() - start, input: spec.name, event });
  });
  watching.add(
    router.devices.changes.subscribe(({ spec, health }) => {
      const event = { kind: 'connection', connected: health.state === 'connected' } as const;
      if (isInput(spec)) observations.push({ time: performance.now() - start, input: spec.name, event });
    }),
  );
  const wasPaused = router.paused.value;
  router.tell({ kind: 'pause', paused: true });
  let timer: NodeJS.Timeout | undefined;
  await new Promise<void>((resolve) => {
    timer = setTimeout(resolve, ms);
    measuring.set(router, resolve);
    signal?.addEventListener('abort', () => resolve());
  });
  clearTimeout(timer);
  watching.unsubscribe();
  measuring.delete(router);
  router.tell({ kind: 'pause', paused: wasPaused });
  return observations;
}
