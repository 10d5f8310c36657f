import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { Subject, throwError } from 'rxjs';
import { expect, test } from 'vitest';
import { identifyBoard } from '../../src/drivers/inputs/serial-identify.ts';
import { playerAfterLesson } from '../../src/fitting/calibration/senses.ts';
import { nameOf } from '../../src/fitting/naming.ts';
import { knownGames } from '../../src/library/games.ts';
import { launch, launchers } from '../../src/platform/launchers.ts';
import { steamGames } from '../../src/platform/steam.ts';
import { applyEdits } from '../../src/profile/edit.ts';
import { readProfile, readProfileText } from '../../src/profile/read.ts';
import { fitToFile } from '../../src/service/fit-files.ts';
import { gamesHere } from '../../src/service/setup/shelf.ts';
import { Trackers } from '../../src/service/setup/trackers.ts';
import { assign } from '../../src/service/steering/scheme.ts';
import { ScriptedTransport } from '../../src/testing/scripted-transport.ts';
import { language } from '../support/engine.js';
import { eventually, tempFolder } from '../support/system.js';

const manifest = (app, name) => `"AppState"\r\n{\r\n\t"appid"\t\t"${app}"\r\n\t"name"\t\t"${name}"\r\n}\r\n`;
const read = (text) =>
  readProfile('p.yaml', language, (path, onDoubt) => (path === 'p.yaml' ? text : readProfileText(path, onDoubt)))
    .profile;

test("Steam's games are found in every library, and known by their shop names", () => {
  const other = tempFolder({ 'steamapps/appmanifest_289070.acf': manifest(289070, 'Sid Meier’s Civilization® VI') });
  const steam = tempFolder({
    'steamapps/libraryfolders.vdf': `"libraryfolders"\n{\n\t"1"\n\t{\n\t\t"path"\t\t"${other.replaceAll('\\', '\\\\')}"\n\t}\n}\n`,
    'steamapps/appmanifest_1.acf': manifest(1, 'A \\"Strange\\" Game'),
    'steamapps/appmanifest_2.acf': manifest(2, 'Proton 9.0'),
    'steamapps/appmanifest_3.acf': manifest('3 && calc', 'Odd'),
  });
  const running = [{ process: 'chocolate-doom', title: '' }];
  expect(gamesHere(knownGames(language).games, running, steamGames([steam, join(steam, 'absent')]))).toEqual([
    { name: 'Freedoom', game: 'freedoom', process: 'chocolate-doom' },
    { name: 'Civilization VI', game: 'civilization-6', app: '289070' },
    { name: 'A "Strange" Game', app: '1' },
  ]);
});

const entry = (name, exec, more = 'Categories=Game;ActionGame;') =>
  `# A comment\n[Desktop Entry]\nName[de]=Anders\nName=${name}\nExec=${exec}\n${more}\n[Desktop Action other]\nExec=other\n`;

test("games in the system's menu are known by their program or their name", () => {
  const own = tempFolder({ 'removed.desktop': entry('Removed', 'removed', 'Categories=Game;\nHidden=true') });
  const shared = tempFolder({
    'removed.desktop': entry('Removed', 'removed'),
    'doom.desktop': entry('Chocolate Doom', '/usr/games/chocolate-doom %F'),
    'editor.desktop': entry('Editor', 'editor', 'Categories=Utility;'),
    'strange.desktop': entry('Strange', 'strange'),
    'Maddy Makes Games/Celeste.lnk': '',
    'Maddy Makes Games/Uninstall Celeste.lnk': '',
  });
  expect(gamesHere(knownGames(language).games, [], [], launchers([own, shared, join(own, 'absent')]))).toEqual([
    { name: 'Celeste', game: 'celeste', launcher: join(shared, 'Maddy Makes Games', 'Celeste.lnk') },
    { name: 'Freedoom', game: 'freedoom', launcher: join(shared, 'doom.desktop') },
    { name: 'Strange', launcher: join(shared, 'strange.desktop') },
  ]);
});

test("a menu entry's command is split as the specification says, with no shell", () => {
  const exec = String.raw`"/my games/run" --say="a \\"b\\" \\$c" 100%% %U ;`;
  const [{ command }] = launchers([tempFolder({ 'a.desktop': entry('A', exec) })]);
  expect(command).toEqual(['/my games/run', '--say=a "b" $c', '100%', ';']);
});

test('a game is started in its own folder, and one that cannot start says what to do', async () => {
  const folder = tempFolder();
  const start = (...command) => launch({ name: 'Doom', command, folder });
  await start(process.execPath, '-e', 'require("fs").writeFileSync("ran", "yes")');
  await eventually(() => expect(readFileSync(join(folder, 'ran'), 'utf8')).toBe('yes'));
  await expect(start(join(folder, 'absent'))).rejects.toThrow('its program is missing. Install it again.');
  await expect(start(process.execPath, '--no-such-flag')).rejects.toThrow('Doom closed as soon as it started.');
});

test('a damaged manifest gives a game with a number, or none', () => {
  const unit = fc.constantFrom('"appid"', '"name"', '"7"', '"', '\\', '\t', '\n', 'x', '\0');
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 20 }), (text) => {
      for (const { app } of steamGames([tempFolder({ 'steamapps/appmanifest_7.acf': text })]))
        expect(app).toMatch(/^\d+$/);
    }),
  );
});

