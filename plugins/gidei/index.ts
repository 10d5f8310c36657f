import { StringDecoder } from 'node:string_decoder';
import {
  Choice,
  checkLayout,
  decodeText,
  defineDriver,
  definePlugin,
  keyboardAndMouse,
  keySourceOptions,
  Options,
  openKeySource,
  serialOptions,
  Type,
} from 'inroad';
import { Observable } from 'inroad/rxjs';
import { Line } from './line.js';
import { type Command, Parser } from './parser.js';
import { Receiver } from './receiver.js';

function decoderFor(encoding: 'utf-8' | 'windows-1252'): (bytes: Buffer) => Iterable<string> {
  if (encoding === 'windows-1252') {
    return (bytes) =>
      Array.from(bytes, (byte) => (byte < 0x80 ? String.fromCharCode(byte) : decodeText(Uint8Array.of(byte))));
  }
  const decoder = new StringDecoder('utf8');
  return (bytes) => decoder.write(bytes).replace(/[\uFEFF\uFFFD]/g, '');
}

const UNKNOWN =
  'The aid sent an escape sequence that is not GIDEI. Check that button\'s spelling, and that "baud:" matches.';
const FULL =
  'The aid sends more than can be typed, and some was left out. Turn on XON/XOFF flow control, or send less.';

export const gidei = defineDriver({
  type: 'gidei',
  summary: 'A communication aid that works the keyboard and mouse over a serial line (GIDEI, SerialKeys, AAC Keys).',
  options: Options({
    ...serialOptions,
    protocol: Type.Optional(Choice(['gidei', 'text'], 'gidei (the default, 300 baud), or plain text (9600 baud).')),
    encoding: Type.Optional(
      Choice(['windows-1252', 'utf-8'], 'How accented letters arrive. Default: windows-1252, or utf-8 for plain text.'),
    ),
    screen: Type.Optional(
      Type.Array(Type.Integer({ minimum: 1, maximum: 65535 }), {
        minItems: 2,
        maxItems: 2,
        description: 'The width and height in pixels that goto counts in. Default: [1920, 1080].',
      }),
    ),
    glide: Type.Optional(
      Type.Number({
        minimum: 1,
        maximum: 1000,
        description: 'Pixels a second for each step of mougo speed. Default: 40.',
      }),
    ),
    ...keySourceOptions,
  }),
  ...keyboardAndMouse,
  check: ({ layout }) => checkLayout(layout),
  open(options, context) {
    const plain = options.protocol === 'text';
    const { port, baud = plain ? 9600 : 300, encoding = plain ? 'utf-8' : 'windows-1252' } = options;
    const { screen = [1920, 1080], glide = 40, hold_timeout: timeout = 60_000 } = options;
    return openKeySource(options, context, {
      connection: context.transports.serial({ port, baud }),
      connected: (link) => `Listening to the aid on ${link.label}.`,
      serve: (link, session) =>
        new Observable((subscriber) => {
          const decode = decoderFor(encoding);
          const parser = new Parser();
          const receiver = new Receiver(session, { screen, glide, timeout, controlLetters: !plain }, context);
          let warned: string | undefined;
          const warn = (message: string): void => {
            if (warned !== message) context.warn(message);
            warned = message;
          };
          const fail = (error: unknown): void => subscriber.error(error);
          const line = plain ? undefined : new Line(link, baud, context.scheduler, { fail, warn });

          function run(command: Command): void {
            if (command.verb === 'unknown') warn(UNKNOWN);
            if (command.verb === 'baudrate') line?.setBaud(Number(command.fields[0]));
            else if (!receiver.run(command)) warn(FULL);
            line?.heardCommand(session.queue);
          }

          subscriber.add(session.cancelled.subscribe(() => receiver.reset()));
          subscriber.add(
            link.data.subscribe((bytes) => {
              for (const character of decode(bytes)) {
                const command: Command | undefined = plain ? { verb: 'type', character } : parser.read(character);
                if (subscriber.closed) return;
                if (command?.verb === 'status') line?.heardNul();
                else if (command) run(command);
              }
            }),
          );
          return () => {
            receiver.reset();
            line?.close();
          };
        }),
    });
  },
});

export default definePlugin({ contract: 1, drivers: [gidei] });
