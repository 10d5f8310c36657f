import { Choice, type Controls, controlsOf, Duration, Names, Options, type Static, Type } from 'inroad';

export const options = Options({
  name: Type.Optional(
    Type.String({ minLength: 1, description: "Part of the microphone's name. Default: the one that the system uses." }),
  ),
  words: Type.Optional(Names('Words or short phrases, in any language. Each is a pulse, once it has been taught.')),
  player: Type.Optional(
    Type.String({
      pattern: '^[A-Za-z0-9_-]{1,40}$',
      description: 'Whose voice it learns, where several people play on one computer. Default: voice.',
    }),
  ),
  match: Type.Optional(Choice(['strict', 'normal', 'loose'], 'How like its examples a word must be. Default: normal.')),
  wait: Type.Optional(
    Duration('How long a hiss or hum lasts before it counts. Default: 300ms for a hiss and 400ms for a hum.'),
  ),
});

export type Settings = Static<typeof options>;

export const SOUNDS: Controls = {
  pop: { kind: 'pulse', label: 'Pop' },
  ...controlsOf('button', ['hiss', 'hum']),
  ...controlsOf('axis', ['pitch', 'loudness']),
};

export const isSound = (control: string): boolean => Object.hasOwn(SOUNDS, control);

/** A control's name as the player would say it, in quotes. */
export const spoken = (word: string): string => `"${word.replaceAll('_', ' ')}"`;
