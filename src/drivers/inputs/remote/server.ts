import { readFile } from 'node:fs/promises';
import { Observable, type SchedulerLike, timer } from 'rxjs';
import type * as Ws from 'ws';
import { loadModule, pageFile } from '../../../platform/package.js';
import { type HttpExchange, type HttpLink, refuseUpgrade, replyJson } from '../../transports/http.js';
import { readHello } from './commands.js';
import { type Hello, SOCKET_PATH } from './protocol.js';

const FILES = new Map([
  ['/', ['remote.html', 'text/html']],
  ['/remote.js', ['remote.js', 'text/javascript']],
  ['/remote.css', ['remote.css', 'text/css']],
]);
/** Enough for the longest text, even with every character escaped. */
const MESSAGE_BYTES = 16 * 1024;
const HELLO_MS = 5000;
const MOST_STRANGERS = 16;

/** The page holds no secret and no part of the profile, so anyone may load it. */
async function servePage({ request, response, url }: HttpExchange): Promise<void> {
  const [file, type] = FILES.get(url.pathname) ?? [];
  if (!file || !['GET', 'HEAD'].includes(request.method ?? '')) {
    response.setHeader('connection', 'close');
    return replyJson(response, 404, { error: 'not_found', detail: 'Only the remote is served here. Open /.' });
  }
  const body = await readFile(pageFile(file));
  // Older Safari does not count a WebSocket as 'self'.
  const socket = new URL(`ws://${request.headers.host}`).origin;
  response.writeHead(200, {
    'content-type': `${type}; charset=utf-8`,
    'content-length': body.length,
    'content-security-policy': `default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; connect-src 'self' ${socket}; base-uri 'none'; form-action 'none'; frame-ancestors 'none'`,
    'x-content-type-options': 'nosniff',
    'referrer-policy': 'no-referrer',
    'cache-control': 'no-cache',
  });
  response.end(body);
}

export interface Caller {
  readonly socket: Ws.WebSocket;
  readonly hello: Hello;
}

/** Serves the page, and emits each socket that has introduced itself. Whether it is paired is not yet known. */
export function callers(link: HttpLink, scheduler: SchedulerLike): Observable<Caller> {
  return new Observable((subscriber) => {
    const server = new (loadModule<typeof Ws>('ws').WebSocketServer)({ noServer: true, maxPayload: MESSAGE_BYTES });
    const strangers = new Set<Ws.WebSocket>();

    function greet(socket: Ws.WebSocket): void {
      // The oldest goes, so that idle sockets cannot keep the player out.
      const [oldest] = strangers;
      if (strangers.size >= MOST_STRANGERS) oldest?.terminate();
      strangers.add(socket);
      const deadline = timer(HELLO_MS, scheduler).subscribe(() => socket.terminate());
      subscriber.add(deadline);
      deadline.add(() => strangers.delete(socket));
      socket.on('error', () => socket.terminate()).on('close', () => deadline.unsubscribe());
      socket.once('message', (data) => {
        const hello = readHello(String(data));
        deadline.unsubscribe();
        if (hello) subscriber.next({ socket, hello });
        else socket.terminate();
      });
    }

    subscriber.add(
      link.requests.subscribe((exchange) =>
        servePage(exchange).catch(() =>
          replyJson(exchange.response, 500, { error: 'failed', detail: 'The page is missing. Install Inroad again.' }),
        ),
      ),
    );
    return link.upgrades.subscribe(({ request, socket, head, url }) => {
      if (url.pathname === SOCKET_PATH) server.handleUpgrade(request, socket, head, greet);
      else refuseUpgrade(socket, 404, `The remote's socket is at ${SOCKET_PATH}.`);
    });
  });
}