test('a tracker that is running tells where the eyes mostly are, until it is closed', () => {
  const events = new Subject();
  const drivers = [
    { type: 'running', open: () => ({ events }) },
    { type: 'broken', open: () => ({ events: throwError(() => new Error('no')) }) },
    { type: 'unasked', open: () => ({ events }) },
  ];
  const trackers = new Trackers(drivers, {}, ['broken', 'running']);
  for (const [x, y] of [
    [0.3, 0.7],
    [0.9, 0.1],
    [0.31, 0.72],
  ])
    events.next({ kind: 'point', x, y });
  events.next({ kind: 'lost' });
  expect(trackers.glances()).toEqual([{ type: 'running', at: [0.31, 0.7] }]);
  expect(trackers.glances()).toEqual([]);
  trackers.close();
  expect(events.observed).toBe(false);
});

function identified(...chunks) {
  const [wire, found] = [new ScriptedTransport(), []];
  identifyBoard({ options: { port: 'COM4' } }, { transports: wire.transports }).subscribe((worked) =>
    found.push(worked),
  );
  for (const chunk of chunks) wire.receive(chunk);
  return found;
}

test("a board's switches, speed and habit are learnt from what it prints", () => {
  const buttons = ['switch_a', 'switch_b'];
  expect(identified('K:11\nK:10\n')).toEqual([
    { options: { port: 'COM4', buttons, timeout: 'never' }, control: 'switch_b' },
  ]);
  // The second is normally closed.
  expect(identified('K:10\r\n'.repeat(100), 'K:00\r\n')).toEqual([
    { options: { port: 'COM4', buttons }, control: 'switch_a' },
  ]);
  expect(identified('\xf8'.repeat(201), 'K:1\nK:0\n')).toMatchObject([
    { options: { baud: 115_200, buttons: ['switch'] } },
  ]);
});

test('whatever a board prints, a press names one of its switches', () => {
  fc.assert(
    fc.property(fc.array(fc.string({ unit: fc.constantFrom('K:', '0', '1', '\n', ' ', 'x') })), (chunks) => {
      for (const { options, control } of identified(...chunks)) expect(options.buttons).toContain(control);
    }),
  );
});

test.each([
  [
    'a pad',
    'pad: { type: gamepad }',
    'bindings: { pad.b: c, pad.a: space, pad.left_stick: wasd }',
    { keys: ['pad.a', 'pad.b'], stick: 'pad.left_stick', inputs: ['pad'] },
  ],
  ['a switch that types', 'k: { type: keyboard }', 'bindings: { k.space: w }', { keys: ['k.space'], inputs: [] }],
  [
    'a trackball',
    'm: { type: mouse, exclusive: true, forward: true }',
    'player: { controls: [m.move, m.left] }',
    { keys: [], inputs: ['m'] },
  ],
  ['a whole keyboard', 'k: { type: keyboard }', 'bindings: { k.a: b, k.b: c, k.c: d, k.d: e, k.e: f }', undefined],
])('what works the dashboard, for %s', (_, input, rest, expected) => {
  const found = assign(read(`inputs: { ${input} }\n${rest}`), () => true);
  expect(found).toEqual(expected && expect.objectContaining(expected));
});

test.each([
  [
    'camera',
    '',
    ['eyes', 'yaw', 'head', 'mouth', 'smile_amount', 'smile'],
    ['Head', 'Open mouth', 'Smile', 'Close eyes'],
  ],
  ['camera', ' that goes one way', ['head.left', 'yaw'], ['Head left']],
  ['camera', ' that only turns', ['head.left', 'head.right', 'yaw'], ['Head left', 'Head right']],
  ['camera', ' that cannot tip down', ['head.left', 'head.up', 'head.right'], ['Head left', 'Head up', 'Head right']],
  [
    'microphone',
    ', words: [go, left, right, fire, more]',
    ['go', 'left', 'right', 'fire', 'more'],
    ['“go”', '“left”', '“right”', '“fire”', '“more”'],
  ],
  ['microphone', '', ['pop', 'hiss', 'hum', 'pitch'], ['Pop', 'Hiss', 'Hum']],
])('after a lesson, a game is fitted to a %s%s', (type, options, learnt, names) => {
  const before = `inputs: { me: { type: ${type}${type === 'camera' ? '' : options} } }\n`;
  const text = applyEdits(before, playerAfterLesson(read(before).inputs.get('me'), learnt, undefined));
  expect(read(text).player.controls.map(nameOf)).toEqual(names);
  const home = tempFolder({ 'profiles/default.yaml': text });
  for (const game of ['desktop', 'freedoom']) {
    const { reach } = fitToFile(home, language, { game, player: join(home, 'profiles', 'default.yaml') });
    expect(reach.actions.filter(({ optional, timeline }) => !optional && !timeline)).toEqual([]);
  }
});

test('a head that goes all four ways is listed once, whichever lesson came first', () => {
  for (const [listed, learnt] of [
    ['me.head.left', 'head'],
    ['me.head', 'head.left'],
  ]) {
    const before = `inputs: { me: { type: camera } }\nplayer: { controls: [${listed}] }\n`;
    const { inputs, player } = read(before);
    const after = read(applyEdits(before, playerAfterLesson(inputs.get('me'), [learnt], player)));
    expect(after.player.controls.map(({ id }) => id)).toEqual(['me.head']);
  }
});

test('learning words leaves the longest hold of another control as it was', () => {
  const before = `inputs: { me: { type: microphone, words: [go] }, pad: { type: gamepad } }\nplayer: { controls: [pad.a], longest: 5s }\n`;
  const { inputs, player } = read(before);
  expect(read(applyEdits(before, playerAfterLesson(inputs.get('me'), ['go'], player))).player.longest).toBe(5000);
});
