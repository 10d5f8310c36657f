import { appendFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PLAYERS } from '../support/players.js';
import { inroad } from '../support/router.js';
import { startService } from '../support/service.js';
import { eventually, root, tempFolder } from '../support/system.js';

const ME = { 'profiles/default.yaml': PLAYERS['sip and puff'] };

test('fit writes a profile that checks, reaches and plays, and leaves a changed one alone', () => {
  const home = tempFolder(ME);
  const run = (...args) => inroad(args, { home });
  const file = join(home, 'profiles', 'freedoom.yaml');
  expect(run('fit', 'Freedoom').stdout).toContain(`Wrote ${file}`);
  expect(readFileSync(file, 'utf8')).toContain('extends: default.yaml\ninherit: devices\ngame: freedoom\n');
  expect(run('check', 'freedoom').stdout).toBe(`${file}: OK\n`);
  expect(run('reach', 'freedoom').stdout).toMatch(/Turn left +Puff/);
  const { timeline } = JSON.parse(run('reach', 'freedoom', '--json').stdout).find(({ action }) => action === 'use');
  expect(inroad(['simulate', 'freedoom', '-'], { home, input: timeline }).stdout).toMatch(/^\d+ key.space down$/m);

  writeFileSync(file, readFileSync(file, 'utf8').replaceAll('\n', '\r\n'));
  expect(run('fit', 'freedoom').status).toBe(0);
  appendFileSync(file, 'name: Mine\n');
  const mine = readFileSync(file, 'utf8');
  expect(run('fit', 'freedoom')).toMatchObject({ status: 1, stderr: expect.stringContaining('--force') });
  expect(readFileSync(file, 'utf8')).toBe(mine);
  expect(run('fit', 'freedoom', '--force').status).toBe(0);
  const backups = join(home, 'backups', readdirSync(join(home, 'backups'))[0]);
  expect(readdirSync(backups).map((name) => readFileSync(join(backups, name), 'utf8'))).toContain(mine);
  expect(run('fit', 'freedoom', '--force', '--out', join(home, 'profiles', 'default.yaml')).stderr).toContain(
    'cannot take its place',
  );
});

test("the user's own game file wins, and one given as a file is named by its path", () => {
  const mine = 'game: My Celeste\nactions: { hop: space }';
  const home = tempFolder({ ...ME, 'games/Celeste.yaml': mine, 'games/bad.yaml': 'game: X', 'elsewhere/x.yaml': mine });
  const run = (...args) => inroad(args, { home, cwd: home });
  expect(run('games', 'celeste')).toMatchObject({
    stdout: expect.stringMatching(/^celeste +My Celeste\n$/),
    stderr: expect.stringContaining('bad.yaml:1'),
  });
  run('fit', 'celeste');
  expect(JSON.parse(run('reach', 'celeste', '--json').stdout).map(({ action }) => action)).toEqual(['hop']);
  expect(run('fit', 'elsewhere/x.yaml', '--out', 'out/y.yaml').status).toBe(0);
  expect(readFileSync(join(home, 'out', 'y.yaml'), 'utf8')).toContain(
    'extends: ../profiles/default.yaml\ninherit: devices\ngame: ../elsewhere/x.yaml',
  );
  expect(run('check', 'elsewhere/x.yaml', 'games/bad.yaml')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/x.yaml: OK.*needs "actions"/s),
  });
  expect(run('fit', 'celest').stderr).toMatch(/no game called celest.*celeste/);
});

test('games searches by any word, and marks those played online', () => {
  expect(inroad(['games', 'slow', 'card']).stdout).toMatch(/^balatro .*\nslay-the-spire .*\n$/);
  expect(inroad(['games', 'among']).stdout).toMatch(/online\*.*rules may forbid/s);
  expect(inroad(['games', 'no such thing'])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('platformer'),
  });
});

test('check warns of what is out of reach, and reach fails', () => {
  const home = tempFolder({
    ...ME,
    'profiles/hand.yaml':
      'extends: default.yaml\ngame: point-and-click\nbindings: { me.puff: game.click, me.sip: game.point }',
  });
  const checked = inroad(['check', 'hand'], { home });
  expect([checked.status, checked.stdout.match(/no way to do “.*”/g)]).toEqual([
    0,
    ['no way to do “Right click”', 'no way to do “Menu”'],
  ]);
  expect(inroad(['reach', 'hand'], { home })).toMatchObject({
    status: 1,
    stderr: 'Needed, and out of reach: right_click, menu.\n',
  });
  expect(inroad(['reach', 'default'], { home }).stderr).toContain('which game it is for');
});

test('every shipped profile that has a player can be fitted with a game', () => {
  const folder = join(root, 'profiles');
  const players = readdirSync(folder).filter(
    (name) => name.endsWith('.yaml') && /^player:/m.test(readFileSync(join(folder, name), 'utf8')),
  );
  const out = tempFolder();
  for (const name of players)
    expect([
      name,
      inroad(['fit', 'freedoom', '--player', join(folder, name), '--out', join(out, name)]).stderr,
    ]).toEqual([name, '']);
  expect(inroad(['check', ...players.map((name) => join(out, name))]).stdout.match(/: OK$/gm)).toHaveLength(
    players.length,
  );
});

test('the service fits a game on request, gives its card, and follows a change to its file', async () => {
  const service = await startService({ ...ME, 'games/mine.yaml': 'game: Mine\nactions: { hop: space }' });
  expect((await service.api('/api/fit', { game: '../profiles/default.yaml' })).status).toBe(400);
  expect((await service.api('/api/fit', { game: 'mine' })).answer.advice[0]).toContain('Mine now has a profile');
  await service.shows({ profile: 'default' });
  expect(existsSync(service.file('mine'))).toBe(true);
  await service.api('/api/use', { profile: 'mine' });
  expect((await service.api('/api/card')).answer.card.sections[0].rows).toMatchObject([
    { label: 'Hop', steps: 'Puff' },
  ]);
  writeFileSync(join(service.home, 'games', 'mine.yaml'), 'game: Mine\nactions: { hop: x }');
  await eventually(async () => expect((await service.api('/api/layout')).answer.game.keys).toEqual({ 'key.x': 'Hop' }));
});

test('calibration fills in the player from what it saw', () => {
  const quick = [0, 1, 2, 3, 4, 5].flatMap((i) => [`${6000 + i * 800} pad.a down`, `${6180 + i * 800} pad.a up`]);
  const body = [...quick, '12000 pad.b down', '14500 pad.b up'].join('\n');
  const cwd = tempFolder({
    'p.yaml': 'inputs: { pad: { type: gamepad } }\nbindings: { pad.a: space }\n',
    'body.txt': body,
  });
  inroad(['calibrate', 'p.yaml', '--from', 'body.txt', '--yes'], { cwd, home: cwd });
  expect(readFileSync(join(cwd, 'p.yaml'), 'utf8')).toContain(
    'player:\n  controls: [pad.a, pad.b]\n  shortest: 200ms\n  longest: 2s\n  pace: 800ms',
  );
  expect(inroad(['fit', 'racing', '--player', 'p.yaml'], { cwd, home: cwd }).status).toBe(0);
});
