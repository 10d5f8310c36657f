import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { completionsAt } from '../../src/web/text/completion.ts';
import { kindOf } from '../../src/web/words/devices.ts';
import { forPage } from '../../src/web/words/messages.ts';
import { targetName } from '../../src/web/words/names.ts';
import { root } from '../support/machine.js';

const schema = JSON.parse(readFileSync(join(root, 'schemas', 'profile.schema.json'), 'utf8'));
const COMMAND = /inroad [a-z]|sudo |systemctl |npm /;

test('no message in the source names a command once it is on a page', () => {
  const files = ['src', 'plugins'].flatMap((top) =>
    readdirSync(join(root, top), { recursive: true }).map((file) => join(root, top, file)),
  );
  const sources = files
    .filter((file) => /\.ts$/.test(file) && !/[\\/](cli|web)[\\/]/.test(file))
    .map((file) => readFileSync(file, 'utf8'));
  const messages = sources
    .flatMap((text) => [...text.matchAll(/(['`])([A-Z$].*?)\1[,;)\n]/g)].map(([, , message]) => message))
    .filter((message) => COMMAND.test(message));
  expect(messages.length).toBeGreaterThan(40);
  expect(messages.filter((message) => COMMAND.test(forPage(message)) || forPage(message) === '')).toEqual([]);
});

test.each([
  [
    'COM4 is not there. Plug the device in; "inroad devices" lists the ports.',
    'COM4 is not there. Plug the device in. Its page, under My controls, shows what is plugged in.',
  ],
  [
    'Nothing was saved. Line 12: There is no key called x1: did you mean f1?',
    'Nothing was saved. There is no key called x1: did you mean f1?',
  ],
  ['If it sends only changes, set "timeout: never".', 'If it sends only changes, set “Time limit” as never.'],
  ['Say "go left" again (2 of 5).', 'Say "go left" again (2 of 5).'],
])('%s', (message, shown) => expect(forPage(message)).toBe(shown));

test.each([
  ['key.rctrl', 'Right Ctrl'],
  ['ctrl + mouse.left', 'Ctrl + Left click'],
  ['gamepad.left_x=-1', 'Pad left stick left'],
  ['scan.menu.next', 'Next in the list “Menu”'],
])('%s is called %s', (word, name) => expect(targetName(word)).toBe(name));

test.each(['input', 'output'])('every %s that Inroad ships has a name that people use', (role) => {
  const types = schema.definitions[role].allOf.map(({ then }) => then.properties.type.const);
  expect(types.filter((type) => kindOf(type, role).shelf === 'From plugins')).toEqual([]);
});

const offered = (text) =>
  completionsAt(text, schema, { controls: ['pad.a'], targets: ['layer.car'] }).map(({ label }) => label);

test.each([
  ['', ['inputs', 'bindings'], 'space'],
  ['inputs:\n  pad: { type: ', ['gamepad', 'camera'], 'ledwiz'],
  ['inputs:\n  box:\n    type: serial-buttons # mine\n    ', ['baud', 'buttons'], 'words'],
  ['inputs: { a: { type: rc }, b: { type: microphone, ', ['words'], 'baud'],
  ['controls:\n  pad.*: { debounce: 5ms, ', ['deadzone'], 'toggle'],
  ['controls:\n  pad.left_stick:\n    diagonals: ', ['both', 'separate'], 'true'],
  ['bindings:\n  pad.b: x\n  ', ['pad.a'], 'space'],
  ['layers:\n  car:\n    pad.a: { tap: a, hold: { toggle: ', ['shift', 'layer.car'], 'pad.a'],
  ['scans:\n  menu:\n    items:\n      - a\n      - { ', ['label', 'toggle'], 'every_other'],
])('after %j come %j', (text, wanted, unwanted) => {
  expect(offered(text)).toEqual(expect.arrayContaining(wanted));
  expect(offered(text)).not.toContain(unwanted);
});

test('any text can be completed, and any message shown', () => {
  const unit = fc.constantFrom(
    'bindings',
    'type',
    'constructor',
    ': ',
    '\n',
    '  ',
    '{',
    '}',
    '[',
    ']',
    ', ',
    '- ',
    '"',
    ' #',
    '. ',
    'inroad ',
  );
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 40 }), (text) => {
      expect(offered(text).every((label) => typeof label === 'string')).toBe(true);
      expect(forPage(text)).not.toMatch(COMMAND);
    }),
  );
});
