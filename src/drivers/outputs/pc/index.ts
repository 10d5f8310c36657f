import { Type } from '@sinclair/typebox';
import { catchError, defer, type Observable } from 'rxjs';
import { hostSystem, inGamescope, inX11 } from '../../../platform/host.js';
import { uinputProblem } from '../../../platform/linux/uinput.js';
import { once } from '../../../platform/package.js';
import { injector } from '../../../platform/windows/input/injector.js';
import type { Sender } from '../../../platform/windows/input/sender.js';
import { DeviceError, healthOf } from '../../../signals/health.js';
import { KEY_TARGETS, MOUSE_TARGETS } from '../../../signals/names.js';
import { Choice, Duration, Options } from '../../../signals/options.js';
import { type Device, type DriverContext, defineDriver } from '../../contract.js';
import { checkLayout, loadLayout } from '../layouts/index.js';
import { LAYOUT_NAMES } from '../layouts/tables.js';
import { aimAt } from './aim.js';
import type { Backend, Pace } from './backend.js';
import { pcDevice } from './device.js';
import { pcFindings } from './doctor.js';
import { connectSendInput } from './send-input.js';
import { connectNowhere, connectUinput, type UinputSettings } from './uinput.js';
import { connectXtest } from './xtest.js';

const DEFAULT_PACE: Pace = { burst: 16, pause: 8 };

const NO_SENDER: Sender = { send: (_, done) => done(true), close() {} };

/** Says first how to get uinput, which works everywhere. */
function bestOnLinux(settings: UinputSettings): Observable<Backend> {
  const problem = uinputProblem();
  if (!problem) return connectUinput({ ...settings, withX: inX11(settings.env) });
  return connectXtest(settings).pipe(
    catchError((error: unknown) => {
      const message = `Keys and mouse cannot be sent. ${problem.message} XTEST would do instead: ${healthOf(error).message}`;
      throw new DeviceError(problem.state, message);
    }),
  );
}

function warningOfPositions(device: Device, { warn }: DriverContext): Device {
  const tell = once(() =>
    warn(
      "Steam's game mode ignores a pointer that is put straight on a spot. Steer it instead, with { pointer: 900 } on a stick, or play in desktop mode.",
    ),
  );
  return {
    ...device,
    send(events) {
      if (events.some(({ kind }) => kind === 'position')) tell();
      device.send?.(events);
    },
  };
}

export const pc = defineDriver({
  type: 'pc',
  summary: "This computer's own keyboard and mouse.",
  options: Options({
    backend: Type.Optional(
      Choice(['auto', 'uinput', 'xtest'], 'Linux: how input is sent. Default: auto, which is uinput, or else xtest.'),
    ),
    repeat: Type.Optional(
      Type.Boolean({ description: 'Whether a held key repeats, on Windows and the Linux console. Default: true.' }),
    ),
    screen: Type.Optional(
      Type.Union([Choice(['primary', 'all'], 'The primary monitor, or all as one.'), Type.Integer({ minimum: 1 })], {
        description: 'What mouse.position spans: primary (the default), all, or a monitor, counted from 1 at the left.',
      }),
    ),
    raw_position: Type.Optional(
      Type.Boolean({
        description:
          'Windows: false keeps mouse.position from a game that takes it for a distance and spins the camera.',
      }),
    ),
    layout: Type.Optional(
      Type.String({
        description: `Linux without X11: your keyboard layout, needed to type text. One of ${LAYOUT_NAMES.join(', ')}, or a RelayKeys keymap file (.json).`,
      }),
    ),
    typing_delay: Type.Optional(
      Duration('The time between typed characters, for a game that loses some. Default: as fast as is safe.', {
        positive: true,
      }),
    ),
  }),
  targets: () => ({ ...KEY_TARGETS, ...MOUSE_TARGETS }),
  check: ({ layout }) => checkLayout(layout),
  open({ backend = 'auto', repeat = true, screen = 'primary', layout, typing_delay, raw_position }, context) {
    const settings: UinputSettings = {
      env: process.env,
      scheduler: context.scheduler,
      repeat,
      pace: typing_delay ? { burst: 1, pause: typing_delay } : DEFAULT_PACE,
      aim: aimAt(screen, (message) => context.warn(message)),
      withX: false,
      layout: once(() => (layout === undefined ? undefined : loadLayout(layout, context.folder, 'linux'))),
    };
    const onLinux = { auto: bestOnLinux, uinput: connectUinput, xtest: connectXtest }[backend];
    const device = pcDevice(
      context,
      defer(() =>
        hostSystem() === 'windows'
          ? connectSendInput(injector, { ...settings, rawPosition: raw_position }, context)
          : onLinux(settings),
      ),
    );
    return inGamescope(process.env) ? warningOfPositions(device, context) : device;
  },
  rehearse(_, context) {
    const { scheduler, warn } = context;
    const settings: UinputSettings = {
      ...{ env: {}, scheduler, repeat: true, pace: DEFAULT_PACE },
      ...{ aim: aimAt('primary', warn), withX: false, layout: () => undefined },
    };
    const device = pcDevice(
      context,
      process.platform === 'win32'
        ? connectSendInput({ ...injector, startSender: () => NO_SENDER }, settings, context)
        : connectNowhere(settings),
    );
    // Typing would look at the real keyboards.
    return { ...device, send: (events) => device.send?.(events.filter(({ kind }) => kind !== 'text')) };
  },
  doctor: pcFindings,
});
