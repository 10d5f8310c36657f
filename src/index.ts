// The public API for plugins. What is named here keeps working in later releases, and is listed in docs/reference.md.

export { type Static, Type } from '@sinclair/typebox';
export {
  type Bound,
  CONTRACT_VERSION,
  type Device,
  type DeviceEvent,
  type Driver,
  type DriverCommand,
  type DriverContext,
  defineDriver,
  definePlugin,
  type Finding,
  type Found,
  type Plugin,
  type Understudy,
  type Worked,
} from './drivers/contract.js';
export { centred, fromZero, type HidElement, type HidSource, hatBits } from './drivers/inputs/hid/elements.js';
export { sourceOf as hidSourceOf } from './drivers/inputs/hid/source.js';
export { declarations, declaredControls } from './drivers/inputs/virtual.js';
export { DeviceClock } from './drivers/kit/device-clock.js';
export { type FrameReader, frames, lines } from './drivers/kit/framing.js';
export { keepConnected } from './drivers/kit/keep-connected.js';
export { KeyQueue, type KeySender, type KeyStep, keyboardAndMouse, keyQueueOptions } from './drivers/kit/key-queue.js';
export {
  type KeySession,
  type KeySource,
  keySourceOptions,
  openKeySource,
  openPortConsent,
} from './drivers/kit/key-source.js';
export { OutputQueue, type QueueLimits } from './drivers/kit/output-queue.js';
export { type Report, type ReportOptions, reports } from './drivers/kit/reports.js';
export { openSense, type SenseOptions } from './drivers/kit/sense.js';
export { type Sense, type SenseRouter, serveSense } from './drivers/kit/sense-side.js';
export { afterSilence } from './drivers/kit/silence.js';
export { namedCharacter, Typist } from './drivers/kit/typist.js';
export { builtInLayout, type LayoutSystem } from './drivers/outputs/layouts/built-in.js';
export { checkLayout, layoutOption, loadLayout } from './drivers/outputs/layouts/index.js';
export { type Layout, missingWarning, planTyping, type Stroke, type Typing } from './drivers/outputs/layouts/layout.js';
export { parseKeymap, relayKeysKey } from './drivers/outputs/layouts/relaykeys-keymap.js';
export { LAYOUT_NAMES, type LayoutName } from './drivers/outputs/layouts/tables.js';
export type { GattLink, GattSettings } from './drivers/transports/gatt-link.js';
export type { HidLink, HidSettings } from './drivers/transports/hid.js';
export { type HidInfo, hidOptions, listHidDevices } from './drivers/transports/hid-devices.js';
export {
  HttpError,
  type HttpExchange,
  type HttpLink,
  type HttpSettings,
  type HttpUpgrade,
  listenHttp,
  readBody,
  readJson,
  refuseUpgrade,
  replyJson,
  webPageRefusal,
} from './drivers/transports/http.js';
export { askHttp, type HttpQuestion, ownAddress } from './drivers/transports/http-client.js';
export type { Transports } from './drivers/transports/index.js';
export type { Connection, Link } from './drivers/transports/link.js';
export {
  type Address,
  isLoopback,
  LOOPBACK,
  listenError,
  networkConsent,
  networkOptions,
} from './drivers/transports/network.js';
export type { SerialLink, SerialSettings } from './drivers/transports/serial.js';
export { serialOptions } from './drivers/transports/serial-ports.js';
export { writeAtomically } from './platform/files.js';
export { dial as dialBus } from './platform/linux/desktop/bus.js';
export { loadModule, once, packageFile, packageVersion, workerFile } from './platform/package.js';
export { type Area, chooseScreen, type Monitor, type ScreenChoice } from './platform/screens.js';
export { keepDamaged, StoredFile, type StoredKind } from './platform/stored-file.js';
export { aged, systemTime } from './platform/system-time.js';
export { unelevated } from './platform/unelevated.js';
export type { ActionResult, ActionStep, DeviceAction, DriverInfo, OptionProblem, Usage } from './signals/driver.js';
export type { Control, ControlKind, Controls, InputEvent, OutputEvent, TargetKind, Targets } from './signals/events.js';
export {
  codeOf,
  DeviceError,
  HEALTH_STATES,
  type Health,
  type HealthState,
  health,
  healthOf,
  isBusy,
  messageOf,
} from './signals/health.js';
export { findKey, isModifier, KEYS, type Key } from './signals/keys.js';
export type { LessonRequest, LessonStep } from './signals/lesson.js';
export {
  controlsOf,
  GAMEPAD_BUTTONS,
  GAMEPAD_CONTROLS,
  GAMEPAD_MOTORS,
  GAMEPAD_STICK_AXES,
  GAMEPAD_TRIGGERS,
  gamepadTargets,
  KEY_TARGETS,
  KEYBOARD_AND_MOUSE_CONTROLS,
  KEYBOARD_CONTROLS,
  MOUSE_BUTTONS,
  MOUSE_TARGETS,
  MOUSE_WHEELS,
  mouseControls,
  targetsOf,
} from './signals/names.js';
export { ByName, Choice, Duration, Name, Names, Options, UsbId } from './signals/options.js';
export { nearest, nearestNames, suggest } from './text/nearest.js';
export { decodeText, printable, readUserFile, readUserText, UserError } from './text/text.js';
