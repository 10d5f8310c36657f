import { type DriverContext, type HttpUpgrade, type KeySession, loadModule, messageOf, refuseUpgrade } from 'inroad';
import { Observable, timer } from 'inroad/rxjs';
import type * as Ws from 'ws';
import { readMessage } from './protocol.js';
import { isAccepted, savedToken } from './token.js';

export const PATH = '/sendkeys';
const MESSAGE_LIMIT = 64 * 1024;
const LOGIN_MS = 10_000;
const CLOSE = { refused: 1008, full: 1013 };

/** Serves one client until it goes. What it sent is still typed then, and what it holds is let go. */
export function serveClient(
  { request, socket, head, url }: HttpUpgrade,
  { queue, typist }: KeySession,
  tokenHash: string | undefined,
  context: DriverContext,
): Observable<never> {
  return new Observable((subscriber) => {
    socket.on('close', () => subscriber.complete());
    if (url.pathname !== PATH) return refuseUpgrade(socket, 404, `Connect to ${PATH}.`);
    const sender = queue.sender();
    const pressed = new Set<string>();
    let warned = false;

    function isKnown(token: string): boolean {
      try {
        return isAccepted(token, savedToken(context.home), tokenHash);
      } catch (error) {
        context.warn(messageOf(error));
        return isAccepted(token, undefined, tokenHash);
      }
    }

    function hear(client: Ws.WebSocket, message: string): void {
      const { steps, unknownKey } = readMessage(message, typist, pressed);
      if (unknownKey && !warned) context.warn('A client named an unknown key. Use names such as A, L_SHIFT or ctrl+c.');
      warned ||= unknownKey;
      if (sender.send(steps)) return;
      // Messages that are already on their way must not be typed after a gap.
      client.removeAllListeners('message');
      client.close(CLOSE.full, 'Too much is waiting to be typed. Send less at once.');
    }

    const { WebSocketServer } = loadModule<typeof Ws>('ws');
    const server = new WebSocketServer({ noServer: true, clientTracking: false, maxPayload: MESSAGE_LIMIT });
    server.handleUpgrade(request, socket, head, (client) => {
      const impatience = timer(LOGIN_MS, context.scheduler).subscribe(() => client.terminate());
      subscriber.add(impatience);
      // The client's close comes after its last message, which the socket's own may not.
      client.on('error', () => sender.end()).on('close', () => sender.end());
      client.once('message', (token) => {
        const known = isKnown(String(token).trim());
        client.send(known ? 'authenticated' : 'invalid token');
        if (!known) return client.close(CLOSE.refused);
        impatience.unsubscribe();
        client.on('message', (message) => hear(client, String(message)));
      });
    });
    return undefined;
  });
}
