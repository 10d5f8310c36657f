import { titled } from '../../text/wording.js';
import type { IconName } from '../parts/icon.js';

export interface Kind {
  readonly name: string;
  readonly icon: IconName;
  readonly shelf: string;
  /** What a new one is called in the profile. */
  readonly stem: string;
}

type Entry = readonly [type: string, name: string, stem?: string];

const shelf = (title: string, icon: IconName, ...entries: Entry[]): [string, Kind][] =>
  entries.map(([type, name, stem = type.replace(/\W/g, '_')]) => [type, { name, icon, shelf: title, stem }]);

const INPUTS = new Map([
  ...shelf(
    'Switches',
    'switch',
    ['serial-buttons', 'Switch box on a serial port', 'switches'],
    ['hid', 'USB joystick, pedal or switch box', 'joystick'],
    ['firmata', 'Arduino with Firmata', 'arduino'],
    ['pinscape', 'Pinball cabinet', 'cabinet'],
    ['virtual', 'On-screen switches', 'screen'],
  ),
  ...shelf(
    'Pads',
    'pad',
    ['gamepad', 'Gamepad', 'pad'],
    ['rc', 'Radio-control transmitter', 'radio'],
    ['midi', 'Music controller'],
  ),
  ...shelf('Keyboards and mice', 'mouse', ['mouse', 'Mouse or trackball', 'pointer']),
  ...shelf(
    'Keyboards and mice',
    'keyboard',
    ['keyboard', 'Keyboard, or a switch that types', 'keys'],
    ['vibekeys', 'VibeKeys keypad'],
  ),
  ...shelf('Face and eyes', 'face', ['camera', 'Webcam', 'face'], ['opentrack', 'Head tracker (opentrack)', 'head']),
  ...shelf(
    'Face and eyes',
    'eye',
    ['gazepoint', 'Gazepoint eye tracker', 'eyes'],
    ['eyetribe', 'Eye Tribe eye tracker', 'eyes'],
    ['tobii', 'Tobii eye tracker', 'eyes'],
  ),
  ...shelf(
    'Voice',
    'voice',
    ['microphone', 'Microphone', 'voice'],
    ['easyvr', 'EasyVR voice module', 'voice'],
    ['elechouse', 'Elechouse voice module', 'voice'],
  ),
  ...shelf(
    'Phones',
    'phone',
    ['remote', 'Phone or tablet', 'phone'],
    ['dsu', 'A phone’s tilt, from a motion app', 'tilt'],
  ),
  ...shelf(
    'Communication aids and programs',
    'text',
    ['gidei', 'Communication aid on a serial port', 'aid'],
    ['relaykeys-rpc', 'RelayKeys page sets', 'pages'],
    ['smartkeyboard', 'GoSmartKeyboard'],
    ['geisterhand', 'Geisterhand scripts'],
    ['command', 'Another program', 'program'],
  ),
]);

const OUTPUTS = new Map([
  ...shelf(
    'This computer',
    'screen',
    ['pc', 'This computer’s keyboard and mouse'],
    ['desktop', 'Programs and their menus'],
  ),
  ...shelf('This computer', 'pad', ['gamepad', 'A gamepad for games to see', 'second_pad']),
  ...shelf('Sounds', 'voice', ['sound', 'Sounds'], ['speech', 'Speech']),
  ...shelf(
    'Lights',
    'light',
    ['ledwiz', 'LedWiz lights', 'lights'],
    ['pinscape', 'Pinscape lights', 'lights'],
    ['firmata', 'Lights on an Arduino', 'lights'],
    ['midi', 'Lights on a music controller', 'lights'],
    ['vibekeys', 'VibeKeys display', 'display'],
  ),
  ...shelf(
    'A tablet, console or other computer',
    'phone',
    ['bluez', 'This computer’s Bluetooth', 'tablet'],
    ['relaykeys', 'RelayKeys dongle', 'tablet'],
    ['bluefruit', 'Bluefruit module', 'tablet'],
    ['rn42', 'RN-42 module', 'tablet'],
    ['ch9329', 'CH9329 cable', 'other'],
    ['usb-gadget', 'This board’s USB port', 'other'],
    ['hid-forwarder', 'Console adapter (HID Forwarder)', 'console'],
  ),
]);

export type Role = 'input' | 'output';

export const kindOf = (type: string, role: Role): Kind =>
  (role === 'input' ? INPUTS : OUTPUTS).get(type) ?? {
    name: titled(type.replaceAll('-', ' ')),
    icon: 'plug',
    shelf: 'From plugins',
    stem: type.replace(/\W/g, '_'),
  };

export const shelvesOf = (role: Role): string[] => [
  ...new Set([...(role === 'input' ? INPUTS : OUTPUTS).values()].map((kind) => kind.shelf)),
  'From plugins',
];

/** `stem`, or `stem2` and so on. */
export const freeName = (stem: string, taken: readonly string[]): string =>
  [stem, ...taken.map((_, i) => `${stem}${i + 2}`)].find((name) => !taken.includes(name)) ?? stem;
