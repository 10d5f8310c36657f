import {
  catchError,
  filter,
  from,
  map,
  type Observable,
  type SchedulerLike,
  startWith,
  switchMap,
  timeout,
} from 'rxjs';
import { connectX, type XClient } from '../../../platform/linux/desktop/x-client.js';
import type { Monitor } from '../../../platform/screens.js';
import { DeviceError, messageOf } from '../../../signals/health.js';

// Requests are lists of 32-bit words, laid out as in X11/Xproto.h and the extensions' own headers.

const CORE = { changeAttributes: 2, geometry: 14, inputFocus: 43, extension: 98 };
const XTEST_FAKE_INPUT = 2;
const XKB_USE_EXTENSION = 0;
const RANDR_QUERY_VERSION = 0;
const RANDR_GET_MONITORS = 42;
const SET_EVENT_MASK = 0x800;
const STRUCTURE_NOTIFY = 0x20000;
const CONFIGURE_NOTIFY = 22;
const ANSWER_MS = 5000;

export const FAKE = { key: 2, button: 4, motion: 6 } as const;

const short = (value: number): number => Math.max(-0x8000, Math.min(0x7fff, value)) & 0xffff;

/** An X server that takes injected input. */
export class XServer {
  monitors: readonly Monitor[] = [];

  private constructor(
    readonly client: XClient,
    private readonly xtest: number,
    /** The keyboard extension's opcode. */
    readonly xkb: number,
    private readonly randr: number,
  ) {}

  static async of(client: XClient): Promise<XServer> {
    const [xtest, xkb, randr = 0] = await Promise.all(
      ['XTEST', 'XKEYBOARD', 'RANDR'].map(
        async (name) => (await client.ask(CORE.extension, 0, [name.length], name))?.[9],
      ),
    );
    if (!xtest || !xkb) throw new DeviceError('failed', 'The X server has XTEST turned off. Start it with XTEST on.');
    void client.ask(xkb, XKB_USE_EXTENSION, [1]);
    if (randr) void client.ask(randr, RANDR_QUERY_VERSION, [1, 5]);
    // The root window is told of every change to the monitors.
    client.tell(CORE.changeAttributes, [client.root, SET_EVENT_MASK, STRUCTURE_NOTIFY]);
    return new XServer(client, xtest, xkb, randr);
  }

  /** A release's type follows its press's. */
  press(type: typeof FAKE.key | typeof FAKE.button, code: number, down: boolean): void {
    this.#fake(down ? type : type + 1, code, 0, 0);
  }

  move(x: number, y: number, relative: boolean): void {
    this.#fake(FAKE.motion, Number(relative), x, y);
  }

  /** Resolves once the server has dealt with all that was sent. */
  async sync(): Promise<void> {
    await this.client.ask(CORE.inputFocus, 0, []);
  }

  async readMonitors(): Promise<void> {
    const { client } = this;
    const reply = this.randr ? await client.ask(this.randr, RANDR_GET_MONITORS, [client.root, 1]) : undefined;
    const areaAt = (bytes: Buffer, at: number, primary: boolean): Monitor => ({
      left: bytes.readInt16LE(at),
      top: bytes.readInt16LE(at + 2),
      width: bytes.readUInt16LE(at + 4),
      height: bytes.readUInt16LE(at + 6),
      primary,
    });
    const found: Monitor[] = [];
    for (let at = 32; reply && at + 24 <= reply.length; at += 24 + 4 * reply.readUInt16LE(at + 6)) {
      found.push(areaAt(reply, at + 8, reply[at + 4] === 1));
    }
    const root = found.length === 0 && (await client.ask(CORE.geometry, 0, [client.root]));
    this.monitors = root ? [areaAt(root, 12, true)] : found;
  }

  #fake(type: number, detail: number, x: number, y: number): void {
    const words = [type | (detail << 8), 0, 0, 0, 0, short(x) | (short(y) << 16), 0, 0];
    this.client.tell(this.xtest, words, XTEST_FAKE_INPUT);
  }
}

function withMonitors(server: XServer): Observable<XServer> {
  return server.client.events.pipe(
    filter((event) => event[0] === CONFIGURE_NOTIFY),
    startWith(undefined),
    switchMap(() => server.readMonitors()),
    filter((_, index) => index === 0),
    map(() => server),
  );
}

/** Emits the session's X server, and errors with a DeviceError when there is none or it goes. */
export function connectXServer(env: NodeJS.ProcessEnv, scheduler: SchedulerLike): Observable<XServer> {
  return connectX(env).pipe(
    switchMap((client) => from(XServer.of(client))),
    switchMap(withMonitors),
    timeout({ first: ANSWER_MS, scheduler }),
    catchError((error: unknown) => {
      if (error instanceof DeviceError) throw error;
      const cause = env.DISPLAY
        ? `The X server ${env.DISPLAY} cannot be reached (${messageOf(error).replace(/\.$/, '')}).`
        : 'There is no X server, as DISPLAY is not set.';
      throw new DeviceError('missing', `${cause} Start Inroad from inside your desktop session.`);
    }),
  );
}
