import {
  HttpError,
  type HttpExchange,
  type KeyQueue,
  messageOf,
  readJson,
  replyJson,
  type ScreenChoice,
  suggest,
  UserError,
} from 'inroad';
import type { SchedulerLike } from 'inroad/rxjs';
import { type Helpers, pause } from '../helpers.js';
import { Fields } from './fields.js';
import { type Means, ROUTES, type Route } from './routes.js';

const BODY_LIMIT = 2 ** 20;
const MOST_PENDING = 256;

const ERRORS: Readonly<Record<number, string>> = {
  404: 'not_found',
  405: 'method_not_allowed',
  500: 'internal_error',
};

function routeFor({ request, url }: HttpExchange): Route {
  const path = url.pathname.toLowerCase().replace(/\/$/, '');
  const route = ROUTES.get(path);
  if (!route) throw new HttpError(404, `There is no such route: ${suggest(path, ROUTES.keys())}`);
  if (route.method !== request.method) throw new HttpError(405, `Send ${path} with ${route.method}.`);
  return route;
}

/** Answers requests. A client that hangs up takes with it whatever it asked for that has not yet happened. */
export class Server {
  paused = false;
  readonly #pending = new Set<AbortController>();
  #lastTurn: Promise<unknown> = Promise.resolve();

  constructor(
    readonly queue: KeyQueue,
    readonly helpers: Helpers,
    readonly scheduler: SchedulerLike,
    readonly screen?: ScreenChoice,
  ) {}

  /** Fails every request under way. */
  cancel(): void {
    for (const request of this.#pending) request.abort(new UserError('Inroad cancelled that. Send it again.'));
  }

  async serve(exchange: HttpExchange): Promise<void> {
    const { request, response, url } = exchange;
    const life = new AbortController();
    response.once('close', () => life.abort());
    this.#pending.add(life);
    try {
      if (this.#pending.size > MOST_PENDING)
        throw new UserError('Too many requests are waiting. Wait for each answer.');
      const route = routeFor(exchange);
      const isPost = route.method === 'POST';
      const body = isPost ? await readJson(request, BODY_LIMIT) : Object.fromEntries(url.searchParams);
      const work = route.plan(new Fields(body));
      const start = async (): Promise<object> => {
        life.signal.throwIfAborted();
        return work(this.#meansFor(life.signal));
      };
      const done = route.inTurn ? this.#lastTurn.then(start) : start();
      if (route.inTurn) this.#lastTurn = done.catch(() => {});
      replyJson(response, 200, { ...(isPost && { success: true }), ...(await done) });
    } catch (error) {
      const status = error instanceof HttpError ? error.status : 500;
      replyJson(response, status, { error: ERRORS[status] ?? 'invalid_request', detail: messageOf(error) });
    } finally {
      this.#pending.delete(life);
    }
  }

  #meansFor(signal: AbortSignal): Means {
    return {
      screen: this.screen,
      ask: this.helpers.asker(signal),
      wait: (time) => pause(time, this.scheduler, signal),
      mustBeRunning: () => {
        if (this.paused) throw new UserError('Inroad is paused. End the pause, and send that again.');
      },
      play: async (steps) => {
        signal.throwIfAborted();
        const sender = this.queue.sender();
        signal.addEventListener('abort', sender.abort);
        const played = sender.send(steps) && (await sender.played());
        signal.removeEventListener('abort', sender.abort);
        if (!played) throw new UserError('Inroad cancelled that before it was done. Send it again.');
      },
    };
  }
}
