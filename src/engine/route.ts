import { catchError, EMPTY, Observable, type OperatorFunction, of, type SchedulerLike } from 'rxjs';
import type { DeviceCall } from '../profile/actions.js';
import type { Profile, Target } from '../profile/model.js';
import { deviceTarget, PC, splitName } from '../profile/targets.js';
import type { ActionStep } from '../signals/driver.js';
import { Clock } from './clock.js';
import type { Effect, Message } from './effects.js';
import { Ledger } from './ledger.js';
import { Memory } from './memory.js';
import { canResume } from './reach.js';
import type { Commands } from './runtime.js';
import { Session } from './session.js';

export interface RouteOptions {
  readonly scheduler: SchedulerLike;
  /** The time at which the present message happened, where that can be earlier than `scheduler`'s. */
  readonly inputTime?: SchedulerLike;
  /** Runs a device's action and emits, once, the steps that it hands back. Left out, each succeeds at once. */
  perform?(call: DeviceCall): Observable<readonly ActionStep[]>;
  /** Whether Details are wanted just now. */
  watched?(): boolean;
  /** Builds every button's pipeline as its input connects, so that no first press pays for that. */
  readonly eager?: boolean;
}

/** Sends built-in targets to an output. A family that it lacks altogether, such as a gamepad, stays on this PC. */
function redirection(profile: Profile, name: string): Ledger['redirect'] {
  const device = name === PC ? undefined : (profile.outputs.get(name) ?? profile.inputs.get(name));
  if (!device) return undefined;
  const families = new Set([...device.targets.keys()].map((local) => splitName(local)[0]));
  const known = new Map<Target, Target | undefined>();
  return (target) => {
    if (!known.has(target))
      known.set(target, families.has(splitName(target.name)[0]) ? deviceTarget(device, target.name) : target);
    return known.get(target);
  };
}

/**
 * The engine: messages in, and the effects of each instant out. It reads no clock but those it is given, and
 * opens no device. When the messages end it stops, letting go of everything.
 */
export function route({
  scheduler,
  inputTime,
  perform = () => of([]),
  watched = () => false,
  eager = false,
}: RouteOptions): OperatorFunction<Message, readonly Effect[]> {
  return (messages) =>
    new Observable((subscriber) => {
      const clock = new Clock(scheduler, (effects) => subscriber.next(effects), watched, inputTime);
      const ledger = new Ledger(clock);
      const memories = new Map<string, Memory>();
      const surroundings = { connected: new Set<string>(), rumble: new Map<string, number>(), sendTo: PC };
      let session: Session | undefined;

      const updateFeedback = (): void => session?.feedback.update();

      function cancel(paused = ledger.paused): void {
        if (paused !== ledger.paused) clock.emit({ kind: 'paused', paused });
        ledger.paused = paused;
        clock.emit({ kind: 'cancelled' });
        session?.cancel();
        clock.defer(updateFeedback);
      }

      function sendTo(profile: Profile, output: string): void {
        if (output !== surroundings.sendTo) clock.emit({ kind: 'send_to', output });
        surroundings.sendTo = output;
        ledger.redirect = redirection(profile, output);
      }

      const commands: Commands = {
        releaseAll: () => clock.defer(() => cancel()),
        togglePause: () => clock.defer(() => cancel(!ledger.paused)),
        sendTo: (output, call) =>
          clock.defer(() => {
            cancel();
            ledger.atOnce(() => {
              session?.feedback.release();
              if (session) sendTo(session.profile, output);
              updateFeedback();
            });
            if (call)
              subscriber.add(
                commands
                  .perform(call)
                  .pipe(catchError(() => EMPTY))
                  .subscribe(),
              );
          }),
        perform: (call) =>
          new Observable((caller) => {
            clock.emit({ kind: 'call', call });
            return perform(call).subscribe({
              next: (steps) =>
                clock.instant(() => {
                  caller.next(steps);
                  caller.complete();
                }),
              error: (error: unknown) => clock.instant(() => caller.error(error)),
            });
          }),
      };

      function load(profile: Profile, keepsPause: boolean | undefined): void {
        const old = session;
        old?.close();
        if (old) clock.emit({ kind: 'cancelled' });
        if (ledger.paused && !(keepsPause ?? canResume(profile))) {
          ledger.paused = false;
          clock.emit({ kind: 'paused', paused: false });
        }
        sendTo(profile, profile.sendTo);
        session = new Session(profile, { clock, ledger, commands, surroundings, eager });
        for (const [name, memory] of memories) {
          const input = profile.inputs.get(name);
          if (input) session.connect(input, memory);
        }
        // A light that both profiles want stays on.
        ledger.atOnce(() => {
          old?.feedback.close();
          updateFeedback();
        });
      }

      function setConnected(name: string, connected: boolean): void {
        if (connected === memories.has(name)) return;
        if (connected) {
          const memory = new Memory();
          const input = session?.profile.inputs.get(name);
          memories.set(name, memory);
          surroundings.connected.add(name);
          if (input) session?.connect(input, memory);
        } else {
          memories.delete(name);
          surroundings.connected.delete(name);
          session?.disconnect(name);
        }
        clock.defer(updateFeedback);
      }

      function handle(message: Message): void {
        if (message.kind === 'input') session?.feed(message.input, message.event);
        else if (message.kind === 'connection') setConnected(message.input, message.connected);
        else if (message.kind === 'away') {
          if (!memories.has(message.input)) return;
          setConnected(message.input, false);
          setConnected(message.input, true);
        } else if (message.kind === 'profile') load(message.profile, message.keepsPause);
        else if (message.kind === 'release_all') cancel();
        else if (message.kind === 'rumble') {
          surroundings.rumble.set(message.name, Math.max(0, Math.min(1, message.value)));
          clock.defer(updateFeedback);
        } else if (message.paused !== ledger.paused) cancel(message.paused);
      }

      const stop = (): void =>
        clock.instant(() => {
          clock.emit({ kind: 'cancelled' });
          ledger.atOnce(() => {
            session?.close();
            session?.feedback.close();
          });
          session = undefined;
        });

      subscriber.add(() => session && stop());
      return messages.subscribe({
        next: (message) => clock.instant(handle, message),
        error(error: unknown) {
          stop();
          subscriber.error(error);
        },
        complete() {
          stop();
          subscriber.complete();
        },
      });
    });
}
