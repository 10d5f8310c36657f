import {
  Choice,
  type Controls,
  controlsOf,
  Duration,
  Names,
  type OptionProblem,
  Options,
  type Static,
  Type,
} from 'inroad';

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
    Duration('How long a hiss or hum lasts before it counts. Default: 350ms for a hiss and 400ms for a hum.'),
  ),
});

export type Settings = Static<typeof options>;

export const SOUNDS: Controls = {
  pop: { kind: 'pulse', label: 'Pop' },
  ...controlsOf('button', ['hiss', 'hum']),
  ...controlsOf('axis', ['pitch', 'loudness']),
};

export const isSound = (control: string): boolean => Object.hasOwn(SOUNDS, control);

/** A sound that lasts longer is taken for the room before it can count. */
const LONGEST_WAIT_MS = 2000;

export function check({ words = [], wait = 0 }: Settings): OptionProblem[] {
  const tooLong = { option: 'wait', cause: 'That wait is too long for a sound.', fix: 'Use 2s or less.' };
  const taken = words.filter(isSound).map((word) => ({
    option: 'words',
    cause: `${word} is already the name of one of the microphone's sounds.`,
    fix: `Give the word another name, such as "say ${word}". You can still teach it any sound.`,
  }));
  return [...taken, ...(wait > LONGEST_WAIT_MS ? [tooLong] : [])];
}

/** A control's name as the player would say it, in quotes. */
export const spoken = (word: string): string => `"${word.replaceAll('_', ' ')}"`;
