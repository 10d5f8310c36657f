import { type KeyStep, nearest, type Typist } from 'inroad';
import { keyevent, keypress, malformed, mousebutton, mousemove, Refusal } from './actions.js';

/** One line of the RelayKeys command line: steps to play, or a question for the dongle or the daemon. */
export type Instruction = readonly KeyStep[] | { readonly method: 'ble_cmd' | 'daemon'; readonly command: string };

const NAMES = ['type', 'paste', 'keypress', 'keyevent', 'mousemove', 'mousebutton', 'delay', 'ble_cmd', 'daemon'];
const ESCAPES: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '', '\\': '\\' };
export const LONGEST_DELAY_MS = 600_000;

/** Splits `command:data` at its first colon. */
export function splitCommand(line: string): [name: string, data: string] {
  const [name = '', ...rest] = line.split(':');
  return [name.trim().toLowerCase(), rest.join(':')];
}

/** The command that types exactly `text`. */
export const typeCommand = (text: string): string => `type:${text.replaceAll('\\', '\\\\')}`;

function delay(data: string): KeyStep[] {
  const wait = /^\d*[.,]?\d+$/.test(data.trim()) ? Number(data.replace(',', '.')) : Number.NaN;
  if (wait <= LONGEST_DELAY_MS) return [{ wait }];
  throw malformed(`a number of milliseconds up to ${LONGEST_DELAY_MS}, such as delay:500`);
}

/** Throws a Refusal if the line is not a command. `paste` must have been turned into `type` by the client. */
export function readCommand(line: string, typist: Typist): Instruction {
  const [name, data] = splitCommand(line);
  const fields = data.split(',').map((field) => field.trim());
  switch (name) {
    case 'type':
      return typist.type(data.replace(/\\([tnr\\])/g, (_, letter: string) => ESCAPES[letter] ?? ''));
    case 'keypress':
      if (!fields[0]) throw malformed('keypress:KEY,MODIFIER');
      return keypress(fields[0], fields.slice(1));
    case 'keyevent':
      if (fields.length < 2 || !/^[01]$/.test(fields.at(-1) ?? '')) throw malformed('keyevent:KEY,MODIFIER,1 or ,0');
      return keyevent([fields[0], fields.slice(1, -1), fields.at(-1) === '1']);
    case 'mousemove':
      return mousemove(fields);
    case 'mousebutton':
      return mousebutton(fields);
    case 'delay':
      return delay(data);
    case 'ble_cmd':
    case 'daemon':
      return { method: name, command: data.trim() };
    default: {
      const meant = nearest(name, NAMES);
      throw new Refusal(
        'UNEXPECTED_INPUT',
        `That is not a command. ${meant ? `Did you mean ${meant}?` : `Use one of ${NAMES.join(', ')}.`}`,
      );
    }
  }
}
