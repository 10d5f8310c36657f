import { expect } from 'vitest';
import { eventually } from './system.js';
import { compileHelper } from './wine.js';

/** Opens a text box in front of everything under Wine, and tells what reaches it. */
export async function openEditWindow(wine) {
  const program = wine.start(compileHelper('edit-window'));
  await program.printed('ready');
  const after = (word) => program.lines().flatMap((line) => (line.startsWith(word) ? line.slice(word.length) : []));
  const window = {
    /** Such as `e04b down`: the scan code in hexadecimal. */
    keys: () => after('key ').map((line) => line.replace(/ \w+$/, '')),
    virtualKeys: () => after('key ').map((line) => Number.parseInt(line.split(' ')[2], 16)),
    mouse: () => after('mouse '),
    pointer: () => after('pointer ').at(-1),
    text: () =>
      Buffer.from(after('text ').at(-1) ?? '', 'hex')
        .swap16()
        .toString('utf16le'),
    /** Waits until `keys`, `text` or another of these gives what is expected. */
    shows: (part, expected) => eventually(() => expect(window[part]()).toEqual(expected), 30_000),
  };
  return window;
}
