import { Type } from '@sinclair/typebox';
import { NO_VOICE, voicePrograms } from '../../../platform/linux/audio.js';
import { targetsOf } from '../../../signals/names.js';
import { Choice, Options } from '../../../signals/options.js';
import { defineDriver } from '../../contract.js';
import { Cues, cueReader } from './cues.js';
import { openPlayer, programFindings } from './player.js';

const LONGEST = 1000;

/** Voices obey some control characters, and a line end would start another phrase. */
const oneLine = (text: string): string =>
  text
    .slice(0, LONGEST)
    .replace(/[\p{Cc}\s]+/gu, ' ')
    .trim();

export const speech = defineDriver({
  type: 'speech',
  summary: "Speaks with the system's voice: scan labels, layers and anything else that could light a lamp.",
  options: Options({
    phrases: Type.Optional(Cues('Targets, each with what to say when it turns on, or with "on" and "off".', LONGEST)),
    speed: Type.Optional(Type.Number({ minimum: 0.5, maximum: 3, description: 'Times the usual rate of speaking.' })),
    volume: Type.Optional(Type.Number({ minimum: 0, maximum: 1, description: 'From 0 to 1.' })),
    language: Type.Optional(
      Type.String({
        pattern: '^[A-Za-z]{2,3}(-[A-Za-z0-9]+)*$',
        description: 'On Linux, a language such as de or en-GB. Windows uses its default voice.',
      }),
    ),
    engine: Type.Optional(
      Choice(['speech-dispatcher', 'espeak-ng'], 'On Linux, the one to use. Default: the first of these that works.'),
    ),
  }),
  targets: ({ phrases = {} }) => targetsOf('button', Object.keys(phrases)),
  actions: {
    say: {
      summary: 'Speaks the text, cutting off the last. An empty text is silence.',
      argument: Type.String({ maxLength: LONGEST }),
    },
  },
  open({ phrases = {}, speed, volume, language, engine }, context) {
    const { events, play } = openPlayer(context, { voice: { speed, volume, language, engine } });
    const cuesFor = cueReader(phrases);
    return {
      events,
      send(changes) {
        const due = cuesFor(changes);
        if (due.length > 0) play(oneLine(due.join('. ')));
      },
      act: async (_, text) => play(oneLine(String(text))),
    };
  },
  doctor: async () => programFindings('Speech', voicePrograms, NO_VOICE),
});
