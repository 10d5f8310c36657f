import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { play } from '../support/engine.js';
import { hasPty, openPty } from '../support/pty.js';
import { inroad, startInroad } from '../support/router.js';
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
