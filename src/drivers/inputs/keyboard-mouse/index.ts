import { Type } from '@sinclair/typebox';
import { defer } from 'rxjs';
import { hostSystem } from '../../../platform/host.js';
import { listEvdev } from '../../../platform/linux/evdev-list.js';
import type { Usage } from '../../../signals/driver.js';
import { KEYBOARD_CONTROLS, mouseControls } from '../../../signals/names.js';
import { Options } from '../../../signals/options.js';
import { type Device, type DriverContext, defineDriver } from '../../contract.js';
import { evdevFindings, readEvdev, rehearseEvdev } from './evdev.js';
import { describeDevices } from './evdev-codec.js';
import { readHooked } from './hooked.js';
import { type Kind, type Settings, sharedOptions, traps } from './options.js';

const behaviourOf = (kind: Kind) => ({
  type: kind,
  check: (settings: Settings, usage: Usage) => traps(kind, settings, usage),
  open: (settings: Settings, context: DriverContext): Device => ({
    events: defer(() => (hostSystem() === 'windows' ? readHooked : readEvdev)(kind, settings, context)),
  }),
  rehearse:
    process.platform === 'linux' ? (_: Settings, context: DriverContext) => rehearseEvdev(kind, context) : undefined,
  discover: async () =>
    process.platform === 'win32'
      ? [{ label: `Every ${kind}, as one`, options: {} }]
      : describeDevices(kind, listEvdev()),
  doctor: async () => (process.platform === 'linux' ? evdevFindings(kind) : []),
});

export const keyboard = defineDriver({
  ...behaviourOf('keyboard'),
  summary: 'A keyboard, or a switch box that types keys.',
  options: Options(sharedOptions('keyboard')),
  controls: () => KEYBOARD_CONTROLS,
  private: 'typing',
});

export const mouse = defineDriver({
  ...behaviourOf('mouse'),
  summary: 'A mouse or trackball, or a switch box that clicks.',
  options: Options({
    ...sharedOptions('mouse'),
    motion: Type.Optional(
      Type.Boolean({ description: 'False leaves the pointer alone, and takes only buttons and wheel. Default: true.' }),
    ),
  }),
  controls: () => mouseControls(),
});
