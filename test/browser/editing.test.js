import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { PC, useDashboard } from '../support/dashboard.js';
import { eventually, root } from '../support/system.js';

const rig = useDashboard();

const BUTTONS = Array.from({ length: 30 }, (_, i) => `b${i + 1}`);
const DEVICES = `${PC}inputs:\n  v: { type: virtual, buttons: [${BUTTONS}], axes: [t, x, y, p, q], sticks: { one: [x, y], two: [p, q] }, points: [eye] }\n`;

/** A game that is not in use, since editing one needs no pinning. */
async function open(game = '', usual = '') {
  const hands = await rig.open({
    'profiles/default.yaml': DEVICES + usual,
    'profiles/game.yaml': `# Mine\nextends: default.yaml\nmatch: { process: game }\n${game}`,
  });
  await hands.go('game/game');
  async function save(label = 'Save') {
    const before = hands.text('game');
    await eventually(async () => {
      // A caution is shown before it can be saved past.
      if (hands.text('game') === before)
        await hands
          .button(new RegExp(`^${label}( anyway)?$`))
          .last()
          .click({ timeout: 1000 });
      await eventually(() => expect(hands.text('game')).not.toBe(before), 1000);
    });
    await hands.page.locator('.sheet').waitFor({ state: 'detached' });
  }
  return Object.assign(hands, { save, game: () => hands.saved('game') });
}

const more = (title) => ['More ways', new RegExp(`^${title}`)];

// The control, the clicks, and the binding as docs/actions.md writes it.
const KINDS = [
  ['B1', ['Space'], 'space'],
  ['B2', ['W', /^On, then off/], { toggle: 'w' }],
  ['B3', ['Mouse', 'Left click', /^Rapid/], { turbo: 'mouse.left' }],
  ['B4', ['W', /^For a set time/, 'For: more'], { press: 'w', for: '600ms' }],
  ['B5', ['A', /^Short, long/, /^A long press/, 'B', /^A double press/, 'C'], { tap: 'a', hold: 'b', double: 'c' }],
  [
    'B6',
    [
      'Shift',
      /^A sequence/,
      /^Step 1/,
      /^Hold down/,
      /^Step 1/,
      'Add to Step',
      /^Step 2/,
      /^Wait/,
      /^Step 2/,
      'Add to Step',
      /^Step 3/,
      'Shift',
      /^Step 3/,
      /^Let go Of/,
      /^Step 3/,
    ],
    { macro: [{ down: 'shift' }, { wait: '200ms' }, { up: 'shift' }] },
  ],
  ['B7', ['W', ...more('Stays on if held')], { press: 'w', latch_after: '1s' }],
  ['B8', ['W', ...more('Until my next')], { press: 'w', until: 'next_press' }],
  ['B9', ['Shift', ...more('For my next')], { sticky: 'shift' }],
  ['B10', ['R', ...more('Turn on')], { latch: 'r' }],
  ['B11', ['R', ...more('Turn off')], { unlatch: 'r' }],
  ['B12', ['A', ...more('Latest wins')], { press: 'a', group: 'sideways' }],
  ['B13', ['1', ...more('Take turns'), 'Add to Choice', /^Choice 2/, '2'], { cycle: [1, 2] }],
  ['B14', ['A', ...more('Several at once'), 'Add to Choice', /^Choice 2/, 'B'], { together: ['a', 'b'] }],
  ['B15', ['A', ...more('By how long'), /^Choice 2/, 'B'], { durations: { '0ms': 'a', '1s': 'b' } }],
  ['B16', ['A', ...more('Changes as I hold')], { stages: { '0ms': 'a', '1s': 'none' } }],
  ['One up', ['W', ...more('By how far I push For')], { zones: { 0: 'w', 0.8: 'none' } }],
  ['T', ['W', ...more('By how far I pushed')], { peaks: { 0: 'w', 0.7: 'none' } }],
  ['B17', ['A', ...more('Morse')], { morse: { '.': 'a', '-': 'none' } }],
  ['B18', more('Type some text'), { type: 'Hello' }],
  ['B19', more('Step up or down'), { adjust: 'gamepad.rt', by: 0.25 }],
  ['B20', more('Move the pointer'), { move: [400, 0] }],
  ['B21', more('Jump to a spot'), { position: [0.5, 0.5] }],
  ['B22', [...more('Aim with'), 'Top left'], { crosshair: 'top_left' }],
  ['B23', more('Slow the pointer'), { pointer_speed: 0.3 }],
  ['B24', more('Change game'), { profile: 'auto' }],
  ['B25', more('Change computer'), { send_to: 'pc' }],
  ['B26', [/^More keys/, /^Add to what/, 'Ctrl', 'S'], 'ctrl+s'],
  ['B27', ['Gamepad', 'Pad left stick left'], 'gamepad.left_x=-1'],
  ['One', [/^Steer the pointer/, 'Speed: more'], { pointer: 1000 }],
  ['Two', [/^The pointer follows/], { follow: 1000 }],
  ['T, by degrees', ['Pad right trigger'], 'gamepad.rt'],
  ['V', ['Lead the pointer'], 'mouse.position'],
];

