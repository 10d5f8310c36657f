import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { eventually, needPackages, root, tempFolder } from '../support/system.js';
import { compileC, compileHelper, startWine, windowsPath } from '../support/wine.js';

const PATIENCE = 60_000;

let wine;
beforeAll(async () => {
  needPackages('libwine-dev');
  wine = await startWine();
});
afterAll(() => wine?.stop());

/**
 * Runs `body` in Windows Node and returns what it gives to `say`. It has `act`, which gives an error's message instead
 * of throwing, and `ask`, which reaches the helper process as the Geisterhand routes do.
 */
function startScript(body, options) {
  return wine.script(
    `import { openLive } from 'inroad/testing';
    import { Helpers } from './plugins/desktop/helpers.ts';
    import { desktop } from './plugins/desktop/output.ts';
    const { signal } = new AbortController();
    const bench = openLive(desktop, { timeout: ${PATIENCE} });
    const helpers = new Helpers(bench.context.scheduler, ${PATIENCE});
    const ask = helpers.asker(signal);
    const act = (name, argument) => bench.device.act(name, argument, signal).then((done) => done ?? 'done', (error) => error.message);
    const say = (...values) => values.forEach((value) => console.log(JSON.stringify(value)));
    ${body}
    bench.close();
    helpers.close();`,
    options,
  );
}

async function run(body, options) {
  const script = startScript(body, options);
  await script.output();
  return script.lines().map((line) => JSON.parse(line));
}

async function openLauncher() {
  const app = wine.start(compileHelper('launcher', ['-lcomctl32', '-lgdi32']));
  await app.printed('ready');
  return app;
}

test('without UI Automation, standard controls are pressed and set by name', async () => {
  const app = await openLauncher();
  const results = await run(`
    const program = 'Launcher.EXE';
    say(await act('press', { program, name: 'play' }));
    for (const [name, value] of [['Player name', 'Ada'], ['Volume', '40'], ['Quality', 'High'], ['Saves', 'second'], ['Subtitles', 'on']]) {
      say(await act('set', { program, name, value }));
    }
    say(await act('press', { program, name: 'Pley' }), await act('press', { program, name: 'Update' }));
    say(await act('menu', { program, path: 'File' }), await act('click', { program, at: [1, 0] }));
    say((await desktop.doctor())[0].message);`);
  expect(results).toEqual([
    ...Array(6).fill('done'),
    expect.stringContaining('The nearest names are "Play"'),
    expect.stringContaining('"Update" is greyed out'),
    expect.stringContaining('has no menu bar'),
    { steps: [{ position: [1199.5 / 1280, 200.5 / 720] }, { tap: 'mouse.left' }] },
    expect.stringContaining('UI Automation is absent'),
  ]);
  await app.printed('Subtitles');
  expect(app.lines()).toEqual([
    'ready',
    'pressed &Play 0',
    'typed Ada',
    'slid to 40',
    'chose High',
    'row 1',
    'pressed Subtitles 1',
  ]);
});

test('UI Automation is called by the slots and ids of the SDK', async () => {
  const source = readFileSync(join(root, 'test', 'support', 'windows', 'automation-stand-in.c'), 'utf8');
  const library = compileC(source, { name: 'automation', dll: true, flags: ['-lole32', '-loleaut32'] });
  const key = 'HKCR\\CLSID\\{ff48dba4-60ef-4201-aa87-54103eef594e}\\InprocServer32';
  const reg = join(wine.prefix, 'drive_c', 'windows', 'system32', 'reg.exe');
  await wine.start(reg, ['add', key, '/ve', '/d', windowsPath(library), '/f']).output();
  await wine.start(reg, ['add', key, '/v', 'ThreadingModel', '/d', 'Both', '/f']).output();
  await openLauncher();
  const log = join(tempFolder(), 'log');
  const [volume, values, menus, ...refusals] = await run(
    `const program = 'launcher';
    const find = async (search) => (await ask('elements', { program, depth: 10, search })).elements;
    for (const name of ['Play', 'Store', 'News']) await ask('press', { program, name });
    for (const [name, value] of [['Subtitles', 'on'], ['Subtitles', 'on'], ['Player', 'Zoë 🎮'], ['Volume', '62,5'], ['Quality', 'high']]) {
      await ask('set', { program, name, value });
    }
    await ask('perform', { program, verb: 'scroll', path: [1] });
    await ask('perform', { program, verb: 'focus', path: (await find({ title: 'Volume' }))[0].path });
    say(...(await find({ role: 'AXSlider' })), (await find({ role: 'AXTextField' })).map(({ value }) => value));
    say((await ask('menus', { program })).menus);
    await ask('chooseMenu', { program, path: ['Game', 'Open'] });
    say(await act('menu', { program, path: 'Game > Shut' }), await act('set', { program, name: 'Volume', value: '101' }));
    for (const name of ['Update', 'Fleeting', 'Options']) say(await act('press', { program, name }));`,
    { env: { AUTOMATION_LOG: windowsPath(log) } },
  );
  await wine.start(reg, ['delete', key, '/f']).output();
  expect(volume).toMatchObject({
    value: '62.5',
    description: 'How loud',
    box: { x: -10, y: 20, width: 300, height: 40 },
    focused: true,
    verbs: ['set', 'focus'],
  });
  expect(values).toEqual(['Zoë 🎮', null]);
  expect(menus).toEqual([
    { title: 'Game', enabled: true, children: [{ title: 'Open', enabled: true, shortcut: 'Ctrl+O' }] },
  ]);
  const expected = ['nearest names are "Open"', '0x80070057', 'greyed out', 'just gone', 'done'];
  expect(refusals).toEqual(expected.map((text) => expect.stringContaining(text)));
  expect(readFileSync(log, 'utf8').trim().split('\n')).toEqual([
    ...['Play: invoke', 'Store: select', 'News: default action', 'Subtitles: toggle to 1'],
    ...['Player: set to 6 characters', 'Volume: set to 62.5', 'Quality: expand', 'High: select', 'Quality: collapse'],
    ...['Page: scroll', 'Volume: focus', 'Game: expand', 'Game: collapse', 'Game: expand', 'Open: invoke'],
    ...['Game: expand', 'Game: collapse', 'Options: invoke'],
  ]);
});

