import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { load, play } from '../support/engine.js';
import { hasPty, openPty } from '../support/pty.js';
import { inroad, runProfile, startInroad } from '../support/router.js';
import { eventually, tempFolder } from '../support/system.js';

const PROFILE = `# For Tuesdays
inputs:
  pad: { type: gamepad } # the blue one

bindings:
  pad.left_stick: gamepad.left_stick
  pad.a: space
`;

// A player who rests at (0.1, 0) with a tremor of 0.02, reaches 0.2 to the left, 0.4 to the right and 0.3 up and
// down, and has a switch that bounces for 12 ms.
const resting = Array.from(
  { length: 250 },
  (_, i) => `${i * 20} pad.left_stick ${(0.1 + 0.02 * Math.sin(i)).toFixed(4)} 0`,
);
const moving = Array.from({ length: 400 }, (_, i) => {
  const [x, y] = [Math.cos(i / 10), Math.sin(i / 10)];
  return `${5000 + i * 20} pad.left_stick ${(0.1 + x * (x > 0 ? 0.4 : 0.2)).toFixed(4)} ${(y * 0.3).toFixed(4)}`;
});
const bouncing = [
  '14000 pad.a down',
  '14004 pad.a up',
  '14012 pad.a down',
  '14200 pad.a up',
  '14203 pad.a down',
  '14206 pad.a up',
];

test('from a recording: the tremor then moves nothing, the reach goes all the way, and the bounce is one press', () => {
  const cwd = tempFolder({ 'p.yaml': PROFILE, 'body.txt': [...resting, ...moving, ...bouncing].join('\n') });
  const calibrate = (input) => inroad(['calibrate', 'p.yaml', '--from', 'body.txt'], { cwd, input, home: cwd });
  expect(calibrate('').stdout).toContain('Nothing was changed');
  expect(readFileSync(join(cwd, 'p.yaml'), 'utf8')).toBe(PROFILE);

  const { stdout } = calibrate('yes\n');
  const text = readFileSync(join(cwd, 'p.yaml'), 'utf8');
  expect(text.startsWith(PROFILE)).toBe(true);
  expect(readFileSync(/earlier version is at (.*)/.exec(stdout)[1], 'utf8')).toBe(PROFILE);
  expect(play(text, resting.join('\n'))).toEqual([]);
  expect(play(text, '0 pad.left_x 0.5\n10 pad.left_x -0.1\n20 end')).toEqual([
    '0 gamepad.left_x 1',
    '10 gamepad.left_x -1',
    '20 gamepad.left_x 0',
  ]);
  expect(play(text, bouncing.join('\n'))).toEqual(['14000 key.space down', '14200 key.space up']);
});

function calibrated(profile, timeline) {
  const cwd = tempFolder({ 'p.yaml': profile, 'body.txt': timeline.join('\n') });
  const { stdout } = inroad(['calibrate', 'p.yaml', '--from', 'body.txt', '--yes'], { cwd, home: cwd });
  return { stdout, text: readFileSync(join(cwd, 'p.yaml'), 'utf8') };
}

const box = (binding, controls = '') =>
  `inputs: { v: { type: virtual, buttons: [a], axes: [x] } }\nbindings: { ${binding} }\n${controls}`;
const pedal = (rest, way) => [
  `0 v.x ${rest} initial`,
  ...Array.from({ length: 200 }, (_, i) => `${5000 + i * 20} v.x ${(rest + way * (1 - Math.cos(i / 10))).toFixed(3)}`),
];

test.each([
  ['v.x: gamepad.rt', '', 1, 'gamepad.rt 1'],
  ['v.x > 0.5: w', '', 1, 'key.w down'],
  ['v.x < -0.5: w', '', 1, 'key.w down'],
  ['v.x: gamepad.rt', 'controls: { v.x: { invert: true } }\n', -1, 'gamepad.rt 1'],
])('a pedal works %s from its resting place', (binding, controls, rest, effect) => {
  const { text } = calibrated(box(binding, controls), pedal(rest, -rest));
  expect(play(text, `0 v.x ${rest}\n10 v.x ${-rest}`)[0]).toBe(`10 ${effect}`);
});

test('a pedal whose binding counts from its top is not made to hold that key', () => {
  const { stdout, text } = calibrated(box('v.x < 0.5: w'), pedal(1, -1));
  expect(stdout).toContain('would then be held at rest');
  expect(text).toBe(box('v.x < 0.5: w'));
});

/** Presses of these lengths and gaps in turn, starting at each time. */
const presses = (starts, lengths) =>
  starts.flatMap((start) =>
    [0, ...lengths].map((_, i) => `${lengths.slice(0, i).reduce((a, b) => a + b, start)} v.a ${i % 2 ? 'up' : 'down'}`),
  );
const TRIES = [6000, 9000, 12_000];

test.each([
  ['cooldown', presses(TRIES, [120, 130, 100]), 120],
  ['cooldown', presses(TRIES, [120, 130, 100, 90, 80]), 120],
  ['release_after', presses(TRIES, [600, 90, 500]), 1190 + 120],
  ['accept_after', [...presses([1000, 3000], [60]), ...presses(TRIES, [400])], 400 - 80],
])('a tremor gets %s, and each try is then one press', (setting, timeline, length) => {
  const { text } = calibrated(box('v.a: a'), timeline);
  expect(text.match(/cooldown|release_after|accept_after|debounce/g)).toEqual([setting]);
  const times = play(text, timeline.join('\n')).map(Number.parseFloat);
  expect(TRIES.map((_, i) => times[2 * i + 1] - times[2 * i])).toEqual([length, length, length]);
  expect(times).toHaveLength(6);
});

