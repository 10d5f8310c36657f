import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { checkContract, openLive, openScripted } from 'inroad/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import { commandFor } from '../../plugins/desktop/command.ts';
import { DATE_PATTERN, formatDate } from '../../plugins/desktop/date.ts';
import { canPress, findControl } from '../../plugins/desktop/helper/controls.ts';
import { chooseMenu } from '../../plugins/desktop/helper/menus.ts';
import { windowsOf } from '../../plugins/desktop/helper/programs.ts';
import { desktop } from '../../plugins/desktop/output.ts';
import { withoutDesktop } from '../support/desktop-plugin.js';
import { eventually, tempFolder } from '../support/system.js';

withoutDesktop();

const onLinux = process.platform === 'linux';

function open(files, opener = openLive) {
  const folder = tempFolder(files);
  const bench = opener(desktop, { timeout: 20_000 }, { folder });
  onTestFinished(bench.close);
  const act = (name, argument, signal = new AbortController().signal) => bench.device.act(name, argument, signal);
  return { ...bench, folder, act };
}

test('keeps the contract', () => {
  expect(checkContract(desktop)).toEqual([]);
});

test('a click is handed back to the router as a position and taps', async () => {
  const { act } = open();
  expect(await act('click', [0.5, 1])).toEqual({ steps: [{ position: [0.5, 1] }, { tap: 'mouse.left' }] });
  const { steps } = await act('click', { at: [0, 0], button: 'right', count: 2 });
  expect(steps.slice(1)).toEqual([{ tap: 'mouse.right' }, { tap: 'mouse.right' }]);
});

describe('the date', () => {
  // The patterns, date and results of the examples in Java's SimpleDateFormat, less their time zones.
  test.each([
    ["EEE, MMM d, ''yy", "Wed, Jul 4, '01"],
    ['h:mm a', '12:08 PM'],
    ["hh 'o''clock' a", "12 o'clock PM"],
    ["yyyy-MM-dd'T'HH:mm:ss", '2001-07-04T12:08:56'],
    ['EEEE MMMM YYYY-MM-DD', 'Wednesday July 2001-07-04'],
  ])('%s', (pattern, expected) => {
    expect(pattern).toMatch(new RegExp(DATE_PATTERN));
    expect(formatDate(pattern, new Date(2001, 6, 4, 12, 8, 56), 'en-US')).toBe(expected);
  });

  test('is typed by the router, and unquoted words are refused', async () => {
    expect(await open().act('type_date', 'yyyy')).toEqual({ steps: [{ type: String(new Date().getFullYear()) }] });
    expect('today: yyyy').not.toMatch(new RegExp(DATE_PATTERN));
  });

  test('any quoted text comes out as it went in', () => {
    fc.assert(
      fc.property(fc.string(), (text) => {
        expect(formatDate(`'x${text.replaceAll("'", "''")}'`, new Date())).toBe(`x${text}`);
      }),
    );
  });
});

test('a text file is typed whatever its encoding, and other files are refused', async () => {
  const { act } = open({
    'utf16.txt': Buffer.from('\ufeffCafé\r\n\tgg\r\n  \r\n\r\n', 'utf16le'),
    'ansi.txt': Buffer.from('Café\r\n\tgg', 'latin1'),
    'empty.txt': '\n',
    'big.txt': 'x'.repeat(65 * 1024),
    'save.dat': Buffer.of(1, 2, 3, 0, 8, 27),
  });
  for (const file of ['utf16.txt', 'ansi.txt']) {
    expect(await act('type_file', file)).toEqual({ steps: [{ type: 'Café\n\tgg' }] });
  }
  await expect(act('type_file', 'empty.txt')).rejects.toThrow('is empty');
  await expect(act('type_file', 'big.txt')).rejects.toThrow('limit of 64 KB');
  await expect(act('type_file', 'save.dat')).rejects.toThrow('not plain text');
  await expect(act('type_file', 'gone.txt')).rejects.toThrow('There is no file');
});

describe('consent', () => {
  const wish = (action, argument) => desktop.actions[action].consent(argument)[0];

  test('names the exact command or file', () => {
    expect(wish('launch', ['C:\\Program Files\\Steam\\steam.exe', '-applaunch', '504230'])).toBe(
      'start the program "C:\\Program Files\\Steam\\steam.exe" -applaunch 504230',
    );
    expect(wish('launch', { run: 'game', folder: 'mods' })).toBe('start, working in the folder mods, the program game');
    expect(wish('launch', ['a', '\u202etxt\n'])).toBe('start the program a "<U+202E>txt<U+A>"');
    expect(wish('type_file', { file: '~/notes.txt' })).toBe('read and type the file ~/notes.txt');
  });

  test('for one command never covers another', () => {
    const word = fc.string({ unit: fc.constantFrom('a', ' ', '"', '\\', '\n', '<U+A>'), maxLength: 3 });
    const commands = fc.sample(fc.array(word, { minLength: 1, maxLength: 3 }), 5000);
    const wishes = commands.map((command) => wish('launch', command));
    expect(new Set(wishes).size).toBe(new Set(commands.map((command) => JSON.stringify(command))).size);
  });
});

