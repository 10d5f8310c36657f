import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { Subscription } from 'rxjs';
import type * as Ws from 'ws';
import type { Detail, Effect } from '../../engine/effects.js';
import type { Trial } from '../../library/trials.js';
import type { DeviceSpec } from '../../profile/model.js';
import { splitName } from '../../profile/targets.js';
import type { InputEvent } from '../../signals/events.js';
import type { Service } from '../service.js';
import { heldTargets, statusOf } from '../status.js';
import type { Status } from '../status-shape.js';
import type { Attention } from '../steering/attention.js';

export type Value = boolean | readonly number[] | null;

/** What has changed since the last frame. */
export interface Frame {
  readonly type: 'frame';
  readonly status?: Status;
  readonly trial?: Trial | null;
  /** Goes up each time a profile is loaded. */
  readonly loads?: number;
  readonly held: readonly string[];
  /** By control, before and after conditioning. */
  readonly raw: Readonly<Record<string, Value>>;
  readonly values: Readonly<Record<string, Value>>;
  /** Buttons and pulses that were pressed, however briefly. */
  readonly pressed: readonly string[];
  /** Mice and touchpads that moved. */
  readonly moved: readonly string[];
  readonly notes: readonly Exclude<Detail, { kind: 'value' }>[];
}

const FRAME_MS = 40;
const MOST_A_FRAME = 20;
/** A page that reads nothing is dropped, and reconnects when it wakes. */
const BACKLOG_BYTES = 2 ** 20;

const emptyFrame = (): {
  raw: Record<string, Value>;
  values: Record<string, Value>;
  pressed: string[];
  moved: Set<string>;
  notes: Frame['notes'][number][];
} => ({
  raw: {},
  values: {},
  pressed: [],
  moved: new Set(),
  notes: [],
});

/** Feeds WebSocket clients. Routing only notes what changed; frames are made later, and only while someone listens. */
export class EventFeed {
  #attention: Attention | undefined;
  #server: Ws.WebSocketServer | undefined;
  #watching: Subscription | undefined;
  #timer: NodeJS.Timeout | undefined;
  #next = emptyFrame();
  #statusChanged = false;
  #loads = 0;
  #profile: unknown;

  constructor(private readonly service: Service) {}

  async accept(request: IncomingMessage, socket: Duplex, head: Buffer): Promise<void> {
    const { socketServer, serveClient, Attention } = await import('./socket-server.js');
    // Loading, the handshake and the first frame all run cold, so each has a turn of its own.
    await setImmediate();
    this.#server ??= socketServer();
    this.#attention ??= new Attention(this.service);
    const attention = this.#attention;
    this.#server.handleUpgrade(request, socket, head, (client) => {
      this.#watching ??= this.#watch();
      this.#statusChanged = true;
      this.#soon();
      serveClient(client, this.service, attention);
      client.on('close', () => {
        if (this.#server?.clients.size !== 0) return;
        this.#watching?.unsubscribe();
        this.#watching = undefined;
      });
    });
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#attention?.close();
    this.#watching?.unsubscribe();
    for (const client of this.#server?.clients ?? []) client.terminate();
  }

  #watch(): Subscription {
    const { router, changes } = this.service;
    router.watchers++;
    const subscription = new Subscription(() => router.watchers--);
    subscription.add(router.heard.subscribe(({ spec, event }) => this.#heard(spec, event)));
    subscription.add(router.effects.subscribe((effects) => this.#happened(effects)));
    subscription.add(
      changes.subscribe(() => {
        this.#statusChanged = true;
        this.#soon();
      }),
    );
    return subscription;
  }

  #heard({ name, driver }: DeviceSpec, event: InputEvent): void {
    if (driver.private === 'licence') return;
    const { raw, pressed, moved } = this.#next;
    if (event.kind === 'axes') for (const axis in event.values) raw[`${name}.${axis}`] = [event.values[axis] ?? 0];
    else if (event.kind === 'button') raw[`${name}.${event.control}`] = event.down;
    else if (event.kind === 'point') raw[`${name}.${event.control}`] = [event.x, event.y];
    else if (event.kind === 'lost') raw[`${name}.${event.control}`] = null;
    else if (event.kind === 'motion') moved.add(`${name}.${event.control}`);
    const isPress = event.kind === 'pulse' || (event.kind === 'button' && event.down && !event.initial);
    if (isPress && pressed.length < MOST_A_FRAME) pressed.push(`${name}.${event.control}`);
    this.#soon();
  }

  #happened(effects: readonly Effect[]): void {
    const { values, notes } = this.#next;
    for (const effect of effects) {
      if (effect.kind === 'value') values[effect.control] = effect.value;
      else if (effect.kind === 'dwell' || effect.kind === 'press') notes.push(effect);
    }
    if (notes.length > MOST_A_FRAME * 2) notes.splice(0, MOST_A_FRAME);
    this.#soon();
  }

  #soon(): void {
    this.#timer ??= setTimeout(() => this.#flush(), FRAME_MS);
  }

  #flush(): void {
    const { service } = this;
    const privacy = (control: string): string | undefined =>
      service.router.profile?.inputs.get(splitName(control)[0])?.driver.private;
    const { raw, values, pressed, moved, notes } = this.#next;
    if (this.#profile !== service.router.profile) this.#loads++;
    this.#profile = service.router.profile;
    const frame: Frame = {
      type: 'frame',
      ...(this.#statusChanged && {
        status: statusOf(service),
        trial: service.trials.current ?? null,
        loads: this.#loads,
      }),
      held: heldTargets(service),
      raw,
      values: Object.fromEntries(Object.entries(values).filter(([control]) => privacy(control) !== 'licence')),
      pressed,
      moved: [...moved],
      notes: notes.filter((note) => note.kind === 'dwell' || privacy(note.control) !== 'typing'),
    };
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#next = emptyFrame();
    this.#statusChanged = false;
    const text = JSON.stringify(frame);
    for (const client of this.#server?.clients ?? []) {
      if (client.bufferedAmount > BACKLOG_BYTES) client.terminate();
      else client.send(text);
    }
  }
}
