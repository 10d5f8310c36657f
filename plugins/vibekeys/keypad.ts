import { askHttp, type Connection, DeviceError, type DriverContext, LOOPBACK, printable } from 'inroad';
import { concat, defer, map, NEVER, type Observable } from 'inroad/rxjs';

const SERVICE = '623fa3e2-631b-4f8f-a6e7-a7b09c03e7e0';
const DISPLAY = 'cdaa6472-67a8-4241-93cf-145051608573';
const KEYMAP = '6f2a291c-0e4d-4f0f-9446-50bcd0b73bb0';
const TRANSCRIPT = 'f67f3c25-c9f0-456e-955e-cd9d9dd91051';
const APP_PORT = 42837;
/** The most that a Bluetooth characteristic can hold. */
const MESSAGE_BYTES = 512;

/** The keypad, however it is reached. Calls reject with a DeviceError. */
export interface Keypad {
  readonly label: string;
  readonly transcripts: Observable<string>;
  show(text: string): Promise<void>;
  assign(keymap: string): Promise<void>;
}

export interface Route {
  readonly via?: 'bluetooth' | 'app';
  readonly address?: string;
  readonly port?: number;
}

/** Cuts at a whole character. An empty message would not reach the display. */
function fitted(text: string): string {
  const { read } = new TextEncoder().encodeInto(text, new Uint8Array(MESSAGE_BYTES));
  return text.slice(0, read) || ' ';
}

function throughApp(port: number): Connection<Keypad> {
  const app = { host: LOOPBACK, port, advice: 'Turn the keypad on, and start the VibeKeys app.' };
  async function ask(path: string, body?: string, type = 'text/plain; charset=utf-8'): Promise<void> {
    const { status, text } = await askHttp(app, { path, body, headers: { 'content-type': type } });
    if (status === 200 && text.trim() === 'ok') return;
    // The app reports a failure with status 200 too.
    const advice = text.startsWith('error:')
      ? `The VibeKeys app reports an ${printable(text.trim().slice(0, 200))}. Turn the keypad on, and start the app again.`
      : `What answers on port ${port} is not the VibeKeys app, or is too old. Update it, or set "port:".`;
    throw new DeviceError('failed', advice);
  }
  const keypad: Keypad = {
    label: 'the VibeKeys app',
    transcripts: NEVER,
    show: (text) => ask('/send', fitted(text)),
    assign: (keymap) => ask('/keymap', keymap, 'application/json'),
  };
  return concat(defer(() => ask('/health')).pipe(map(() => keypad)), NEVER);
}

/** Without `hear`, transcripts are not asked for. They are never acknowledged, which would make the keypad paste. */
export function reachKeypad(
  { via, address, port = APP_PORT }: Route,
  { transports }: DriverContext,
  hear: boolean,
): Connection<Keypad> {
  if (via === 'app') return throughApp(port);
  return transports
    .gatt({ name: 'VibeKeys-MAX', address, service: SERVICE, notify: hear ? TRANSCRIPT : undefined })
    .pipe(
      map((link) => ({
        label: link.label,
        transcripts: link.data.pipe(map(String)),
        show: (text) => link.write(DISPLAY, Buffer.from(fitted(text))),
        assign: (keymap) => link.write(KEYMAP, Buffer.from(keymap)),
      })),
    );
}
