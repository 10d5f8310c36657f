import { findButton, findDirection, findName } from './names.js';

export const BAUD_RATES = [300, 1200, 2400, 4800, 9600, 19200];

interface Form {
  /** The numbers of fields that it may have. */
  readonly counts: readonly number[];
  accepts(field: string, index: number): unknown;
}

const ONE_TO_FIVE = [1, 2, 3, 4, 5];
const KEYS: Form = { counts: ONE_TO_FIVE, accepts: findName };
const BUTTONS: Form = { counts: [0, ...ONE_TO_FIVE], accepts: findButton };
const BARE: Form = { counts: [0], accepts: () => false };

const FORMS = {
  combine: KEYS,
  hold: KEYS,
  lock: KEYS,
  rel: { ...KEYS, counts: [0, ...ONE_TO_FIVE] },
  click: BUTTONS,
  dblclick: BUTTONS,
  moulock: BUTTONS,
  mourel: BUTTONS,
  move: { counts: [2], accepts: (field) => /^[-+]?\d{1,5}$/.test(field) },
  goto: { counts: [0, 2], accepts: (field) => /^\+?\d{1,5}$/.test(field) },
  anchor: BARE,
  mougo: { counts: [2], accepts: (field, index) => (index === 0 ? findDirection(field) : /^([1-9]|10)$/.test(field)) },
  moustop: BARE,
  moureset: BARE,
  baudrate: { counts: [1], accepts: (field) => BAUD_RATES.includes(Number(field)) },
} satisfies Record<string, Form>;

export type Verb = keyof typeof FORMS;

export type Command =
  | { readonly verb: Verb; readonly fields: readonly string[] }
  | { readonly verb: 'type'; readonly character: string }
  /** NUL, and a sequence that is not in the standard. */
  | { readonly verb: 'status' | 'unknown' };

const LONGEST_FIELD = 24;
const isVerb = (word: string): word is Verb => Object.hasOwn(FORMS, word);

/** Reads a stream one character at a time. At an unknown field it goes back to plain typing, as the standard asks. */
export class Parser {
  #state: 'typing' | 'start' | 'verb' | 'fields' = 'typing';
  #verb: Verb = 'combine';
  #fields: string[] = [];
  #field = '';

  read(character: string): Command | undefined {
    if (character === '\0') return { verb: 'status' };
    if (character === '\x1b') {
      this.#state = 'start';
      this.#verb = 'combine';
      this.#fields = [];
      this.#field = '';
      return undefined;
    }
    if (this.#state === 'typing') return { verb: 'type', character };
    if (character === ',' || character === '.') return this.#endField(character === '.');
    if (character !== ' ') this.#field += character.toLowerCase();
    return this.#field.length > LONGEST_FIELD ? this.#finish({ verb: 'unknown' }) : undefined;
  }

  #endField(last: boolean): Command | undefined {
    const field = this.#field;
    this.#field = '';
    if (this.#state === 'start' && field === '') {
      this.#state = last ? 'typing' : 'verb';
      return undefined;
    }
    if (!this.#take(field)) return this.#finish({ verb: 'unknown' });
    this.#state = 'fields';
    if (!last) return undefined;
    const whole = FORMS[this.#verb].counts.includes(this.#fields.length);
    return this.#finish(whole ? { verb: this.#verb, fields: this.#fields } : { verb: 'unknown' });
  }

  #take(field: string): boolean {
    if (this.#state === 'verb') {
      if (isVerb(field)) this.#verb = field;
      return isVerb(field);
    }
    const form: Form = FORMS[this.#verb];
    const index = this.#fields.push(field) - 1;
    return index < Math.max(...form.counts) && Boolean(form.accepts(field, index));
  }

  #finish(command: Command): Command {
    this.#state = 'typing';
    return command;
  }
}
