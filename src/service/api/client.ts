import { Type } from '@sinclair/typebox';
import { Subscription } from 'rxjs';
import type * as Ws from 'ws';
import { splitName } from '../../profile/targets.js';
import { messageOf } from '../../signals/health.js';
import type { Service } from '../service.js';
import { type ErrandStep, runErrand } from '../setup/lessons.js';
import type { Attended, Attention } from '../steering/attention.js';
import { checked } from './route.js';

/** With neither `step` nor `error`, the errand is over. */
export interface ErrandNews {
  readonly type: 'errand';
  readonly id: number;
  readonly step?: ErrandStep;
  readonly error?: string;
}

const Words = Type.Optional(Type.Array(Type.String({ maxLength: 260 }), { maxItems: 128 }));
const Wish = Type.Object({
  attend: Type.Union([Type.Literal('steer'), Type.Literal('practise'), Type.Literal('off')]),
  profile: Type.Optional(Type.String()),
});
const Errand = Type.Object({
  errand: Type.Integer(),
  device: Type.Optional(Type.String()),
  command: Type.Optional(Type.String()),
  args: Words,
  only: Words,
  more: Type.Optional(Type.Boolean()),
});
const RESTS: Readonly<Record<string, string>> = { button: 'up', axis: '0', stick: '0 0', point: 'lost' };

/** Does what one WebSocket client asks, and takes it all back when the client goes. */
export function serveClient(socket: Ws.WebSocket, service: Service, attention: Attention): void {
  const holding = new Map<string, string>();
  const tell = (message: Attended | ErrandNews | { type: 'error'; error: string }): void =>
    socket.send(JSON.stringify(message));
  let errand = Subscription.EMPTY;

  function work(name: string, written: string): void {
    service.send(name, written);
    const [input, control] = splitName(name.toLowerCase());
    const rest = RESTS[service.router.profile?.inputs.get(input)?.controls.get(control)?.kind ?? ''];
    if (rest && rest !== written) holding.set(name, rest);
    else holding.delete(name);
  }

  function obey(message: Record<string, unknown>): void {
    if (message.attend !== undefined) return attention.ask(tell, checked(Wish, message));
    if (message.errand === undefined) return work(String(message.control), String(message.value).trim().toLowerCase());
    const { errand: id, device, ...rest } = checked(Errand, message);
    errand.unsubscribe();
    if (device === undefined) return;
    errand = runErrand(service, { device, ...rest }).subscribe({
      next: (step) => tell({ type: 'errand', id, step }),
      error: (error: unknown) => tell({ type: 'errand', id, error: messageOf(error) }),
      complete: () => tell({ type: 'errand', id }),
    });
  }

  socket.on('error', () => socket.terminate());
  socket.on('message', (data) => {
    try {
      obey(JSON.parse(String(data)));
    } catch (error) {
      tell({
        type: 'error',
        error: error instanceof SyntaxError ? 'Send JSON: { "control", "value" }.' : messageOf(error),
      });
    }
  });
  socket.on('close', () => {
    errand.unsubscribe();
    attention.ask(tell, { attend: 'off' });
    for (const [control, rest] of holding) {
      try {
        service.send(control, rest);
      } catch {
        // The profile has changed, which let go of it.
      }
    }
  });
}
