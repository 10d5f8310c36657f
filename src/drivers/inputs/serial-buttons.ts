import { Type } from '@sinclair/typebox';
import { filter, map } from 'rxjs';
import { controlsOf } from '../../signals/names.js';
import { Duration, Names, Options } from '../../signals/options.js';
import { defineDriver } from '../contract.js';
import { lines } from '../kit/framing.js';
import { keepConnected } from '../kit/keep-connected.js';
import { type Report, reports } from '../kit/reports.js';
import { boardStarting, listSerialPorts, serialOptions } from '../transports/serial-ports.js';
import { identifyBoard } from './serial-identify.js';

const PIGRRL_BUTTONS = ['right', 'up', 'left', 'down', 'a', 'b', 'x', 'y'];

/**
 * Reads `K:0110` (a digit for each button, 0 is pressed) and `name:value` fields, split by blanks, commas or
 * semicolons. A line with any malformed field is noise, and gives nothing.
 */
function lineReader(buttons: readonly string[], axes: readonly string[]): (line: string) => Report | undefined {
  function readButtons(digits: string): Record<string, boolean> | undefined {
    if (digits.length !== buttons.length || !/^[01]+$/.test(digits)) return undefined;
    const state: Record<string, boolean> = {};
    buttons.forEach((name, i) => {
      state[name] = digits[i] === '0';
    });
    return state;
  }

  // Bare digits carry no mark, and a stray byte often reads as one digit. A few of them are too likely to be noise.
  const bareAllowed = buttons.length >= 4;

  return (line) => {
    const report: { buttons?: Report['buttons']; axes?: Record<string, number> } = {};
    // Bluetooth modules print AT commands, with no line end, ahead of the first report.
    const text = line.startsWith('AT') ? line.slice(Math.max(0, line.lastIndexOf('K:'))) : line;
    for (const field of text.trim().split(/[\s,;]+/)) {
      const colon = field.indexOf(':');
      const name = field.slice(0, Math.max(0, colon)).toLowerCase();
      const value = field.slice(colon + 1);
      if (name === 'k' || (field === text && colon < 0 && bareAllowed)) {
        report.buttons = readButtons(value);
        if (!report.buttons) return undefined;
      } else if (axes.includes(name)) {
        if (!/^[-+]?\d{1,6}(\.\d+)?$/.test(value)) return undefined;
        report.axes = { ...report.axes, [name]: Number(value) };
      } else if (field !== '' && !/^\w+:/.test(field)) {
        return undefined;
      }
    }
    return report.buttons || report.axes ? report : undefined;
  };
}

/**
 * A board that prints only changes, left with a timeout, falls silent between presses and returns with one. Only a
 * board that has repeated its switches is known to stream, and so to return with its state.
 */
function changeSpotter(): (report: Report) => Report {
  let last: Report['buttons'];
  let streams = false;
  return (report) => {
    const [before, { buttons }] = [last, report];
    if (streams || !buttons) return report;
    last = buttons;
    if (!before) return report;
    streams = Object.keys(buttons).every((name) => buttons[name] === before[name]);
    if (streams) return report;
    return { ...report, initial: false };
  };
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
  open({ port, baud = 9600, buttons = PIGRRL_BUTTONS, axes = [], timeout = 250 }, context) {
    const readLine = lineReader(buttons, axes);
    const changesOnly = !Number.isFinite(timeout);
    const events = keepConnected(context, context.transports.serial({ port, baud }), (link) => {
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
      return link.data.pipe(
        lines(1024, 'latin1'),
        map((line) => readLine(line) ?? miscount(line)),
        filter((report) => report !== undefined),
        map(changeSpotter()),
        reports({
          scheduler: context.scheduler,
          connected: `Reading ${link.label}.`,
          silence: changesOnly ? undefined : { after: timeout, message: link.wrongSpeed ?? message },
          starting: boardStarting(link.label),
          changesOnly,
        }),
      );
    });
    return { events };
  },
  identify: identifyBoard,
  discover: async () =>
    (await listSerialPorts()).map(({ path, usbId, maker }) => ({
      label: `Serial port ${path}${maker ? ` (${maker})` : ''}`,
      options: { port: usbId ?? path },
    })),
});
