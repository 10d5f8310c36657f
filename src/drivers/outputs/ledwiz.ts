import { Type } from '@sinclair/typebox';
import { Duration, Options } from '../../signals/options.js';
import { defineDriver } from '../contract.js';
import { hidAccess } from '../inputs/hid/driver.js';
import { isGameController } from '../transports/hid-devices.js';
import { openBoard } from './lights/board.js';
import { boardActions, boardOptions, boardTargets, checkBoard, unitOption } from './lights/board-options.js';
import { findBoards, isLightBoard, ledWizUnit } from './lights/boards.js';

/** The last messages must fit in the time that a closing device is given. */
const LONGEST_GAP_MS = 50;

export const ledwiz = defineDriver({
  type: 'ledwiz',
  summary: 'Lights, motors and solenoids on a LedWiz, a clone of one, or a Pinscape Controller.',
  options: Options({
    unit: unitOption('Its LedWiz unit number. A Pinscape leaves the factory as 8. Default: the first found.'),
    ...boardOptions,
    gap: Type.Optional(Duration('The pause between messages. Default: 10ms on a genuine LedWiz, less on others.')),
  }),
  targets: boardTargets,
  actions: boardActions,
  check: (options) => [
    ...checkBoard(options),
    ...((options.gap ?? 0) > LONGEST_GAP_MS
      ? [
          {
            option: 'gap',
            cause: 'With so long a gap, ports would go off late.',
            fix: `Use ${LONGEST_GAP_MS}ms or less.`,
          },
        ]
      : []),
  ],
  open: ({ unit, ...options }, context) =>
    openBoard(
      {
        ...options,
        what: unit === undefined ? 'LedWiz or Pinscape' : `LedWiz unit ${unit}`,
        accepts: (info) => isLightBoard(info) && (unit === undefined || unit === ledWizUnit(info)),
        named: unit !== undefined,
      },
      context,
    ),
  discover: () => findBoards(isLightBoard, true),
  // The hid driver reports on game controllers, and on being unable to list devices at all.
  doctor: () => hidAccess((info) => isLightBoard(info) && !isGameController(info)).catch(() => []),
});
