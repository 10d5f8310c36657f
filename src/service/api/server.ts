import { randomBytes, timingSafeEqual } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { HttpError, readJson, refuseUpgrade, replyJson } from '../../drivers/transports/http.js';
import { LOOPBACK } from '../../drivers/transports/network.js';
import { Editor } from '../../library/editor.js';
import { pageFile } from '../../platform/package.js';
import { messageOf } from '../../signals/health.js';
import { UserError } from '../../text/text.js';
import { ensureToken, publishAddress } from '../instance.js';
import type { Service } from '../service.js';
import { CONTROL_ROUTES } from './control-routes.js';
import { EventFeed } from './events.js';
import { PAGE_ROUTES } from './page-routes.js';
import { SETUP_ROUTES } from './setup-routes.js';

const DEFAULT_PORT = 4670;
const BODY_BYTES = 2 ** 20;
const TICKET_MS = 60_000;
const ROUTES = [...CONTROL_ROUTES, ...SETUP_ROUTES, ...PAGE_ROUTES];

const PAGES = new Map([
  ['/', ['dashboard.html', 'text/html']],
  ['/dashboard.js', ['dashboard.js', 'text/javascript']],
  ['/editor.js', ['editor.js', 'text/javascript']],
  ['/dashboard.css', ['dashboard.css', 'text/css']],
]);

export interface Api {
  /** The dashboard's address, with the token. */
  readonly address: string;
  /** An address that works once. Other users can read a browser's command line, so the token is never put there. */
  ticketAddress(): string;
  close(): void;
}

function sameSecret(given: string, secret: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(secret)];
  return a.length === b.length && timingSafeEqual(a, b);
}

/** Refuses other sites' pages, and names that someone else could point at this computer. */
function checkSender({ headers }: IncomingMessage, port: number): void {
  const hosts = [`${LOOPBACK}:${port}`, `localhost:${port}`];
  if (!hosts.includes(headers.host?.toLowerCase() ?? ''))
    throw new HttpError(403, `Use the address http://${hosts[0]}.`);
  if (headers.origin !== undefined && !hosts.some((host) => headers.origin === `http://${host}`)) {
    throw new HttpError(403, "Other sites' pages may not use Inroad. Use its own dashboard, or a program.");
  }
}

/** A browser cannot set a header on a WebSocket, so there the token may come as a subprotocol. */
function checkToken({ headers }: IncomingMessage, token: string): void {
  const given =
    /^Bearer (\S+)$/i.exec(headers.authorization ?? '') ??
    /\btoken\.(\w+)/.exec(headers['sec-websocket-protocol'] ?? '');
  if (!sameSecret(given?.[1] ?? '', token)) {
    throw new HttpError(
      401,
      'The token is missing or wrong. Send "Authorization: Bearer" with the file "token" in the Inroad folder.',
    );
  }
}

async function sendPage(response: ServerResponse, [file = '', type]: string[], port: number): Promise<void> {
  const body = await readFile(pageFile(file));
  const sockets = `ws://${LOOPBACK}:${port} ws://localhost:${port}`;
  response.writeHead(200, {
    'content-type': `${type}; charset=utf-8`,
    'content-security-policy': `default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; connect-src 'self' ${sockets}; base-uri 'none'; form-action 'none'; frame-ancestors 'none'`,
    'x-content-type-options': 'nosniff',
    'referrer-policy': 'no-referrer',
    'cache-control': 'no-cache',
  });
  response.end(body);
}

function listen(server: Server, port: number): Promise<boolean> {
  return new Promise((resolve) => {
    server.once('error', () => resolve(false)).listen(port, LOOPBACK, () => resolve(true));
  });
}

