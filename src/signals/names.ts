import type { Control, ControlKind, Controls, TargetKind, Targets } from './events.js';
import { KEYS } from './keys.js';

export const GAMEPAD_BUTTONS = [
  ...['a', 'b', 'x', 'y', 'lb', 'rb', 'back', 'start', 'guide', 'ls', 'rs'],
  ...['dpad_up', 'dpad_down', 'dpad_left', 'dpad_right'],
] as const;
export const GAMEPAD_STICK_AXES = ['left_x', 'left_y', 'right_x', 'right_y'] as const;
export const GAMEPAD_TRIGGERS = ['lt', 'rt'] as const;
export const GAMEPAD_MOTORS = ['rumble_large', 'rumble_small'] as const;
export const MOUSE_BUTTONS = ['left', 'right', 'middle', 'back', 'forward'] as const;
export const MOUSE_WHEELS = ['wheel_up', 'wheel_down', 'wheel_left', 'wheel_right'] as const;

export function controlsOf(kind: ControlKind, names: readonly string[]): Controls {
  return Object.fromEntries(names.map((name) => [name, { kind }]));
}

export function targetsOf(kind: TargetKind, names: readonly string[], prefix = ''): Targets {
  return Object.fromEntries(names.map((name) => [prefix + name, kind]));
}

export const GAMEPAD_CONTROLS: Controls = {
  ...controlsOf('button', GAMEPAD_BUTTONS),
  ...controlsOf('axis', [...GAMEPAD_STICK_AXES, ...GAMEPAD_TRIGGERS]),
  left_stick: { kind: 'stick', axes: ['left_x', 'left_y'] },
  right_stick: { kind: 'stick', axes: ['right_x', 'right_y'] },
};

/** A button for each key, forwarded to that key. */
export const KEYBOARD_CONTROLS: Controls = Object.fromEntries(
  KEYS.map(({ name }) => [name, { kind: 'button', forward: `key.${name}` }]),
);

/** Buttons, wheel pulses and `move`, forwarded to the mouse. A source that also has keys passes the prefix `mouse_`. */
export function mouseControls(prefix = ''): Controls {
  const entries = (kind: ControlKind, names: readonly string[]): [string, Control][] =>
    names.map((name) => [prefix + name, { kind, forward: `mouse.${name}` }]);
  return Object.fromEntries([
    ...entries('button', MOUSE_BUTTONS),
    ...entries('pulse', MOUSE_WHEELS),
    ...entries('motion', ['move']),
  ]);
}

/** For a source that stands in for a whole keyboard and mouse: keys, `text`, `mouse_left`, `mouse_move` and so on. */
export const KEYBOARD_AND_MOUSE_CONTROLS: Controls = {
  ...KEYBOARD_CONTROLS,
  ...mouseControls('mouse_'),
  mouse_position: { kind: 'point', forward: 'mouse.position' },
  text: { kind: 'text', forward: 'key.text' },
};

export const KEY_TARGETS: Targets = {
  ...targetsOf(
    'button',
    KEYS.map((key) => key.name),
    'key.',
  ),
  'key.text': 'text',
};

export const MOUSE_TARGETS: Targets = {
  ...targetsOf('button', MOUSE_BUTTONS, 'mouse.'),
  ...targetsOf('notch', MOUSE_WHEELS, 'mouse.'),
  'mouse.move': 'motion',
  'mouse.position': 'position',
};

/** A virtual pad has no prefix; a device that is also a keyboard passes `gamepad.`. */
export function gamepadTargets(prefix = ''): Targets {
  return {
    ...targetsOf('button', GAMEPAD_BUTTONS, prefix),
    ...targetsOf('axis', GAMEPAD_STICK_AXES, prefix),
    ...targetsOf('level', GAMEPAD_TRIGGERS, prefix),
  };
}