test('every kind of action can be bound with no text', { timeout: 240_000 }, async () => {
  const { click, save, game, text, service } = await open();
  for (const [control, clicks, expected] of KINDS) {
    await click('Give a control a job', control, ...clicks);
    await save();
    expect(Object.values(game().bindings).at(-1), control).toEqual(expected);
  }
  expect(text('game')).toMatch(/^# Mine\n/);
  await service.shows({ profile: 'default', pinned: null });
  const made = JSON.stringify(game().bindings);
  const { definitions } = JSON.parse(readFileSync(join(root, 'schemas', 'profile.schema.json'), 'utf8'));
  const keys = definitions.action.anyOf.flatMap(({ required = [] }) => required);
  expect(keys.filter((key) => !made.includes(`"${key}":`))).toEqual([]);
});

test('a chord, a layer, a list, a place to look at, the overlay and a light', async () => {
  const { page, click, box, save, game, go, sees, picture } = await open();
  await click('Give a control a job', 'Several pressed together', 'B1', 'B2', 'Esc');
  await save();
  await click('Add a layer or a list');
  await box('Its name').fill('Driving');
  await click('Add a layer', 'Give a control a job in Driving', 'B1', 'W');
  await save();
  await click('Give a control a job', 'B3', 'Inroad', 'Driving layer');
  await save();
  await box('Its name').fill('Tools');
  await click('Add a list', 'Nothing', 'E');
  await save();
  await click('Add a choice to First', 'Q', 'Sooner');
  await box('What it is called').fill('Drop');
  await save();
  await click('Speed of Tools', 'Move on by itself, every: more');
  await save('Save the speed');
  expect(game()).toMatchObject({
    bindings: { 'v.b1 + v.b2': 'esc', 'v.b3': 'layer.driving' },
    layers: { driving: { 'v.b1': 'w' } },
    scans: { tools: { every: '1.2s', items: [{ label: 'Drop', do: 'q' }, 'e'] } },
  });

  await click('Eyes');
  await box('Name for the next area').fill('Map');
  const { x, y, width, height } = await page.getByRole('img', { name: /^Your screen/ }).boundingBox();
  await page.mouse.move(x + width / 2, y + height / 4);
  await page.mouse.down();
  await page.mouse.move(x + width, y + height / 2, { steps: 3 });
  await page.mouse.up();
  await click('Taller');
  await picture('game-eyes-drawn');
  await save('Save the areas');
  expect(game().controls['v.eye'].regions).toEqual({ map: [0.5, 0.25, 0.5, 0.3] });

  await click('Overlay', 'Top left');
  await save('Save the overlay');
  await click('Lights and outputs', /^Add lights/, 'Lights', /^LedWiz/);
  await save('Add it');
  await click('Make one show something', 'Lights 3', 'Driving layer');
  await save();
  expect(game()).toMatchObject({
    overlay: { place: 'top_left' },
    outputs: { lights: { type: 'ledwiz' } },
    feedback: { 'lights.3': 'layer.driving' },
  });
  await go('game/game');
  await click('Give a control a job', 'A look at map', 'M');
  await save();
  await sees('A look at map');
});

test('a change keeps the rest of the binding, its comment, and all that is beside it', async () => {
  const { page, click, save, text, sees } = await open(
    'bindings:\n  v.b1: { toggle: w, timeout: 9s } # to run\n  v.one: { pointer: 350, curve: 2 }\n  v.b2: router.pause\n',
  );
  await click(/^B1 W/, /^What W/, 'E');
  await save();
  await click(/^One Steer/, 'Finer near rest: more');
  await save();
  expect(text('game')).toContain(
    '  v.b1: { toggle: e, timeout: 9s } # to run\n  v.one: { pointer: 350, curve: 2.5 }\n',
  );
  await click('Undo');
  await sees('That was undone.');
  expect(await page.getByText('Saved').count()).toBe(0);
  expect(text('game')).toContain('curve: 2 }');

  await click(/^B2 Pause/, 'Keyboard', /^More keys/);
  const others = await page.getByRole('group', { name: 'More keys' }).getByRole('button').allTextContents();
  expect(others.map((name) => name.trim()).filter((name) => /^F\d/.test(name))).toEqual(
    Array.from({ length: 12 }, (_, i) => `F${i + 13}`),
  );
  await click('P', /^Save/);
  await sees('This takes away your only way to pause');
  await click('Cancel');
});

test('the control can be shown by working it, and one that is handed down is hidden rather than removed', async () => {
  const { service, click, sees, save, game } = await open('', 'bindings: { v.b1: w }\n');
  await click(/^B1 W/, /^Use another control, or/);
  await save('Remove');
  await click('Give a control a job', 'I will press it');
  await eventually(async () => {
    for (const value of ['0 0', '-1 0']) await service.api('/api/send', { control: 'v.one', value });
    await sees('One left: Nothing', 500);
  });
  await click('A');
  await save();
  expect(game().bindings).toEqual({ 'v.b1': 'none', 'v.one.left': 'a' });
});

test('a game is renamed, copied, exported, deleted and brought back', async () => {
  const { page, service, click, box, sees, game } = await open('bindings: { v.b1: w }\n');
  const ids = async () => (await service.status()).profiles.map(({ id }) => id);
  await click('Settings');
  await box('Name').fill('Celeste');
  await click('Rename');
  await page.getByRole('heading', { name: 'Celeste', level: 1 }).waitFor();
  const [download] = await Promise.all([page.waitForEvent('download'), click('Export')]);
  const exported = parse(readFileSync(await download.path(), 'utf8'));
  expect([exported.extends, exported.inputs.v.type, exported.bindings]).toEqual([
    undefined,
    'virtual',
    game().bindings,
  ]);
  await click('Make a copy');
  await page.getByRole('heading', { name: 'Celeste copy', level: 1 }).waitFor();
  await click('Delete');
  await sees('Celeste copy was deleted.');
  expect(await ids()).toEqual(['default', 'game']);
  await click('Undo');
  await eventually(async () => expect(await ids()).toContain('Celeste copy'));
});

test("a shared profile asks for stand-ins, and so does AntiMicroX's", async () => {
  const { page, go, click, saved, sees, picture } = await open();
  async function bring(name, text) {
    await go('import');
    await page
      .locator('input[type=file]')
      .setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(text, 'utf16le') });
  }
  await bring(
    'racer.yaml',
    '\ufeffname: Racer\r\ninputs: { pad: { type: gamepad } }\r\nbindings: { pad.a: space, pad.left_stick.up: w, pad.b: e }\r\n',
  );
  await click(/for their A/, 'B7', /for their B/, 'Leave it out');
  await picture('import');
  await click('Add it, on my controls');
  await sees('Racer has been added');
  expect(saved('Racer')).toEqual({
    name: 'Racer',
    extends: 'default.yaml',
    inherit: 'devices',
    bindings: { 'v.b7': 'space', 'v.one.up': 'w' },
  });

  const slot = '<button index="1"><slots><slot><code>0x20</code><mode>keyboard</mode></slot></slots></button>';
  await bring(
    'old.gamecontroller.amgp',
    `\ufeff<gamecontroller configversion="19"><sets><set index="1">${slot}</set></sets></gamecontroller>`,
  );
  await click('Add it, on my controls');
  await sees('old has been added');
  expect(saved('old').bindings).toEqual({ 'v.b1': 'space' });

  await bring('prying.yaml', '\ufeffextends: default.yaml\n');
  await sees('Ask whoever made it to use Export');
});

test('a game is added by naming its actions and keys', async () => {
  const { page, service, go, click, box, picture } = await open(
    '',
    'player: { controls: [v.one, v.b1, v.b2, v.b3, v.b4, v.b5] }\n',
  );
  await go('start/game');
  await click('My game is not here', /platform/i);
  await box('The game’s name').fill('Moon Hopper');
  await click('Add an action');
  await box('What is it called?').fill('Throw rope');
  await click(/^Its key/, 'R');
  await picture('new-game', true);
  await click('Done', 'Fit it to my controls');
  await page.getByRole('row', { name: /^Throw rope/ }).waitFor();
  expect((await service.api('/api/games/moon-hopper')).answer.value).toMatchObject({
    game: 'Moon Hopper',
    match: { title: 'Moon Hopper' },
    actions: { throw_rope: { do: 'r' } },
  });
});
