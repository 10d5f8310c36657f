import { askHttp, type Connection, DeviceError, type DriverContext, LOOPBACK, printable } from 'inroad';
import { catchError, concat, defer, map, NEVER, type Observable, switchMap, timer } from 'inroad/rxjs';

const SERVICE = '623fa3e2-631b-4f8f-a6e7-a7b09c03e7e0';
/** Where the firmware of January 2026 has the same display, and in later builds the same key map. */
const EARLY_SERVICE = '9c80ffb6-affa-4083-944a-91e34c88bd76';
const DISPLAY = 'cdaa6472-67a8-4241-93cf-145051608573';
const KEYMAP = '6f2a291c-0e4d-4f0f-9446-50bcd0b73bb0';
const TRANSCRIPT = 'f67f3c25-c9f0-456e-955e-cd9d9dd91051';
const APP_PORT = 42837;
const JSON_TYPE = 'application/json';
/** Time for one Bluetooth connection to close before the next opens. */
const HANG_UP_MS = 500;
/** The most that a Bluetooth characteristic can hold. */
const MESSAGE_BYTES = 512;

/** The keypad, however it is reached. Calls reject with a DeviceError. */
export interface Keypad {
  readonly label: string;
  readonly transcripts: Observable<string>;
  readonly tooOldToHear?: boolean;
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

const notTheApp = (port: number): DeviceError =>
  new DeviceError('failed', `What answers on port ${port} is not the VibeKeys app. Start that, or set "port:".`);

const appError = (reason: string): DeviceError =>
  new DeviceError(
    'failed',
    `The VibeKeys app reports an ${printable(reason.trim().slice(0, 200))}. Turn the keypad on, and start the app again.`,
  );

function throughApp(port: number): Connection<Keypad> {
  const advice = 'Turn the keypad on, and start the VibeKeys app. For an app of January 2026, set "port: 57001".';
  const request = (path: string, body?: string, type = 'text/plain; charset=utf-8') =>
    askHttp({ host: LOOPBACK, port, advice }, { path, body, headers: { 'content-type': type } });

  function check({ status, text }: { status: number; text: string }): void {
    // The app reports a failure with status 200 too.
    if (status !== 200 || text.trim() !== 'ok') throw text.startsWith('error:') ? appError(text) : notTheApp(port);
  }
  const present: Keypad = {
    label: 'the VibeKeys app',
    transcripts: NEVER,
    show: (text) => request('/send', fitted(text)).then(check),
    assign: (keymap) => request('/keymap', keymap, JSON_TYPE).then(check),
  };
  const early: Keypad = {
    ...present,
    async show(message) {
      const { status, text } = await request('/send', JSON.stringify({ message: fitted(message) }), JSON_TYPE);
      if (status !== 200) throw appError(`error: ${text}`);
    },
    assign: () => Promise.reject(new DeviceError('failed', 'This VibeKeys app is too old to store keys. Update it.')),
  };

  async function identify(): Promise<Keypad> {
    const reply = await request('/health');
    if (reply.status === 404 && (await request('/')).text.startsWith('BLE Controller')) return early;
    check(reply);
    return present;
  }
  return concat(defer(identify), NEVER);
}

/** Without `hear`, transcripts are not asked for. They are never acknowledged, which would make the keypad paste. */
export function reachKeypad(
  { via, address, port = APP_PORT }: Route,
  { transports, scheduler }: DriverContext,
  hear: boolean,
): Connection<Keypad> {
  if (via === 'app') return throughApp(port);
  const through = (service: string, notify?: string): Connection<Keypad> =>
    transports.gatt({ name: 'VibeKeys-MAX', address, service, notify }).pipe(
      map((link) => ({
        label: link.label,
        transcripts: link.data.pipe(map(String)),
        tooOldToHear: service === EARLY_SERVICE,
        show: (text) => link.write(DISPLAY, Buffer.from(fitted(text))),
        assign: (keymap) => link.write(KEYMAP, Buffer.from(keymap)),
      })),
    );
  return through(SERVICE, hear ? TRANSCRIPT : undefined).pipe(
    catchError((error: unknown) => {
      // A keypad that is out of reach is missing. One that has failed answered, but lacks what was asked for.
      if (!(error instanceof DeviceError) || error.state !== 'failed') throw error;
      return timer(HANG_UP_MS, scheduler).pipe(switchMap(() => through(EARLY_SERVICE)));
    }),
  );
}
