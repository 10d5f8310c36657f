import type { EventEmitter } from 'node:events';
import { connect, type Socket } from 'node:net';
import { filter, Observable, Subject } from 'rxjs';
import { messageOf } from '../../../signals/health.js';
import { loadModule } from '../../package.js';
import { connectAbstract } from './sockets.js';

/** A D-Bus message. A variant is sent as `[signature, value]`, and a dictionary as a list of pairs. */
export interface Message {
  readonly type?: number;
  readonly serial?: number;
  readonly replySerial?: number;
  readonly errorName?: string;
  readonly sender?: string;
  readonly destination?: string;
  readonly path?: string;
  readonly interface?: string;
  readonly member?: string;
  readonly signature?: string;
  readonly body?: readonly unknown[];
}

export type Target = Pick<Message, 'destination' | 'path' | 'interface'>;
export type Variant = readonly [signature: string, value: unknown];

/** An interface that we offer. Signatures are listed one argument at a time. */
export interface Served {
  readonly path: string;
  readonly interface: string;
  properties(): Readonly<Record<string, Variant>>;
  readonly methods: Readonly<Record<string, { takes: string[]; gives: string[]; run(...args: never[]): unknown[] }>>;
  readonly signals: Readonly<Record<string, string[]>>;
}

export interface Bus {
  call(target: Target, member: string, signature?: string, ...body: unknown[]): Promise<readonly unknown[]>;
  /** The bodies of the signals that match a rule. */
  signals(rule: Pick<Message, 'sender' | 'path' | 'interface' | 'member'>, arg0?: string): Observable<unknown[]>;
  /** Offers an interface until the connection closes, and returns a function that sends its signals. */
  serve(served: Served): (signal: string, ...body: unknown[]) => void;
}

interface Library {
  createConnection(options: { stream: Socket; authMethods: string[] }): EventEmitter & { message(m: Message): void };
}

const TYPE = { call: 1, reply: 2, error: 3, signal: 4 };
export const DAEMON = {
  destination: 'org.freedesktop.DBus',
  path: '/org/freedesktop/DBus',
  interface: 'org.freedesktop.DBus',
};
export const PROPERTIES = 'org.freedesktop.DBus.Properties';

export const systemBusAddress = (env: NodeJS.ProcessEnv): string =>
  env.DBUS_SYSTEM_BUS_ADDRESS || 'unix:path=/var/run/dbus/system_bus_socket';

/** The value inside a variant that was received. */
export const valueIn = (variant: unknown): unknown => (variant as [unknown, unknown[]] | undefined)?.[1]?.[0];

/** Opens the socket that a D-Bus address names. Throws if it names no local one. */
export function dial(address: string): Socket {
  const [, kind, name = ''] = /(?:^|;)unix:(?:[^;]*,)?(path|abstract)=([^,;]+)/.exec(address) ?? [];
  if (!kind) throw new Error('The bus address names no local socket.');
  return kind === 'path' ? connect(decodeURIComponent(name)) : connectAbstract(decodeURIComponent(name));
}

function describe(served: Served): string {
  const args = (types: string[], extra = ''): string => types.map((type) => `<arg type="${type}"${extra}/>`).join('');
  const members = [
    ...Object.entries(served.properties()).map(
      ([name, [type]]) => `<property name="${name}" type="${type}" access="read"/>`,
    ),
    ...Object.entries(served.methods).map(
      ([name, { takes, gives }]) => `<method name="${name}">${args(takes)}${args(gives, ' direction="out"')}</method>`,
    ),
    ...Object.entries(served.signals).map(([name, types]) => `<signal name="${name}">${args(types)}</signal>`),
  ];
  return `<node><interface name="${served.interface}">${members.join('')}</interface></node>`;
}

/** The reply to a call on one of our objects. Throws if there is none. */
function answer(served: Served | undefined, { member = '', signature = '', body = [], ...call }: Message): Message {
  if (!served) throw new Error('There is no such object.');
  if (member === 'Introspect') return { signature: 's', body: [describe(served)] };
  if (call.interface === PROPERTIES) {
    const all = body[0] === served.interface || body[0] === '' ? Object.entries(served.properties()) : [];
    if (member === 'GetAll') return { signature: 'a{sv}', body: [all] };
    const found = member === 'Get' && all.find(([name]) => name === body[1]);
    if (found) return { signature: 'v', body: [found[1]] };
  }
  const method = served.methods[member];
  if (method?.takes?.join('') !== signature) throw new Error('There is no such member.');
  return { signature: method.gives.join(''), body: method.run(...(body as never[])) };
}

/** Emits a connection once the bus has accepted it, and errors when there is no bus or it goes. */
export function connectBus(address: string): Observable<Bus> {
  return new Observable((subscriber) => {
    const stream = dial(address);
    const fail = (error: unknown): void => subscriber.error(error);
    stream.on('error', fail).on('close', fail);
    subscriber.add(() => stream.destroy());
    const library = loadModule<Library>('@homebridge/dbus-native');
    const connection = library.createConnection({ stream, authMethods: ['EXTERNAL'] });
    const replies = new Map<number | undefined, (reply: Message) => void>();
    const objects = new Map<string | undefined, Served>();
    const signals = new Subject<Message>();
    let serial = 0;

    function send(message: Message): number {
      if (stream.writable) connection.message({ ...message, serial: ++serial });
      return serial;
    }

    function serveCall(call: Message): void {
      const to = { destination: call.sender, replySerial: call.serial };
      try {
        send({ ...to, type: TYPE.reply, ...answer(objects.get(call.path), call) });
      } catch (error) {
        const errorName = 'org.freedesktop.DBus.Error.UnknownMethod';
        send({ ...to, type: TYPE.error, errorName, signature: 's', body: [messageOf(error)] });
      }
    }

    const bus: Bus = {
      call: (target, member, signature, ...body) =>
        new Promise((resolve, reject) => {
          replies.set(send({ ...target, member, signature, body }), (reply) =>
            reply.type === TYPE.reply ? resolve(reply.body ?? []) : reject(new Error(reply.errorName)),
          );
        }),
      signals: (rule, arg0) =>
        new Observable((listener) => {
          const terms = Object.entries({ type: 'signal', ...rule, ...(arg0 && { arg0 }) });
          bus.call(DAEMON, 'AddMatch', 's', terms.map(([key, value]) => `${key}='${value}'`).join(',')).catch(() => {});
          // The bus checks the sender, except of a signal addressed to us, which any program may send.
          const fits = (signal: Message): boolean =>
            !(rule.sender && signal.destination) &&
            (['path', 'interface', 'member'] as const).every((key) => !rule[key] || rule[key] === signal[key]) &&
            (!arg0 || signal.body?.[0] === arg0);
          return signals.pipe(filter(fits)).subscribe(({ body = [] }) => listener.next([...body]));
        }),
      serve(served) {
        objects.set(served.path, served);
        const from = { type: TYPE.signal, path: served.path, interface: served.interface };
        return (member, ...body) => void send({ ...from, member, signature: served.signals[member]?.join(''), body });
      },
    };

    connection.on('error', fail).on('message', (message: Message) => {
      if (message.type === TYPE.call) serveCall(message);
      else if (message.type === TYPE.signal) signals.next(message);
      else {
        replies.get(message.replySerial)?.(message);
        replies.delete(message.replySerial);
      }
    });
    bus.call(DAEMON, 'Hello').then(() => subscriber.next(bus), fail);
  });
}
