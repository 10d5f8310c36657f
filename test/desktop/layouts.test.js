import { builtInLayout, LAYOUT_NAMES } from 'inroad';
import koffi from 'koffi';
import { beforeAll, expect, test } from 'vitest';
import { needPackages } from '../support/system.js';

// Types every character into libxkbcommon, which reads Debian's own layouts and dead-key tables.

beforeAll(() => needPackages('libxkbcommon0', 'xkb-data', 'libx11-data'));

function xkbKeyboard(layout) {
  const library = koffi.load('libxkbcommon.so.0');
  const call = (result, name, types, ...args) => library.func(`${result} xkb_${name}(${types})`)(...args);
  const context = call('void *', 'context_new', 'int', 0);
  const source = `xkb_keymap {
    xkb_keycodes { include "evdev" }; xkb_types { include "complete" };
    xkb_compat { include "complete" }; xkb_symbols { include "pc+${layout}" }; };`;
  const keymap = call('void *', 'keymap_new_from_string', 'void *, str, int, int', context, source, 1, 0);
  const state = call('void *', 'state_new', 'void *', keymap);
  const table = call('void *', 'compose_table_new_from_locale', 'void *, str, int', context, 'en_US.UTF-8', 0);
  const compose = call('void *', 'compose_state_new', 'void *, int', table, 0);
  const hold = (key, down) => call('int', 'state_update_key', 'void *, int, int', state, key.evdev + 8, down);
  const [NOTHING, COMPOSED] = [0, 2];

  return ({ key, modifiers }) => {
    for (const modifier of modifiers) hold(modifier, 1);
    const symbol = call('int', 'state_key_get_one_sym', 'void *, int', state, key.evdev + 8);
    for (const modifier of modifiers) hold(modifier, 0);
    call('int', 'compose_state_feed', 'void *, int', compose, symbol);
    const status = call('int', 'compose_state_get_status', 'void *', compose);
    if (status !== NOTHING && status !== COMPOSED) return '';
    const result = status === COMPOSED ? call('int', 'compose_state_get_one_sym', 'void *', compose) : symbol;
    return String.fromCodePoint(call('int', 'keysym_to_utf32', 'int', result)).replace('\r', '\n');
  };
}

function mistyped(name, system) {
  const type = xkbKeyboard(name === 'uk' ? 'gb' : name);
  const wrong = [...builtInLayout(name, system).characters].filter(
    ([character, strokes]) => strokes.map(type).join('') !== character,
  );
  return wrong.map(([character]) => character).sort();
}

test.each(LAYOUT_NAMES)('xkb reads every character of %s as intended', (name) => {
  expect(mistyped(name, 'linux')).toEqual([]);
});

test.each(Object.entries({ us: '', uk: '¦áéíóú', de: '´', fr: '~ãñõÃÑÕ`ìòÀÈÌÒÙ¨', es: '~ãõÃÕ´¨', it: '' }))(
  'the Windows form of %s differs from xkb only in AltGr accents and bare accents',
  (name, differences) => {
    expect(mistyped(name, 'windows')).toEqual([...differences].sort());
  },
);