// On Windows any process can read a window's menu. Wine allows it only to the owner, so here the owner reads it.
test('a live menu is filled by its program before it is read, and is chosen by id or by position', async () => {
  const results = await run(`
    const { chooseMenu, listMenus } = await import('./plugins/desktop/helper/menus.ts');
    const { koffi, library } = await import('./plugins/desktop/helper/native.ts');
    const { plainMenuBar } = await import('./plugins/desktop/windows/plain-menus.ts');
    const { user32 } = await import('./plugins/desktop/windows/user32.ts');
    const own = library('user32.dll', {
      CreateMenu: 'intptr_t ()', AppendMenuW: 'int (intptr_t, uint, intptr_t, str16)', SetMenuInfo: 'int (intptr_t, void *)',
      SetWindowLongPtrW: 'intptr_t (intptr_t, int, void *)', EnableWindow: 'int (intptr_t, int)',
    });
    const [bar, file] = [own.CreateMenu(), own.CreateMenu()];
    own.AppendMenuW(bar, 0x10, file, '&File');
    const window = user32.CreateWindowExW(0, 'STATIC', '', 0, 0, 0, 99, 99, 0, bar, 0, null);
    function handle(_, message, word) {
      if (message === 0x117 && word === file && user32.GetMenuItemCount(file) === 0) {
        for (const item of [[1, 41, 'R&&D'], [0x800, 0, null], [0, 42, 'Save &As...\\tCtrl+S']]) own.AppendMenuW(file, ...item);
      }
      return 0;
    }
    const procedure = koffi().pointer(koffi().proto('intptr_t', ['intptr_t', 'uint', 'intptr_t', 'intptr_t']));
    own.SetWindowLongPtrW(window, -4, koffi().register(handle, procedure));
    const windows = [{ names: ['own'], menuBar: () => plainMenuBar(window, '') }];
    async function choose() {
      await chooseMenu(windows, ['file', 'save as']);
      const message = new Uint32Array(12);
      user32.PeekMessageW(message, window, 0x111, 0x126, 1);
      return [message[2], message[4]];
    }
    say(await listMenus(windows), await choose());
    own.SetMenuInfo(bar, Uint32Array.of(40, 0x10, 0x08000000, 0, 0, 0, 0, 0, 0, 0));
    say(await choose());
    own.EnableWindow(window, 0);
    say(await choose().catch((error) => error.message));`);
  const children = [
    { title: 'R&D', enabled: false },
    { title: 'Save As...', enabled: true, shortcut: 'Ctrl+S' },
  ];
  expect(results).toEqual([
    [{ title: 'File', enabled: true, children }],
    [0x111, 42],
    [0x126, 2],
    expect.stringContaining('Close its dialog'),
  ]);
});

test('a message does not take the focus; what was launched outlives a killed router, and its helper does not', async () => {
  const app = await openLauncher();
  const script = startScript(`
    say(await act('launch', 'start.bat'), await act('launch', { run: 'notepad.exe', window: 'notepad', wait: ${PATIENCE} }));
    say(await act('message', { text: 'Ready & waiting', for: 60000 }));
    say((await ask('windows', {})).filter(({ active }) => active).map(({ name }) => name));
    await new Promise(() => {});`);
  await script.printed(/^\[/m);
  expect(script.lines().map((line) => JSON.parse(line))).toEqual([
    expect.stringContaining('is a script'),
    'done',
    'done',
    ['notepad'],
  ]);
  const shown = (title) => wine.x.xdotool('search', '--onlyvisible', '--name', title).trim();
  const notepad = shown('Notepad');
  onTestFinished(() => process.kill(Number(wine.x.xdotool('getwindowpid', notepad)), 'SIGKILL'));
  expect(shown('Ready & waiting')).not.toBe('');
  const helpers = () => wine.nodeProcesses().filter(({ command }) => command.includes('desktop-helper'));
  expect(helpers()).toHaveLength(2);
  // A helper that is waiting for a frozen program cannot notice that its router has gone.
  const blocked = startScript(
    `await act('focus', 'notepad'); say('asking'); await act('press', { program: 'launcher', name: 'Play' });`,
  );
  app.kill('SIGSTOP');
  await blocked.printed('asking');
  await Promise.all([script.stop(), blocked.stop()]);
  await eventually(() => expect(helpers()).toEqual([]), PATIENCE);
  expect(shown('Notepad')).toBe(notepad);
});