describe('launching', () => {
  test('a bare name is not looked for beside the profile, and a game starts in its own folder', () => {
    const folder = tempFolder();
    expect(commandFor({ run: 'notepad' }, folder)).toEqual({ file: 'notepad', args: [], folder: homedir() });
    expect(commandFor({ run: 'game/run' }, folder).folder).toBe(join(folder, 'game'));
  });

  test('arguments arrive as written', async () => {
    const { act, folder } = open({
      'game.cjs': "require('fs').writeFileSync('args', JSON.stringify(process.argv.slice(2)))",
    });
    const args = ['two words', '$HOME', '%PATH%', '*', '; echo x > made', '"', ''];
    await act('launch', { run: [process.execPath, 'game.cjs', ...args], folder: '.' });
    await eventually(() => expect(JSON.parse(readFileSync(join(folder, 'args'), 'utf8'))).toEqual(args));
    expect(existsSync(join(folder, 'made'))).toBe(false);
  });

  test('a failure says what to do', async () => {
    const { act } = open();
    await expect(act('launch', 'no-such-game --fast')).rejects.toThrow('Arguments go in a list');
    await expect(act('launch', { run: 'game', folder: 'gone' })).rejects.toThrow('there is no folder');
  });
});

describe.runIf(onLinux)('helper processes', () => {
  const helpers = () =>
    readFileSync(`/proc/${process.pid}/task/${process.pid}/children`, 'utf8').split(' ').filter(Boolean).map(Number);
  const none = () => eventually(() => expect(helpers()).toEqual([]));

  test('start on first use, are reused, and end when idle for a minute', async () => {
    await none();
    const { act, time } = open({ a: 'text' }, openScripted);
    expect(helpers()).toEqual([]);
    await act('type_file', 'a');
    await act('type_file', 'a');
    expect(helpers()).toHaveLength(1);
    time.advance(60_000);
    await none();
    expect(time.pending).toBe(0);
  });

  test.each([
    ['is late', ({ time }) => time.advance(20_000), 'did not answer within 20s'],
    ['is cancelled', (_, cancel) => cancel.abort(), 'aborted'],
    ['is closed', ({ close }) => close(), 'closed before'],
    ['crashes', () => process.kill(helpers()[0], 'SIGKILL'), 'helper stopped'],
  ])('one that %s is ended, and the next action works', async (_, happen, error) => {
    await none();
    const bench = open({ a: 'text' }, openScripted);
    await bench.act('type_file', 'a');
    process.kill(helpers()[0], 'SIGSTOP');
    const cancel = new AbortController();
    const stuck = bench.act('type_file', 'a', cancel.signal);
    happen(bench, cancel);
    await expect(stuck).rejects.toThrow(error);
    await none();
    expect(await bench.act('type_file', 'a')).toEqual({ steps: [{ type: 'text' }] });
    bench.time.advance(60_000);
  });

  test('a burst of actions shares four', async () => {
    await none();
    const { act } = open({ a: 'text' });
    expect(await Promise.all(Array.from({ length: 9 }, () => act('type_file', 'a')))).toHaveLength(9);
    expect(helpers()).toHaveLength(4);
  });

  test('with no desktop, an action fails at once and doctor says why', async () => {
    await expect(open().act('focus', { program: 'game', wait: 600_000 })).rejects.toThrow(/X11/);
    expect((await desktop.doctor()).map(({ status }) => status)).toEqual(['note', 'note']);
  });
});

describe('finding', () => {
  const element = (role, name, children = [], facts = {}) => ({
    ...{ role, name, enabled: true, can: { press() {} }, children: async () => children },
    ...facts,
  });
  const windowOf = (root) => [{ names: ['game'], root: async () => root }];

  test("a program's name beats a title, and a whole title beats a part", () => {
    const all = [
      { names: ['firefox'], title: 'Steam tips', active: true },
      { names: ['steam'], title: 'Friends', active: false },
      { names: ['notes'], title: 'Tips', active: false },
    ];
    const found = (program) => windowsOf(all, { program })[0].names[0];
    expect(['Steam.exe', 'tips', 'steam t', undefined].map(found)).toEqual(['steam', 'notes', 'firefox', 'firefox']);
    expect(() => found(' ')).toThrow('No open program');
  });

  test('a control in sight beats one out of it, and a greyed button never becomes a menu item', async () => {
    const [away, shown] = [element('button', 'OK', [], { offscreen: true }), element('button', 'OK')];
    const grey = element('button', 'Quit', [], { enabled: false });
    const windows = windowOf(element('window', '', [element('menu_item', 'Quit'), away, shown, grey]));
    expect(await findControl(windows, { name: 'ok' }, canPress)).toBe(shown);
    expect(await findControl(windows, { name: 'quit' }, canPress)).toBe(grey);
  });

  test('a menu that opens as a child of the window is followed', async () => {
    const [top, chosen] = [[], []];
    const save = element('menu_item', 'Save', [], { can: { press: () => chosen.push('Save') } });
    const file = element('menu_item', 'File', [], { can: { expand: () => top.unshift(element('menu', '', [save])) } });
    top.push(element('menu_bar', '', [file]));
    await chooseMenu(windowOf(element('window', '', top)), ['File', 'Save'], false);
    expect(chosen).toEqual(['Save']);
  });

  test('a tree that holds itself ends in "not found"', async () => {
    const children = [];
    const root = element('group', '\u001b[2Jloop', children);
    children.push(root, root);
    await expect(findControl(windowOf(root), { name: 'x' }, canPress)).rejects.toThrow('are "\uFFFD[2Jloop"');
    await expect(chooseMenu(windowOf(root), ['x'], false)).rejects.toThrow('no menu bar');
  });
});
