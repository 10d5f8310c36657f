import type { ControlKind, Controls, InputEvent } from '../../../signals/events.js';

const NUMBER = /^[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d{1,2})?$/;
const numberOf = (word = ''): number => (NUMBER.test(word) ? Number(word.replace(',', '.')) : Number.NaN);

const FORMS: Partial<Record<ControlKind, (name: string) => string>> = {
  button: (name) => `"${name} down" or "${name} up"`,
  axis: (name) => `"${name} 0.5"`,
  point: (name) => `"${name} 0.5 0.25" or "${name} lost"`,
};

function eventOf(control: string, kind: ControlKind | undefined, rest: readonly string[]): InputEvent | undefined {
  const text = rest.join(' ');
  const numbers = rest.map(numberOf);
  const [x = 0, y = 0] = numbers;
  const count = numbers.every(Number.isFinite) ? numbers.length : 0;
  if (kind === 'pulse' && (text === '' || text === 'pulse')) return { kind, control };
  if (kind === 'button' && ['down', 'up', '1', '0'].includes(text)) {
    return { kind, control, down: text === 'down' || text === '1' };
  }
  if (kind === 'axis' && count === 1) return { kind: 'axes', values: { [control]: x } };
  if (kind === 'point' && count === 2) return { kind, control, x, y };
  return kind === 'point' && text === 'lost' ? { kind: 'lost', control } : undefined;
}

/**
 * Reads a program's lines. A line counts only if all of it makes sense, so a word within other talk does nothing.
 * Such lines may be private speech: `warn` is only ever given the profile's own names.
 */
export function lineReader(controls: Controls, warn: (message: string) => void): (line: string) => InputEvent[] {
  const kinds = new Map(Object.entries(controls).map(([name, { kind }]) => [name, kind]));
  const longestName = Math.max(1, ...[...kinds.keys()].map((name) => name.split('_').length));

  /** The pulses in a run of names, such as a recogniser prints for words said in one breath. */
  function pulsesIn(words: readonly string[]): InputEvent[] | undefined {
    const pulses: InputEvent[] = [];
    for (let at = 0; at < words.length; ) {
      const nameOf = (length: number): string => words.slice(at, at + length).join('_');
      let length = Math.min(longestName, words.length - at);
      while (length > 0 && kinds.get(nameOf(length)) !== 'pulse') length--;
      if (length === 0) return undefined;
      pulses.push({ kind: 'pulse', control: nameOf(length) });
      at += length;
    }
    return pulses;
  }

  return (line) => {
    const words = line.normalize().toLowerCase().trim().split(/\s+/);
    for (let length = Math.min(longestName, words.length); length > 0; length--) {
      const name = words.slice(0, length).join('_');
      const event = eventOf(name, kinds.get(name), words.slice(length));
      if (event) return [event];
    }
    // Dictation programs add punctuation.
    const pulses = pulsesIn(words.map((word) => word.replace(/[.,!?]{1,3}$/, '')));
    const [first = ''] = words;
    const form = FORMS[kinds.get(first) ?? 'pulse'];
    if (!pulses && form) warn(`The program printed "${first}" in a way that means nothing. Print ${form(first)}.`);
    return pulses ?? [];
  };
}
