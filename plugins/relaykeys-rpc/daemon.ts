import type { KeySender, KeySession, KeyStep } from 'inroad';
import { keyevent, malformed, mousebutton, mousemove, Refusal } from './actions.js';
import { LONGEST_DELAY_MS, readCommand } from './script.js';

/** What a call does, and what it answers once that has been played. */
export interface Plan {
  readonly steps: readonly KeyStep[];
  readonly result: unknown;
}

/** Dongle commands that become pulses, for the profile to give a meaning. */
export const DONGLE_COMMANDS = ['switch', 'devadd', 'devreset', 'switch_mode'];

export const dongleControl = (command: string): string =>
  `ble_${command
    .toLowerCase()
    .replace(/[=\s]+/g, '_')
    .replaceAll('"', '')}`;

const NAME = 'Inroad';
const DONGLE_ANSWERS = new Map<unknown, unknown>(
  Object.entries({ devname: NAME, devlist: [`1:${NAME}`], get_mode: 'Serial' }),
);
const DAEMON_ANSWERS = new Map<unknown, unknown>(
  Object.entries({ get_mode: 'Hardware serial', switch_mode: 'OK', dongle_status: 'Connected' }),
);

const succeed = (steps: readonly KeyStep[]): Plan => ({ steps, result: 'SUCCESS' });

/** A `run` call that was refused at one of its commands. */
export class ScriptRefusal extends Refusal {
  constructor(
    readonly index: number,
    { result, message }: Refusal,
  ) {
    super(result, message);
  }
}

/** The daemon's methods. Its clients connect anew for each call, so all of them share one set of holds. */
export class Daemon {
  readonly sender: KeySender;

  constructor(
    private readonly session: KeySession,
    private readonly isBound: (control: string) => boolean,
  ) {
    this.sender = session.queue.sender();
  }

  /** Undefined for an unknown method. Throws a Refusal for bad arguments. */
  plan(method: unknown, args: readonly unknown[]): Plan | undefined {
    if (method === 'actions') return this.#batch(args[0]);
    if (method === 'run') return this.#script(args[0], args[1] ?? 0);
    const stops = method === 'exit' || (method === 'ble_cmd' && args[0] === 'keyboard_release');
    // A page's release button must not wait behind the macro that it is meant to stop.
    if (stops && this.session.queue.waiting > 0) this.sender.abort();
    return stops ? succeed([{ release: true }]) : this.#single(method, args);
  }

  #single(method: unknown, args: readonly unknown[]): Plan | undefined {
    if (method === 'keyevent') return succeed(keyevent(args));
    if (method === 'mousemove') return succeed(mousemove(args));
    if (method === 'mousebutton') return succeed(mousebutton(args));
    if (method === 'ble_cmd') return this.#dongle(args[0]);
    if (method !== 'daemon') return undefined;
    if (!DAEMON_ANSWERS.has(args[0])) throw malformed('get_mode, switch_mode or dongle_status');
    return { steps: [], result: DAEMON_ANSWERS.get(args[0]) };
  }

  #dongle(command: unknown): Plan {
    if (typeof command !== 'string') throw malformed('a word such as devname');
    if (DONGLE_ANSWERS.has(command)) return { steps: [], result: DONGLE_ANSWERS.get(command) };
    if (command === 'keyboard_release') return succeed([{ release: true }]);
    // The daemon accepts this and does nothing, and page sets use it.
    if (command === 'reconnect') return succeed([]);
    const pulse = dongleControl(command);
    if (this.isBound(pulse)) return succeed([{ pulse }]);
    throw new Refusal('FAIL', 'That dongle command has no binding. Bind a control such as ble_switch in the profile.');
  }

  #batch(actions: unknown): Plan {
    const shape = 'a list of keyevent, mousemove, mousebutton and ble_cmd actions';
    if (!Array.isArray(actions)) throw malformed(shape);
    const plans: Plan[] = [];
    let refusal: unknown;
    for (const action of actions as unknown[]) {
      try {
        const plan = Array.isArray(action) && action[0] !== 'daemon' && this.#single(action[0], action.slice(1));
        if (!plan) throw malformed(shape);
        plans.push(plan);
      } catch (error) {
        refusal ??= error;
      }
    }
    const steps = plans.flatMap((plan) => plan.steps);
    if (!refusal) return { steps, result: plans.map(({ result }) => result).join(', ') };
    // One bad action must not keep down what the others let go of.
    this.sender.send(steps.filter((step) => 'up' in step || 'release' in step));
    throw refusal;
  }

  /** Our own method: a whole macro at once, so that none of it runs if a line is bad, and cancelling stops all of it. */
  #script(lines: unknown, wait: unknown): Plan {
    const valid = typeof wait === 'number' && wait >= 0 && wait <= LONGEST_DELAY_MS;
    if (!valid || !Array.isArray(lines) || !lines.every((line) => typeof line === 'string')) {
      throw malformed('a list of commands and a delay');
    }
    const plans = lines.map((line, index) => {
      try {
        const read = readCommand(line, this.session.typist);
        return ('method' in read ? this.#single(read.method, [read.command]) : succeed(read)) ?? succeed([]);
      } catch (error) {
        throw error instanceof Refusal ? new ScriptRefusal(index, error) : error;
      }
    });
    const spaced = (step: KeyStep): KeyStep[] => (wait > 0 && !('wait' in step) ? [step, { wait }] : [step]);
    return {
      steps: plans.flatMap(({ steps }) => steps).flatMap(spaced),
      result: plans.map(({ result }) => result).filter((result) => result !== 'SUCCESS'),
    };
  }
}
