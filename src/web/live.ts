import type { ErrandNews } from '../service/api/client.js';
import type { Frame, Value } from '../service/api/events.js';
import type { Layout } from '../service/describe.js';
import type { Status } from '../service/status-shape.js';
import type { Attended } from '../service/steering/attention.js';
import { call, openSocket, Refused } from './api.js';
import { refresh } from './asking.js';
import { news } from './news.js';
import { paced } from './pace.js';
import { Store } from './store.js';

export interface Happening {
  readonly key: number;
  readonly time: Date;
  readonly control: string;
  readonly outcome: string;
  readonly ignored: boolean;
}

/** All that the page knows of the router. */
export interface Live {
  readonly link: 'connecting' | 'open' | 'lost' | 'refused';
  readonly status?: Status;
  readonly layout?: Layout;
  /** `until` is on the page's own clock. */
  readonly trial?: { readonly reason: string; readonly until: number };
  readonly held: readonly string[];
  readonly raw: Readonly<Record<string, Value>>;
  readonly values: Readonly<Record<string, Value>>;
  /** Controls that have been pressed since the page opened. */
  readonly seen: ReadonlySet<string>;
  readonly happenings: readonly Happening[];
  readonly dwell?: { readonly start: number; readonly time: number };
}

const KEPT_HAPPENINGS = 12;
const RETRY_MS = 1000;
/** A trial that ends this near its time was not ended by hand. */
const LAPSE_MS = 250;

let live: Live = { link: 'connecting', held: [], raw: {}, values: {}, seen: new Set(), happenings: [] };
let socket: WebSocket | undefined;
let loads: number | undefined;
let keys = 0;

export const shown = new Store(live);

/** Told of all that the service sends, other than frames. */
export const listeners = new Set<(message: Attended | ErrandNews) => void>();

/** Told of each frame, with how things stood before it. */
export const frameListeners = new Set<(frame: Frame, before: Live) => void>();

const draw = (): void => shown.set(live);

const drawSoon = paced(draw);

function update(change: Partial<Live>, show = draw): void {
  live = { ...live, ...change };
  show();
}

function receive(frame: Frame): void {
  for (const listener of frameListeners) listener(frame, live);
  const status = frame.status ?? live.status;
  const connected = new Set(status?.devices.filter(({ state }) => state === 'connected').map(({ name }) => name));
  const merge = (old: Live['raw'], fresh: Live['raw']): Live['raw'] =>
    Object.fromEntries(Object.entries({ ...old, ...fresh }).filter(([id]) => connected.has(id.split('.')[0] ?? '')));
  const presses = frame.notes.flatMap((note) =>
    note.kind === 'press' ? { ...note, key: keys++, time: new Date() } : [],
  );
  const dwell = frame.notes.findLast((note) => note.kind === 'dwell');
  // The player times their press by the scan's highlight, which is in the status, and by the dwell.
  const show = frame.status || dwell ? draw : drawSoon;
  const change: Partial<Live> = {
    link: 'open',
    status,
    held: frame.held,
    raw: merge(live.raw, frame.raw),
    values: merge(live.values, frame.values),
    seen: new Set([...live.seen, ...frame.pressed]),
    happenings: [...presses.reverse(), ...live.happenings].slice(0, KEPT_HAPPENINGS),
    ...(frame.status && {
      trial: frame.trial ? { reason: frame.trial.reason, until: performance.now() + frame.trial.left } : undefined,
    }),
    ...(dwell && { dwell: dwell.time > 0 ? { start: performance.now(), time: dwell.time } : undefined }),
  };
  if (frame.status && !frame.trial && live.trial && performance.now() > live.trial.until - LAPSE_MS)
    news.set({
      text: 'Your change was undone, since it was not kept in time. Make it again, and choose “Keep the change”.',
      failed: true,
    });
  update(change, show);
  if (frame.loads === undefined || frame.loads === loads) return;
  loads = frame.loads;
  refresh();
  call<Layout>('/api/layout').then(
    (layout) => update({ layout }),
    () => socket?.close(),
  );
}

/** Connects, and connects again whenever the router restarts. */
export function connect(): void {
  socket = openSocket();
  loads = undefined;
  socket.onmessage = ({ data }) => {
    const message = JSON.parse(data);
    if (message.type === 'frame') receive(message);
    else for (const listener of [...listeners]) listener(message);
  };
  socket.onclose = async () => {
    const refused = await call('/api/status').then(
      () => false,
      (error: unknown) => error instanceof Refused && error.status === 401,
    );
    for (const listener of [...listeners]) listener({ type: 'scheme', scheme: null });
    update({ link: refused ? 'refused' : 'lost', held: [], raw: {}, values: {} });
    setTimeout(connect, RETRY_MS);
  };
}

/** Whatever this leaves held or borrowed, the service takes back if the page closes. */
export function tell(message: object): void {
  if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
}

/** A live view that has all it needs to draw. */
export type Ready = Live & { readonly status: Status; readonly layout: Layout };
