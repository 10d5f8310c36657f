import { connect } from 'node:net';
import { Observable } from 'rxjs';
import type { Program } from '../../desktop.js';
import { programOfWindow } from './processes.js';

// Sway's IPC, as sway-ipc(7) gives it: "i3-ipc", a length, a type and JSON.

const MAGIC = 'i3-ipc';
const HEADER = MAGIC.length + 8;
const [SUBSCRIBE, GET_TREE] = [2, 4];
const [WORKSPACE_EVENT, WINDOW_EVENT] = [0x8000_0000, 0x8000_0003];
const LARGEST_MESSAGE = 16 << 20;

interface Container {
  readonly focused?: boolean;
  readonly pid?: number;
  readonly name?: string | null;
  readonly app_id?: string | null;
  readonly nodes?: readonly Container[];
  readonly floating_nodes?: readonly Container[];
}

function message(type: number, payload = ''): Buffer {
  const numbers = Uint32Array.of(Buffer.byteLength(payload), type);
  return Buffer.concat([Buffer.from(MAGIC), Buffer.from(numbers.buffer), Buffer.from(payload)]);
}

function focusedIn(container: Container): Container | undefined {
  if (container.focused) return container;
  return [...(container.nodes ?? []), ...(container.floating_nodes ?? [])].map(focusedIn).find(Boolean);
}

/** An empty workspace has the focus itself, and no process. */
const programsOf = (window: Container | undefined): Program[] =>
  window?.pid ? [programOfWindow(window.pid, window.app_id, window.name)] : [];

/** The program that has the keyboard. Errors when Sway goes. */
export function focusOnSway(path: string): Observable<Program[]> {
  return new Observable((subscriber) => {
    const socket = connect(path);
    let unread: Buffer = Buffer.alloc(0);

    function receive(type: number, body: Container & { change?: string; container?: Container }): void {
      const { change, container } = body;
      if (type === GET_TREE) subscriber.next(programsOf(focusedIn(body)));
      else if (type === WORKSPACE_EVENT ? change === 'focus' : change === 'close' || change === 'move')
        socket.write(message(GET_TREE));
      else if (type === WINDOW_EVENT && container?.focused) subscriber.next(programsOf(container));
    }

    socket.on('data', (chunk) => {
      unread = Buffer.concat([unread, chunk]);
      try {
        while (unread.length >= HEADER) {
          const end = HEADER + unread.readUInt32LE(MAGIC.length);
          if (unread.toString('latin1', 0, MAGIC.length) !== MAGIC || end > LARGEST_MESSAGE)
            throw new Error('That is not Sway.');
          if (unread.length < end) return;
          receive(unread.readUInt32LE(MAGIC.length + 4), JSON.parse(unread.toString('utf8', HEADER, end)));
          unread = unread.subarray(end);
        }
      } catch (error) {
        subscriber.error(error);
      }
    });
    socket.on('error', (error) => subscriber.error(error));
    socket.on('close', () => subscriber.error(new Error('Sway has gone.')));
    socket.write(Buffer.concat([message(SUBSCRIBE, '["window","workspace"]'), message(GET_TREE)]));
    return () => socket.destroy();
  });
}