test('quick, even presses are not taken for a tremor', () => {
  expect(calibrated(box('v.a: a'), presses([6000], Array(11).fill(120))).text).toBe(box('v.a: a'));
});

test("a transmitter's switches still reach both ends, wherever they stood during the rest", () => {
  const { stdout, text } = calibrated(readFileSync(new URL('../../profiles/rc-racing.yaml', import.meta.url), 'utf8'), [
    '0 rc ch1=0 ch4=1 ch5=-1 initial',
    ...Array.from({ length: 60 }, (_, i) => {
      return `${5000 + i * 100} rc ch1=${(0.4 * Math.sin(i)).toFixed(3)} ch4=${i % 2 ? 1 : -1} ch5=${(i % 3) - 1}`;
    }),
  ]);
  expect(stdout).toContain('rc.ch5: is a switch');
  const trace = play(text, '0 rc ch4=-1 ch5=0 initial\n10 rc ch4=1\n500 rc ch5=-1\n600 rc ch1=0.4\n700 end');
  expect(trace).toEqual(expect.arrayContaining(['10 gamepad.b down', '600 gamepad.dpad_right down']));
});

test('an axis that was not connected during the rest is not given a resting place', () => {
  const { stdout, text } = calibrated(PROFILE, ['0 pad disconnect', '5000 pad connect', ...moving]);
  expect(stdout).toContain('pad.left_x: left alone, because pad was not connected during the rest');
  expect(text).toBe(PROFILE);
});

test('a reach that a disconnect may have cut short is pointed out', () => {
  const { stdout } = calibrated(PROFILE, [...resting, ...moving.slice(0, 10), '5200 pad disconnect']);
  expect(stdout).toContain('pad was disconnected during the movement');
});

test('the player is not asked to move when there is nothing to measure', () => {
  const cwd = tempFolder({ 'p.yaml': 'inputs: { ears: { type: command, run: listen, pulses: [go], points: [eye] } }' });
  expect(inroad(['calibrate', 'p.yaml'], { cwd })).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('ears has no axis or switch to measure'),
  });
});

test.runIf(hasPty)(
  'training says to stop Inroad when that has the port',
  async () => {
    const profile = `inputs: { voice: { type: elechouse, port: ${openPty().path}, words: [go] } }`;
    const router = runProfile(profile);
    // It says that nothing answers only once it has the port, and keeps it.
    await eventually(() => expect(router.stdout + router.stderr).toContain('no Elechouse module answers'), 25_000);
    const options = { cwd: tempFolder({ 'p.yaml': profile }), home: router.home };
    await eventually(() => expect(existsSync(join(router.home, 'service.json'))).toBe(true));
    expect(inroad(['calibrate', 'p.yaml'], options).stderr).toContain('Run "inroad stop"');
    expect(inroad(['device', 'p.yaml', 'voice', 'train'], options).stderr).toContain('Run "inroad stop"');
  },
  90_000,
);

test.runIf(hasPty)('live, with no key to press on cue', async () => {
  const pty = openPty();
  const cwd = tempFolder({
    'p.yaml': `inputs: { box: { type: serial-buttons, port: ${pty.path}, buttons: [], axes: [x], timeout: never } }\n`,
  });
  const run = startInroad(['calibrate', join(cwd, 'p.yaml'), '--rest', '1', '--move', '2', '--yes']);
  await eventually(() => expect(run.stdout).toContain('Rest'));
  pty.write('x:512\n');
  await eventually(() => expect(run.stdout).toContain('Now move'));
  await eventually(() => {
    pty.write('x:312\nx:912\n');
    expect(run.stdout).toContain('Saved');
  });
  // 95% of the 200 below and of the 400 above.
  expect(readFileSync(join(cwd, 'p.yaml'), 'utf8')).toContain('range: [322, 512, 892]');
});

// Each of these pushes out and comes back, after the rest. The presses give Inroad enough to describe a player.
const pushes = (control, ...places) =>
  places.flatMap((place, n) =>
    Array.from({ length: 63 }, (_, i) => {
      const values = place.map((value) => ((value * (1 - Math.cos(i / 10))) / 2).toFixed(3));
      return `${5000 + (n * 63 + i) * 20} ${control} ${values.join(' ')}`;
    }),
  );
const tries = [0, 1, 2, 3, 4].flatMap((i) => presses([12_000 + i * 1500], [i < 4 ? 200 : 1500]));

test.each([
  ['a stick that goes every way', pushes('v.s', [0, -1], [0, 1], [-1, 0], [1, 0]), ['v.s']],
  ['one that cannot be pulled back', pushes('v.s', [0, -1], [-1, 0], [1, 0]), ['v.s.up', 'v.s.left', 'v.s.right']],
  ['a puff and a sip', pushes('v.air', [1], [-1]), ['v.air']],
  ['a sip alone', pushes('v.air', [-1]), ['v.air<-0.5']],
])('the player is given only the ways that they went: %s', (_, moves, expected) => {
  const profile = `inputs: { v: { type: virtual, buttons: [a], axes: [x, y, air], sticks: { s: [x, y] } } }\nbindings: { v.a: a }\n`;
  const { text } = calibrated(profile, [...moves, ...tries]);
  expect(new Set(load(text).player.controls.map(({ id }) => id))).toEqual(new Set([...expected, 'v.a']));
});
