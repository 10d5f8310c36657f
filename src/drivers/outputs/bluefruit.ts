import { type Static, Type } from '@sinclair/typebox';
import {
  catchError,
  concat,
  concatMap,
  defer,
  from,
  ignoreElements,
  map,
  type Observable,
  of,
  throwError,
  timer,
  toArray,
} from 'rxjs';
import type { OutputEvent, Targets } from '../../signals/events.js';
import { DeviceError, type Health, health } from '../../signals/health.js';
import { KEY_TARGETS, targetsOf } from '../../signals/names.js';
import { Options } from '../../signals/options.js';
import { type Device, type DriverContext, defineDriver } from '../contract.js';
import { keepConnected } from '../transports/link.js';
import { serialOptions } from '../transports/serial-ports.js';
import { atCommand, atPort, findBoards, hexDigits, keyboardCommand, moveCommand, verdict } from './hid/at-commands.js';
import { Bridge, type Command, LOOK_AGAIN_MS } from './hid/bridge.js';
import { hostCommands, type Operations, Switchboard, within } from './hid/hosts.js';
import { HidOutput, RELATIVE_MOUSE, typingOptions } from './hid/output.js';
import { bitsOf, dpadOf, type HidReport, moves } from './hid/reports.js';
import { checkLayout } from './layouts/index.js';

/** The USB Friend's serial chip, which many other boards have too. */
const USB_IDS = ['10c4:ea60'];
const PAD_BUTTONS = ['a', 'b', 'x', 'y', 'lb', 'rb', 'back', 'start'];
const PAD_TARGETS = {
  ...targetsOf('button', [...PAD_BUTTONS, 'dpad_up', 'dpad_down', 'dpad_left', 'dpad_right'], 'gamepad.'),
  ...targetsOf('axis', ['left_x', 'left_y'], 'gamepad.'),
};
const PAIRING_MS = 60_000;
/** Some commands write the module's flash. */
const SLOW_REPLY_MS = 2000;
const NO_HOST =
  'The Bluefruit module is there, but no computer is connected to it. Choose it in the Bluetooth settings of the other computer.';

const options = Options({
  ...serialOptions,
  ...typingOptions,
  name: Type.Optional(
    Type.String({
      pattern: '^[A-Za-z0-9][A-Za-z0-9 ._-]{0,19}$',
      description: 'The name that other computers see: up to 20 letters, digits, blanks and . _ -',
    }),
  ),
  gamepad: Type.Optional(
    Type.Boolean({ description: 'Also be a gamepad, which upsets iOS and macOS. Default: false.' }),
  ),
});
type Settings = Static<typeof options>;
type Port = ReturnType<typeof atPort>;

function targets({ gamepad }: Settings): Targets {
  return { ...KEY_TARGETS, ...RELATIVE_MOUSE, ...(gamepad && PAD_TARGETS) };
}

function encode(report: HidReport): Command<string>[] {
  switch (report.kind) {
    case 'keyboard':
      return [keyboardCommand(report)];
    case 'media':
      return report.pressed ? [atCommand(`AT+BLEHIDCONTROLKEY=0x${hexDigits(report.newest, 4)}`, true)] : [];
    case 'mouse': {
      if (moves(report)) return [moveCommand(report)];
      const letters = [...'LRMBF'].filter((_, index) => report.held.includes(index)).join('');
      return [atCommand(`AT+BLEHIDMOUSEBUTTON=${letters ? `${letters},PRESS` : '0'}`)];
    }
    case 'gamepad': {
      const [x, y] = dpadOf(report).map((side, axis) => Math.sign(side + (report.axes[axis] ?? 0)));
      return [atCommand(`AT+BLEHIDGAMEPAD=${x},${y},0x${hexDigits(bitsOf(report.held, PAD_BUTTONS))}`)];
    }
    default:
      return [];
  }
}

/** The module's stick has three positions each way. */
function threeWay(event: OutputEvent): OutputEvent {
  if (event.kind !== 'level') return event;
  return { ...event, value: Math.abs(event.value) < 0.5 ? 0 : Math.sign(event.value) };
}

/** Emits the line before OK, which is empty if there is none, or `ERROR`. */
function query({ exchange }: Port, command: string): Observable<string> {
  return defer(() => {
    let value = '';
    const read = (line: string): string | undefined => {
      const accepted = verdict(line);
      if (accepted !== undefined) return accepted ? value : 'ERROR';
      if (line !== command) value = line;
      return undefined;
    };
    return exchange.ask(`${command}\r\n`, read, SLOW_REPLY_MS);
  });
}

