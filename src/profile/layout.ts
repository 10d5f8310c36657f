import { type TSchema, type TUnsafe, Type } from '@sinclair/typebox';
import { Duration, Name, Options } from '../signals/options.js';
import type { Timing } from './model.js';
import type { Node } from './tree.js';

export const PROFILE_VERSION = 1;

export const DEFAULT_TIMING: Timing = { tap_time: 40, hold_time: 300, double_time: 250, chord_time: 50 };

export const TIMING_SCHEMA = Options(
  {
    tap_time: Type.Optional(Duration('How long a tap holds its key. Default: 40ms.', { positive: true })),
    hold_time: Type.Optional(Duration('How long a press must last to be a hold. Default: 300ms.', { positive: true })),
    double_time: Type.Optional(Duration('How soon a second press makes a double. Default: 250ms.', { positive: true })),
    chord_time: Type.Optional(
      Duration('How close together a chord must be pressed. Default: 50ms.', { positive: true }),
    ),
  },
  'The times that gestures use.',
);

const Patterns = (description: string): TUnsafe<string | string[]> =>
  Type.Unsafe({ anyOf: [Type.String({ minLength: 1 }), Type.Array(Type.String({ minLength: 1 }))], description });

export const MATCH_SCHEMA = Options(
  {
    process: Type.Optional(Patterns('The program, such as celeste.exe. * stands for anything.')),
    title: Type.Optional(Patterns('Text in the title of its window. * stands for anything.')),
  },
  'Chooses this profile while that program is in front.',
);

/** A part that is left as a node, for its own reader. */
const part = (schema: TSchema): TUnsafe<Node> => Type.Unsafe({ ...schema, inroad: { nested: 'section' } });

const section = (definition: string, description: string): TUnsafe<Node> =>
  part(
    Type.Unsafe({
      type: ['object', 'null'],
      description,
      additionalProperties: { $ref: `#/definitions/${definition}` },
    }),
  );

export const SECTIONS = {
  inputs: section('input', 'The devices that the player works, each under a name of your choosing.'),
  outputs: section('output', 'Devices to send to, besides the built-in key, mouse and gamepad.'),
  controls: section('settings', 'How each control is cleaned up. pad.* sets defaults for all of pad.'),
  bindings: section('action', 'What each control does.'),
  layers: section('layer', 'Bindings that apply while a layer is held or latched.'),
  scans: section('scan', 'Menus that one or two switches can choose from.'),
  feedback: section('word', 'Targets that follow a state, such as a light for a layer.'),
};

export const LAYOUT_SCHEMA = Type.Partial(
  Options({
    version: part(Type.Literal(PROFILE_VERSION, { description: 'The version of the profile language.' })),
    name: part(Type.String({ description: 'Shown in menus.' })),
    match: part(MATCH_SCHEMA),
    extends: part(Type.String({ description: 'A profile to start from, relative to this file.' })),
    send_to: part(Name('The output that key, mouse and gamepad go to at first. Default: pc.')),
    timing: part(TIMING_SCHEMA),
    ...SECTIONS,
  }),
);
