import { Subject } from 'rxjs';
import type { Profile } from '../profile/model.js';
import type { InputEvent } from '../signals/events.js';
import { VirtualScheduler } from '../signals/scheduler.js';
import type { Message } from './effects.js';
import { route } from './route.js';

const EVENTS = 2000;
const MOST_CONTROLS = 50;
const STEP_MS = 25;
/** Between these it yields, so that a real press waits for no more than about a millisecond. */
const BATCH = 10;

/**
 * Plays a copy of the engine, whose output goes nowhere, so that V8 has compiled it before the player's first press.
 * Each step of the generator does a little of that.
 */
export function* warmUp(profile: Profile): Generator<void> {
  const controls = [...profile.inputs.values()].flatMap((input) => [...input.controls.values()]);
  const bound = new Set(profile.layers[0]?.bindings.flatMap((binding) => binding.controls));
  const worked = controls
    .filter(
      (control) =>
        control.kind === 'axis' ||
        (control.kind === 'button' && !control.derived && (bound.has(control) || control.forward)),
    )
    .slice(0, MOST_CONTROLS);
  const [scheduler, messages] = [new VirtualScheduler(), new Subject<Message>()];
  messages.pipe(route({ scheduler })).subscribe();
  messages.next({ kind: 'profile', profile });
  for (const input of profile.inputs.keys()) messages.next({ kind: 'connection', input, connected: true });
  for (let i = 0; i < EVENTS; i++) {
    const control = worked[(i >> 1) % worked.length];
    if (!control) break;
    const down = i % 2 === 0;
    const event: InputEvent =
      control.kind === 'axis'
        ? { kind: 'axes', values: { [control.name]: down ? 0.9 : 0 } }
        : { kind: 'button', control: control.name, down };
    scheduler.advance(STEP_MS);
    messages.next({ kind: 'input', input: control.input, event });
    if (i % BATCH === 0) yield;
  }
  messages.complete();
}
