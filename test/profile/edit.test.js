import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { applyEdits } from '../../src/profile/edit.ts';

const TEXT = `# Mine
inputs:
    pad: { type: gamepad }   # the blue one

controls:
  pad.a: # left
    debounce: 5ms # was 10

bindings:
  # movement
  Pad.RT>0.5:   w    # forwards
  pad.b:
    tap: a
    hold: b
  # last words
layers:
`;

test.each([
  ['replaces a value', ['bindings', 'pad.rt > 0.5'], { toggle: 'w' }, ':   w    #', ': { toggle: w }    #'],
  ['replaces a block', ['bindings', 'pad.b'], 'c', 'pad.b:\n    tap: a\n    hold: b', 'pad.b: c'],
  ['adds after the last entry', ['bindings', 'pad.x'], '1', 'hold: b\n', 'hold: b\n  pad.x: 1\n'],
  [
    "keeps a section's indent",
    ['inputs', 'box'],
    { port: 'C:\\x, y' },
    'blue one\n',
    "blue one\n    box: { port: 'C:\\x, y' }\n",
  ],
  ['adds inside braces', ['inputs', 'pad', 'forward'], true, 'gamepad }', 'gamepad, forward: true }'],
  [
    'keeps a comment from inside what it replaces',
    ['controls'],
    {},
    'controls:\n  pad.a: # left\n    debounce: 5ms',
    '# left\ncontrols: {}',
  ],
  ['adds a setting', ['controls', 'pad.a', 'cooldown'], '1s', 'was 10\n', 'was 10\n    cooldown: 1s\n'],
  ['fills an empty section', ['layers', 'x', 'pad.a'], 'q', 'layers:\n', 'layers:\n  x:\n    pad.a: q\n'],
  ['adds a section', ['match', 'process'], 'a.exe', 'layers:\n', 'layers:\n\nmatch:\n  process: a.exe\n'],
  ['removes an entry', ['bindings', 'pad.b'], null, '  pad.b:\n    tap: a\n    hold: b\n', ''],
])('%s, and nothing else', (_, path, value, before, after) => {
  expect(applyEdits(TEXT, [{ path, value }])).toBe(TEXT.replace(before, () => after));
});

test('any text that is written reads back the same, and the comments stay', () => {
  const key = fc.constantFrom('pad.a', 'pad.b', 'pad.x', 'pad.*');
  const edit = fc.record({
    path: fc.tuple(fc.constantFrom('bindings', 'feedback'), key),
    value: fc.record({ type: fc.string({ unit: 'binary', minLength: 2 }) }),
  });
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1 }), (edits) => {
      const text = applyEdits(TEXT, edits);
      const { path, value } = edits.at(-1);
      expect(parse(text)[path[0]][path[1]]).toEqual({ ...value });
      for (const comment of TEXT.match(/#.*/g)) expect(text).toContain(comment);
    }),
  );
});

test('a long list is written an item to a line, reads back the same, and can be replaced again', () => {
  const { item } = fc.letrec((tie) => ({
    item: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('space', 'gamepad.left_x=-1', { toggle: 'w' }),
      fc.record(
        { label: fc.string({ minLength: 2, maxLength: 60 }), items: fc.array(tie('item'), { minLength: 1 }) },
        { noNullPrototype: true },
      ),
    ),
  }));
  fc.assert(
    fc.property(fc.array(fc.array(item, { minLength: 1 }), { minLength: 1, maxLength: 3 }), (lists) => {
      const start = 'scans:\n  menu:\n    items:\n      - a # first\n      - b\n    every: 1s # slow\n# the end\n';
      const text = applyEdits(
        start,
        lists.map((value) => ({ path: ['scans', 'menu', 'items'], value })),
      );
      expect(parse(text)).toEqual({ scans: { menu: { items: lists.at(-1), every: '1s' } } });
      expect(text).toMatch(/# first\n.*every: 1s # slow\n# the end\n$/s);
    }),
  );
});