function findRoute(method: string | undefined, path: string): { route: (typeof ROUTES)[number]; name: string } {
  const parts = path.split('/');
  const fitting = ROUTES.filter((route) => {
    const wanted = route.path.split('/');
    return wanted.length === parts.length && wanted.every((part, i) => part === '*' || part === parts[i]);
  });
  const route = fitting.find((each) => each.method === method);
  if (!route && fitting[0]) throw new HttpError(405, `Use ${fitting.map((each) => each.method).join(' or ')} here.`);
  if (!route) throw new HttpError(404, 'There is no such route. See docs/api.md.');
  try {
    return { route, name: decodeURIComponent(parts[route.path.split('/').indexOf('*')] ?? '') };
  } catch {
    throw new HttpError(400, 'The name in the path is not percent-encoded UTF-8. Encode it.');
  }
}

/** Serves the control API and the dashboard on loopback. If the port is taken it uses a free one. */
export async function serveApi(service: Service, wanted: number | undefined): Promise<Api> {
  const { home, source } = service.options;
  const token = ensureToken(home);
  const tickets = new Map<string, number>();
  const { running, rescue, trials } = service;
  const editor = new Editor({ running, rescue, trials, source });
  const feed = new EventFeed(service);
  const server = createServer({ requestTimeout: 30_000, noDelay: true });
  let port = 0;

  function ticketAddress(): string {
    const ticket = randomBytes(16).toString('hex');
    for (const [old, until] of tickets) if (until < performance.now()) tickets.delete(old);
    tickets.set(ticket, performance.now() + TICKET_MS);
    return `http://${LOOPBACK}:${port}/#ticket=${ticket}`;
  }

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    checkSender(request, port);
    const [path = ''] = (request.url ?? '').split('?');
    const page = PAGES.get(path);
    if (page && request.method === 'GET') return sendPage(response, page, port);
    if (path === '/api/ticket' && request.method === 'POST') {
      const ticket = String(((await readJson(request, 1024)) as { ticket?: unknown } | undefined)?.ticket);
      const valid = performance.now() < (tickets.get(ticket) ?? 0);
      tickets.delete(ticket);
      if (valid) return replyJson(response, 200, { token });
      throw new HttpError(401, 'This link has been used. Open the dashboard from the tray icon again.');
    }
    checkToken(request, token);
    const { route, name } = findRoute(request.method, path);
    const body = await readJson(request, BODY_BYTES);
    const gone = new AbortController();
    response.on('close', () => gone.abort());
    const call = { service, editor, name, body, signal: gone.signal, dashboard: ticketAddress };
    replyJson(response, 200, (await route.answer(call)) ?? {});
  }

  server.on('request', (request, response) => {
    answer(request, response).catch((error: unknown) => {
      const status = error instanceof HttpError ? error.status : error instanceof UserError ? 400 : 500;
      replyJson(response, status, { error: messageOf(error) });
    });
  });
  server.on('upgrade', async (request, socket, head) => {
    socket.on('error', () => {});
    try {
      checkSender(request, port);
      checkToken(request, token);
      if (request.url !== '/api/events') throw new HttpError(404, 'The WebSocket is at /api/events.');
      await feed.accept(request, socket, head);
    } catch (error) {
      refuseUpgrade(socket, error instanceof HttpError ? error.status : 500, messageOf(error));
    }
  });

  const warn = (text: string): void => service.notices.say({ level: 'warn', text });
  const asAsked = await listen(server, wanted ?? DEFAULT_PORT);
  if (asAsked || (await listen(server, 0))) {
    port = (server.address() as AddressInfo).port;
    if (!asAsked && wanted !== undefined)
      warn(
        `Port ${wanted} cannot be used, so Inroad listens on ${port}. Close the program that has it, or choose another with --port.`,
      );
    try {
      const trouble = publishAddress(home, port, token);
      if (trouble) warn(trouble);
    } catch (error) {
      warn(`${messageOf(error)} Your controls work meanwhile.`);
    }
  } else {
    warn(
      'Inroad may not listen on this computer, so the dashboard and its commands will not work. Allow it in your firewall.',
    );
  }
  server.on('error', () => {});

  return {
    address: `http://${LOOPBACK}:${port}/#token=${token}`,
    ticketAddress,
    close() {
      feed.close();
      server.close();
      server.closeAllConnections();
    },
  };
}
