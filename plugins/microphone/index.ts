import { controlsOf, defineDriver, definePlugin, openSense, printable } from 'inroad';
import { check, options, SOUNDS } from './options.js';

const list = async () => (await import('./capture/listing.js')).listMicrophones();

export const microphone = defineDriver({
  type: 'microphone',
  summary: 'Words that you teach it in any language, a pop, a hiss and a hum, from any microphone.',
  sense: 'microphone',
  options,
  controls: ({ words = [] }) => ({ ...controlsOf('pulse', words), ...SOUNDS }),
  check,
  consent: () => ['listen to your microphone'],
  open: (settings, context) =>
    openSense(context, {
      worker: 'microphone',
      label: 'The microphone',
      settings: { ...settings, home: context.home },
    }),
  async discover() {
    const { names } = await list();
    return names.map((name) => ({ label: `Microphone ${printable(name)}`, options: { name } }));
  },
  async doctor() {
    const { names, trouble } = await list();
    const message = trouble ?? `Microphones found: ${names.length}.`;
    return [{ subject: 'Microphone', status: trouble || names.length === 0 ? 'note' : 'ok', message }];
  },
  commands: {
    read: {
      summary: 'Prints the words and sounds in each WAV file: read FILE...',
      harmless: true,
      run: async (...args) => (await import('./commands.js')).read(...args),
    },
    learn: {
      summary: 'Adds examples of a word from WAV files: learn WORD FILE...',
      harmless: true,
      run: async (...args) => (await import('./commands.js')).learn(...args),
    },
  },
});

export default definePlugin({ contract: 1, drivers: [microphone] });
