import type { KeyStep, Typist } from 'inroad';
import type { Named } from './names.js';

const CONTROL_KEYS = new Map(Object.entries({ '\b': 'backspace', '\t': 'tab', '\x1b': 'esc', '\x7f': 'delete' }));
/** With Ctrl, the characters 30 and 31 are made by these keys of a US keyboard, with no Shift. */
const UNSHIFTED = new Map(Object.entries({ '^': '6', _: '-' }));

/** The keys that an aid has held for the next key, or locked down. */
export class Keyboard {
  readonly #locked = new Set<string>();
  #held: string[] = [];
  #afterReturn = false;

  /** With `controlLetters`, the characters 1 to 26 are Ctrl with a letter. */
  constructor(
    private readonly typist: Typist,
    private readonly controlLetters: boolean,
  ) {}

  type(character: string): KeyStep[] {
    const secondOfPair = this.#afterReturn && character === '\n';
    this.#afterReturn = character === '\r';
    if (secondOfPair) return [];
    const key = /[\r\n]/.test(character) ? 'enter' : CONTROL_KEYS.get(character);
    if (key) return this.tap([key]);
    if (character >= ' ') return this.combine([{ character }]);
    if (!this.controlLetters) return [];
    const letter = String.fromCharCode(character.charCodeAt(0) + 64).toLowerCase();
    return this.combine([{ keys: ['ctrl'] }, { character: UNSHIFTED.get(letter) ?? letter }]);
  }

  combine(names: readonly Named[]): KeyStep[] {
    const last = names.at(-1);
    if (!last || !('character' in last)) return this.tap(this.#keysOf(names));
    const alone = names.length === 1 && this.#held.length === 0 && this.#locked.size === 0;
    if (!alone && this.typist.keys(last.character)) return this.tap(this.#keysOf(names));
    const shifted = [...this.#held, ...this.#keysOf(names.slice(0, -1))].some((key) => key.endsWith('shift'));
    this.#held = [];
    return this.typist.type(shifted ? last.character.toUpperCase() : last.character);
  }

  /** Taps keys or mouse buttons, with the keys that were held for them. */
  tap(controls: readonly string[], times = 1): KeyStep[] {
    const pending = this.#held.splice(0).filter((key) => !controls.includes(key));
    if (times === 1) return [{ tap: [...pending, ...controls] }];
    const held = pending.filter((key) => !this.#locked.has(key));
    const taps = Array.from({ length: times }, () => ({ tap: controls }));
    return [...held.map((down) => ({ down })), ...taps, ...held.reverse().map((up) => ({ up }))];
  }

  hold(names: readonly Named[]): void {
    this.#held = [...new Set([...this.#held, ...this.#keysOf(names)])];
  }

  lock(names: readonly Named[]): KeyStep[] {
    const keys = this.#keysOf(names);
    for (const key of keys) this.#locked.add(key);
    return keys.map((down) => ({ down }));
  }

  /** With no names, every locked key. */
  release(names: readonly Named[] = []): KeyStep[] {
    const keys = names.length > 0 ? this.#keysOf(names) : [...this.#locked];
    for (const key of keys) this.#locked.delete(key);
    this.#held = [];
    return keys.reverse().map((up) => ({ up }));
  }

  #keysOf(names: readonly Named[]): string[] {
    return names.flatMap((name) => ('keys' in name ? name.keys : (this.typist.keys(name.character) ?? [])));
  }
}
