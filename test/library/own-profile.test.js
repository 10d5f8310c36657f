import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { Chooser } from '../../src/library/chooser.ts';
import { Desk } from '../../src/library/desk.ts';
import { fitToFile } from '../../src/service/fit-files.ts';
import { language } from '../support/engine.js';
import { tempFolder } from '../support/system.js';

const BASE = 'inputs: { me: { type: virtual, buttons: [a, b, c] } }\nplayer: { controls: [me.a, me.b] }\n';
const CHILD = 'extends: base.yaml\ngame: balatro\nbindings: { me.a: space }\n';

test.each([
  ['is as fitted', 'inherit: devices', 'base'],
  ['takes more than the devices', '', 'default'],
  ['says what its player can do', 'inherit: devices\nplayer: { controls: [me.b, me.c] }', 'default'],
])("the dashboard and fitting agree on the player's own profile when the default %s", (_, more, own) => {
  const home = tempFolder({ 'profiles/base.yaml': BASE, 'profiles/default.yaml': CHILD + more });
  const folder = join(home, 'profiles');
  const desk = new Desk(home, { folder }, language);
  const entries = ['base', 'default'].map((id) => desk.read(id, join(folder, `${id}.yaml`), false));
  const { mine } = new Chooser({ get: (id) => entries.find((each) => each.id === id), all: () => entries });
  expect(basename(mine.path)).toBe(`${own}.yaml`);
  const { text } = fitToFile(home, language, { game: 'undertale', player: entries[1].path });
  expect(text).toContain(`\nextends: ${own}.yaml\n`);
});
