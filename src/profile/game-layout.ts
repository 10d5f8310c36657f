import { Type } from '@sinclair/typebox';
import { Choice, Duration, Options } from '../signals/options.js';
import { MATCH_SCHEMA, part, section } from './layout.js';

export const GAME_VERSION = 1;
/** In each of `actions` and `menus`. Fitting more would take too long, and no one could find their way round them. */
export const MOST_ACTIONS = 64;

const Words = (description: string): ReturnType<typeof Type.String> =>
  Type.String({ minLength: 1, maxLength: 80, description });
const Word = { $ref: '#/definitions/word' };

export const GAME_ACTION_SCHEMA = Type.Partial(
  Options({
    do: part(Type.Unsafe({ $ref: '#/definitions/action', description: 'What a button sends.' })),
    needs: Choice(['tap', 'hold', 'mash'], 'How the game wants that button pressed. Default: tap.'),
    usually: Duration('For a hold that is brief, such as a jump: how long it usually lasts.', { positive: true }),
    directions: part(
      Type.Unsafe({
        anyOf: [
          { enum: ['wasd', 'arrows', 'gamepad.left_stick', 'gamepad.right_stick'] },
          { type: 'array', items: Word, minItems: 4, maxItems: 4 },
        ],
        description: 'A set of keys, a stick, or four targets: up, left, down, right. none skips one.',
      }),
    ),
    look: Choice(['mouse', 'gamepad.right_stick', 'gamepad.left_stick'], 'What turns the view.'),
    axes: Choice(['x', 'y', 'both'], 'Which ways the view turns. Default: both.'),
    point: Choice(['mouse'], 'Putting the pointer on any spot.'),
    rate: Type.Number({
      minimum: 50,
      maximum: 10_000,
      description: 'How fast the mouse moves for it, in pixels a second. Default: 600.',
    }),
    with: part(
      Type.Unsafe({
        anyOf: [{ type: 'string' }, { type: 'array', items: { type: 'string' } }],
        description: 'It must be possible while each of these is going on.',
      }),
    ),
    label: Words('What people call it.'),
    labels: Type.Array(Words('What people call one direction.'), {
      minItems: 4,
      maxItems: 4,
      description: 'What people call each direction: up, left, down, right.',
    }),
    optional: Type.Boolean({ description: 'The game can be played without it.' }),
  }),
);

export const GAME_SCHEMA = Options({
  version: Type.Optional(part(Type.Literal(GAME_VERSION, { description: 'The version of the game file format.' }))),
  game: Words('What the game is called.'),
  genre: Type.Optional(Words('A few words to search for, such as platformer.')),
  speed: Type.Optional(
    Choice(
      ['fast', 'steady', 'turns'],
      'Whether it needs quick reactions, forgives slow ones, or waits for the player.',
    ),
  ),
  online: Type.Optional(
    Type.Boolean({ description: 'It is played online, under rules that may forbid software input.' }),
  ),
  template: Type.Optional(Type.Boolean({ description: 'It is a starting point for a game that has no file.' })),
  match: Type.Optional(MATCH_SCHEMA),
  source: Type.Optional(Type.String({ description: 'Where the keys were read.' })),
  note: Type.Optional(
    Type.String({ maxLength: 400, description: 'Advice for the player, such as a setting that helps.' }),
  ),
  overlay: Type.Optional(
    Choice(['top', 'bottom'], 'The edge at which the overlay hides least of the game. Default: bottom.'),
  ),
  actions: section('game_action', 'What the game needs, the most used first.'),
  menus: Type.Optional(section('game_action', 'What it needs only while it shows a menu.')),
});
