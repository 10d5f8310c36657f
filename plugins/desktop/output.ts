import { type ActionResult, defineDriver, health, Options, suggest, UserError } from 'inroad';
import { finalize, NEVER, startWith } from 'inroad/rxjs';
import { ACTIONS } from './actions.js';
import { Helpers } from './helpers.js';
import { COMMANDS, doctor } from './listings.js';
import { sharedOptions } from './options.js';

export const desktop = defineDriver({
  type: 'desktop',
  summary: 'Starts and focuses programs, and works their menus and controls by name.',
  options: Options(sharedOptions),
  actions: ACTIONS,
  commands: COMMANDS,
  doctor,
  open({ timeout, screen }, context) {
    const helpers = new Helpers(context.scheduler, timeout);
    let closing = new AbortController();
    function close(): void {
      closing.abort(new UserError(`${context.name} was closed before that was done. Try again.`));
      closing = new AbortController();
      helpers.close();
    }
    return {
      events: NEVER.pipe(startWith(health('connected', 'Ready to work other programs.')), finalize(close)),
      async act(name, argument, cancelled): Promise<ActionResult | undefined> {
        const action = Object.hasOwn(ACTIONS, name) ? ACTIONS[name] : undefined;
        if (!action) throw new UserError(`There is no action called ${name}: ${suggest(name, Object.keys(ACTIONS))}`);
        const signal = AbortSignal.any([cancelled, closing.signal]);
        signal.throwIfAborted();
        const steps = await action.run(argument, { helpers, context, signal, screen });
        return steps && { steps };
      },
    };
  },
});
