// A plugin for the benchmarks: an output that writes one byte for each change, and a point that lines move.
import {
  defineDriver,
  definePlugin,
  health,
  keepConnected,
  lines,
  Options,
  reports,
  serialOptions,
  targetsOf,
} from 'inroad';
import { map, NEVER, startWith } from 'inroad/rxjs';

const options = Options({ ...serialOptions });
const connect = ({ port }, context, session) =>
  keepConnected(context, context.transports.serial({ port, baud: 115200 }), session);

const wire = defineDriver({
  type: 'wire',
  summary: "Writes each target's number, plus 128 for down.",
  options,
  targets: () =>
    targetsOf(
      'button',
      Array.from({ length: 128 }, (_, i) => `${i}`),
    ),
  open(given, context) {
    let link;
    return {
      events: connect(given, context, (opened) => {
        link = opened;
        return NEVER.pipe(startWith(health('connected', 'Ready.')));
      }),
      send: (events) => link.write(Buffer.from(events.map(({ target, down }) => Number(target) + (down ? 128 : 0)))),
    };
  },
});

const spot = defineDriver({
  type: 'spot',
  summary: 'Each line is where a point is, from left to right.',
  options,
  controls: () => ({ point: { kind: 'point' } }),
  open: (given, context) => ({
    events: connect(given, context, ({ data }) =>
      data.pipe(
        lines(),
        map((line) => ({ kind: 'point', control: 'point', x: Number(line), y: 0.5 })),
        reports({ scheduler: context.scheduler, connected: 'Ready.', changesOnly: true }),
      ),
    ),
  }),
});

export default definePlugin({ contract: 1, drivers: [wire, spot] });
