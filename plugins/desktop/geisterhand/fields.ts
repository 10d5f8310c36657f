import { findKey, HttpError, suggest } from 'inroad';
import type { Program } from '../helper/programs.js';

export const invalid = (detail: string): HttpError => new HttpError(400, detail);

const MODIFIERS = new Map([
  ...['cmd', 'command', 'win'].map((name) => [name, 'win'] as const),
  ...['ctrl', 'control'].map((name) => [name, 'ctrl'] as const),
  ...['alt', 'option'].map((name) => [name, 'alt'] as const),
  ['shift', 'shift'],
]);

/** Geisterhand's names come from the Mac, where Delete rubs out backwards. */
const MAC_KEYS = new Map([
  ['delete', 'backspace'],
  ['forwarddelete', 'delete'],
]);

/** The controls to press, in order. */
export function chordOf(key: string, modifiers: readonly string[]): string[] {
  const held = modifiers
    .map((name) => name.toLowerCase())
    .filter((name) => name !== 'fn')
    .map((name) => {
      const modifier = MODIFIERS.get(name);
      if (!modifier) throw invalid(`"modifiers" has an unknown name: ${suggest(name, MODIFIERS.keys())}`);
      return modifier;
    });
  const main = MAC_KEYS.get(key.toLowerCase()) ?? findKey(key)?.name;
  if (!main) throw invalid('"key" is not the name of a key. Use one such as a, f5 or return; send text to /type.');
  return [...held.filter((name, i) => name !== main && held.indexOf(name) === i), main];
}

/** A request's JSON body or query. Null counts as absent, and a number may come as text. Faults are answered 400. */
export class Fields {
  readonly #values: ReadonlyMap<string, unknown>;

  constructor(body: unknown = {}) {
    if (typeof body !== 'object' || body === null || Array.isArray(body)) {
      throw invalid('The body must be a JSON object, such as {"text": "hello"}.');
    }
    this.#values = new Map(Object.entries(body));
  }

  #read<T>(name: string, shape: string, parse: (value: unknown) => T | undefined, usual?: T): T {
    const given = this.#values.get(name) ?? undefined;
    const value = given === undefined ? usual : parse(given);
    if (value === undefined) throw invalid(`"${name}" is ${given === undefined ? 'missing' : 'wrong'}. Give ${shape}.`);
    return value;
  }

  text(name: string, usual?: string): string {
    return this.#read(name, 'a string', (value) => (typeof value === 'string' ? value : undefined), usual);
  }

  /** Undefined if it is absent or empty. */
  optionalText(name: string): string | undefined {
    return this.text(name, '') || undefined;
  }

  number(name: string, [least, most]: readonly [number, number], usual?: number): number {
    const parse = (value: unknown): number | undefined => {
      const number = typeof value === 'string' && value.trim() !== '' ? Number(value) : value;
      return typeof number === 'number' && number >= least && number <= most ? number : undefined;
    };
    return this.#read(name, `a number from ${least} to ${most}`, parse, usual);
  }

  whole(name: string, range: readonly [number, number], usual?: number): number {
    return Math.round(this.number(name, range, usual));
  }

  flag(name: string): boolean {
    return this.#read(name, 'true or false', (value) => (typeof value === 'boolean' ? value : undefined), false);
  }

  /** One of `words`, in any case. The first is the default. */
  choice<const Word extends string>(name: string, words: readonly Word[]): Word {
    const parse = (value: unknown) =>
      words.find((word) => typeof value === 'string' && word.toLowerCase() === value.toLowerCase());
    return this.#read(name, `one of ${words.join(', ')}`, parse, words[0]);
  }

  #list<T>(name: string, shape: string, fits: (item: unknown) => boolean): T[] {
    const parse = (value: unknown) =>
      Array.isArray(value) && value.length <= 100 && value.every(fits) ? value : undefined;
    return this.#read(name, `a list of ${shape}`, parse, []);
  }

  texts(name: string): string[] {
    return this.#list(name, 'strings, none of them empty', (item) => typeof item === 'string' && item.trim() !== '');
  }

  indices(name: string): number[] {
    return this.#list(name, 'child indices, from 0', (item) => Number.isInteger(item) && Number(item) >= 0);
  }

  program(): Program {
    return { program: this.optionalText('app_name'), pid: this.whole('pid', [1, 2 ** 32], 0) || undefined };
  }
}
