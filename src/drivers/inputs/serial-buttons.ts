import { Type } from '@sinclair/typebox';
import { identity, map, type Observable, tap } from 'rxjs';
import { controlsOf } from '../../signals/names.js';
import { Duration, Names, Options } from '../../signals/options.js';
import { type DeviceEvent, type DriverContext, defineDriver } from '../contract.js';
import { linesInPlace } from '../kit/framing.js';
import { keepConnected } from '../kit/keep-connected.js';
import { type Report, reports } from '../kit/reports.js';
import type { Connection, Link } from '../transports/link.js';
import { echoSerial, type SerialLink } from '../transports/serial.js';
import { boardStarting, listSerialPorts, serialOptions } from '../transports/serial-ports.js';
import { identifyBoard } from './serial-identify.js';
import { changeSpotter, lineReader, plainLineReader } from './serial-lines.js';

const PIGRRL_BUTTONS = ['right', 'up', 'left', 'down', 'a', 'b', 'x', 'y'];

function readBoard(
  { buttons = PIGRRL_BUTTONS, axes = [], timeout = 250 }: { buttons?: string[]; axes?: string[]; timeout?: number },
  context: DriverContext,
  connection: Connection<SerialLink>,
): Observable<DeviceEvent> {
  const readLine = lineReader(buttons, axes);
  const changesOnly = !Number.isFinite(timeout);
  return keepConnected(context, connection, (link) => {
    const message = `${link.label} is open, but no line with ${buttons.length} buttons arrives. Check the board's power, "baud:" and "buttons:". If it sends only changes, set "timeout: never".`;
    let [heard, told] = [0, false];
    /** Two lines in a row with another number of switches are no noise, and the fix can be spelt out. */
    function miscount(line: string): undefined {
      const count = /^K:([01]{1,64})$/.exec(line)?.[1]?.length ?? 0;
      if (count > 0 && count === heard && !told) {
        told = true;
        const names = Array.from({ length: count }, (_, i) => `switch${i + 1}`).join(', ');
        context.warn(
          `${context.name} sends ${count} switches, but ${buttons.length} are named. Give it "buttons: [${names}]".`,
        );
      }
      heard = count;
    }
    const readPlain = plainLineReader(buttons);
    const readOther = (line: string): Report | undefined => readLine(line) ?? miscount(line);
    return link.data.pipe(
      linesInPlace(1024, (bytes, length) => readPlain(bytes, length) ?? readOther(bytes.toString('latin1', 0, length))),
      changesOnly ? identity : map(changeSpotter()),
      reports({
        scheduler: context.scheduler,
        connected: `Reading ${link.label}.`,
        silence: changesOnly ? undefined : { after: timeout, message: link.wrongSpeed ?? message },
        starting: boardStarting(link.label),
        changesOnly,
      }),
    );
  });
}

export const serialButtons = defineDriver({
  type: 'serial-buttons',
  summary: 'A board that prints its switches as K:0101 lines, and its axes as name:value.',
  options: Options({
    ...serialOptions,
    buttons: Type.Optional(Names(`Names in line order. Default: ${PIGRRL_BUTTONS.join(' ')}.`)),
    axes: Type.Optional(Names('Names of name:value fields. Values outside -1..1 need "range" under controls.')),
    timeout: Type.Optional(
      Duration('Silence that counts as a disconnect: 250ms, or never for a board that sends only changes.', {
        never: true,
        positive: true,
      }),
    ),
  }),
  controls: ({ buttons = PIGRRL_BUTTONS, axes = [] }) => ({
    ...controlsOf('button', buttons),
    ...controlsOf('axis', axes),
  }),
  open: (settings, context) => ({
    events: readBoard(
      settings,
      context,
      context.transports.serial({ port: settings.port, baud: settings.baud ?? 9600 }),
    ),
  }),
  rehearse(settings, context) {
    const { buttons = PIGRRL_BUTTONS } = settings;
    let link: Link | undefined;
    const connection = echoSerial().pipe(
      tap((opened) => {
        link = opened;
        // A board that streams is not connected until it has been heard.
        queueMicrotask(() => press('', false));
      }),
    );
    const press = (control: string, down: boolean): void =>
      link?.write(Buffer.from(`K:${buttons.map((name) => (down && name === control ? 0 : 1)).join('')}\n`));
    return { events: readBoard(settings, context, connection), press };
  },
  identify: identifyBoard,
  discover: async () =>
    (await listSerialPorts()).map(({ path, usbId, maker }) => ({
      label: `Serial port ${path}${maker ? ` (${maker})` : ''}`,
      options: { port: usbId ?? path },
    })),
});
