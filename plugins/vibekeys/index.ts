import {
  ByName,
  Choice,
  controlsOf,
  type DeviceEvent,
  type DriverContext,
  defineDriver,
  definePlugin,
  health,
  KeyQueue,
  keepConnected,
  messageOf,
  Names,
  networkOptions,
  type OptionProblem,
  Options,
  type Static,
  Type,
  targetsOf,
  UserError,
} from 'inroad';
import { firstValueFrom, Observable, switchMap } from 'inroad/rxjs';
import { Display } from './display.js';
import { keymapMessages, keymapProblems, PAD_KEYS } from './keymap.js';
import { type Keypad, reachKeypad } from './keypad.js';
import { transcriptReader, wordsOf } from './speech.js';

const Text = (description: string) => Type.String({ maxLength: 512, description });

const options = Options({
  via: Type.Optional(
    Choice(['bluetooth', 'app'], "bluetooth (the default), or the maker's app, which passes on no speech."),
  ),
  address: Type.Optional(
    Type.String({
      pattern: '^([0-9a-fA-F]{2}:){5}[0-9a-fA-F]{2}$',
      description: 'Its Bluetooth address, to choose between keypads.',
    }),
  ),
  port: networkOptions.port,
  words: Type.Optional(Names('Spoken words and phrases. Each is a pulse.')),
  status: Type.Optional(
    ByName(Text('What the display shows while it is on.'), 'Texts by name. Each is the target status.NAME.'),
  ),
  idle: Type.Optional(Text('What the display shows while no status is on. Default: Inroad.')),
  keys: Type.Optional(
    ByName(
      Type.Union([Type.String(), Type.Integer(), Options({ type: Type.String({ pattern: '^[ -~\\n\\t]{1,100}$' }) })], {
        description: 'Keys such as ctrl+alt+1, or { type: text } of up to 100 ASCII characters.',
      }),
      `What the keys ${PAD_KEYS.join(', ')} send. The command "keymap" stores it in the keypad.`,
    ),
  ),
});
type KeypadOptions = Static<typeof options>;

function check({ via, words = [], keys = {} }: KeypadOptions): OptionProblem[] {
  const problem = (cause: string, fix: string): OptionProblem[] => [{ option: 'words', cause, fix }];
  const spoken = words.map((word) => wordsOf(word).join(' '));
  const unusable = words.flatMap((word, i) => {
    const first = spoken.indexOf(spoken[i] ?? '');
    if (word === 'text') return problem('"text" is the control for all other speech.', 'Choose another word.');
    if (spoken[i] === '') return problem(`"${word}" cannot be spoken.`, 'Write it in letters.');
    return first < i ? problem(`"${word}" and "${words[first]}" are heard alike.`, 'Keep one of them.') : [];
  });
  const deaf =
    via === 'app' && words.length > 0
      ? problem('The VibeKeys app passes on no speech.', 'Close the app, and use "via: bluetooth".')
      : [];
  return [...deaf, ...unusable, ...keymapProblems(keys)];
}

async function withKeypad(
  settings: KeypadOptions,
  context: DriverContext,
  use: (keypad: Keypad) => Promise<void>,
): Promise<void> {
  await firstValueFrom(reachKeypad(settings, context, false).pipe(switchMap(use))).catch((error: unknown) => {
    throw new UserError(messageOf(error));
  });
}

export const vibeKeys = defineDriver({
  type: 'vibekeys',
  summary: 'The display, key map and speech of a VibeKeys MAX keypad.',
  options,
  controls: ({ words = [] }) => ({ ...controlsOf('pulse', words), text: { kind: 'text', forward: 'key.text' } }),
  targets: ({ status = {} }) => targetsOf('button', Object.keys(status), 'status.'),
  actions: { show: { summary: 'Shows text on the display, until a status changes.', argument: Text('The text.') } },
  private: 'typing',
  check,
  open(settings, context) {
    const { words = [], status = {}, idle = 'Inroad' } = settings;
    const queue = new KeyQueue(context.scheduler);
    const read = transcriptReader(words);
    let display: Display | undefined;
    const session = (keypad: Keypad): Observable<DeviceEvent> =>
      new Observable((subscriber) => {
        const speech = queue.sender();
        display = new Display(keypad, status, idle, (error) => subscriber.error(error));
        display.show(idle);
        subscriber.add(queue.events.subscribe((event) => subscriber.next(event)));
        subscriber.next(health('connected', `Connected to ${keypad.label}.`));
        if (keypad.tooOldToHear && words.length > 0)
          context.warn("The keypad's firmware passes on no speech. Update it to 0.4.0 or later.");
        subscriber.add(keypad.transcripts.subscribe((transcript) => speech.send(read(transcript))));
        return () => {
          display = undefined;
        };
      });
    return {
      events: keepConnected(context, reachKeypad(settings, context, true), session),
      send: (events) =>
        display?.change(
          events.map((event) => [event.target.slice('status.'.length), event.kind === 'button' && event.down]),
        ),
      cancel: queue.cancel,
      // A macro must not wait for a display.
      act: async (_show, text) => display?.show(String(text)),
      flush: async () => display?.written(),
    };
  },
  commands: {
    keymap: {
      summary: 'Stores the profile\'s "keys" in the keypad, which keeps them.',
      async run(settings, context, _args, print) {
        const { keys = {} } = settings;
        const messages = keymapMessages(keys);
        if (messages.length === 0)
          throw new UserError('There is nothing to store. Add "keys: { next: ctrl+alt+1 }" to the device.');
        await withKeypad(settings, context, async (keypad) => {
          for (const message of messages) await keypad.assign(message);
        });
        print(`Stored: ${Object.keys(keys).join(', ')}.`);
      },
    },
    show: {
      summary: 'Shows text on the display.',
      run: (settings, context, args) => withKeypad(settings, context, (keypad) => keypad.show(args.join(' '))),
    },
  },
});

export default definePlugin({ contract: 1, drivers: [vibeKeys] });