function order(port: Port, ...commands: string[]): Observable<never> {
  const checked = (command: string): Observable<void> =>
    query(port, command).pipe(
      map((reply) => {
        if (reply !== 'ERROR') return;
        const fix = 'Update its firmware to 0.7.6 or later with the Bluefruit Connect app.';
        throw new DeviceError('failed', `The Bluefruit module refused ${command}. ${fix}`);
      }),
    );
  return from(commands).pipe(concatMap(checked), ignoreElements());
}

/** Emits whether the module was restarted. That drops its link, so it is done only if a setting has to change. */
function setUp(port: Port, { name, gamepad }: Settings, working: boolean): Observable<boolean> {
  const wanted = [
    ...(name === undefined ? [] : [['AT+GAPDEVNAME', name] as const]),
    ...(working ? [] : [['AT+BLEHIDEN', '1'] as const]),
    ...(working || !gamepad ? [] : [['AT+BLEHIDGAMEPADEN', '1'] as const]),
  ];
  return from(wanted).pipe(
    concatMap(([setting, value]) =>
      query(port, setting).pipe(concatMap((now) => (now === value ? [] : [`${setting}=${value}`]))),
    ),
    toArray(),
    concatMap((changes) => (changes.length > 0 ? concat(order(port, ...changes, 'ATZ'), of(true)) : of(false))),
  );
}

function statusReader(port: Port, settings: Settings): (accepted: boolean) => Observable<Health> {
  let stage: 'new' | 'restarted' | 'ready' = 'new';
  const presence = (accepted: boolean): Observable<Health> =>
    query(port, 'AT+GAPGETCONN').pipe(
      map((linked) => {
        if (linked === '0') return health('missing', NO_HOST);
        if (accepted) return health('connected', `Sending through ${port.link.label}.`);
        return health(
          'missing',
          'The other computer takes no keys from the Bluefruit module. Remove the module from its Bluetooth settings, then pair again.',
        );
      }),
    );
  return (accepted) => {
    if (stage === 'ready') return presence(accepted);
    return concat(order(port, 'ATE=0'), stage === 'new' ? setUp(port, settings, accepted) : of(false)).pipe(
      concatMap((restarted) => {
        stage = restarted ? 'restarted' : 'ready';
        // The bridge waits a second before it asks again, which is the time that the module needs.
        return restarted ? of(health('connecting', 'Setting up the Bluefruit module.')) : presence(accepted);
      }),
    );
  };
}

function operations(port: Port, bridge: Bridge<string>, connected: Observable<unknown>): Operations {
  const explained = catchError<string, Observable<never>>((error: unknown) => throwError(() => bridge.explain(error)));
  const doing =
    'Waiting to pair. Remove the module from the Bluetooth settings of the old computer, and add it on the new.';
  const forget = concat(order(port, 'AT+GAPDISCONNECT', 'AT+GAPDELBONDS'), timer(LOOK_AGAIN_MS, port.scheduler));
  return {
    hosts: () =>
      query(port, 'AT+GAPGETCONN').pipe(
        map((linked) => (linked === '1' ? 'A computer is connected. The module cannot tell its name.' : NO_HOST)),
        explained,
      ),
    pair: () =>
      concat(
        bridge.away(doing, forget).pipe(ignoreElements()),
        connected.pipe(
          within(PAIRING_MS, port.scheduler, 'No computer has paired yet. The module goes on waiting for one.'),
        ),
      ).pipe(
        map(() => 'A computer is connected.'),
        explained,
      ),
  };
}

function open(settings: Settings, context: DriverContext): Device {
  const output = new HidOutput(settings, context, targets(settings));
  const board = new Switchboard();
  const serial = context.transports.serial({ port: settings.port, usbIds: USB_IDS, baud: settings.baud ?? 9600 });
  const events = keepConnected(context, serial, (link) => {
    const port = atPort(link, context.scheduler);
    const silent = `${link.label} does not answer as a Bluefruit module. Set its switch to CMD, and check "port:" and "baud:".`;
    const bridge = new Bridge(
      port,
      { encode, status: statusReader(port, settings), refusing: NO_HOST, silent },
      output,
    );
    return board.offer(operations(port, bridge, board.connected), bridge.events);
  });
  return {
    ...output.device,
    events: events.pipe(board.watch),
    send: (changes) => output.device.send(changes.map(threeWay)),
    act: board.act,
  };
}

export const bluefruit = defineDriver({
  type: 'bluefruit',
  summary: 'An Adafruit Bluefruit LE module: a Bluetooth keyboard, mouse and simple gamepad for another computer.',
  options,
  targets,
  actions: {
    pair: { summary: 'Forgets the paired computer and waits for a new one.', argument: Type.Literal(true) },
  },
  check: ({ layout }) => checkLayout(layout),
  open,
  commands: hostCommands(open, ['hosts', 'pair']),
  discover: () => findBoards('Possibly a Bluefruit LE Friend', USB_IDS),
});
