import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PLAYERS } from '../support/players.js';
import { seatPlayer, startDesktop, startDoom } from '../support/real-games.js';
import { pulse, shootX } from '../support/screenshots.js';
import { startService } from '../support/service.js';
import { startProgram } from '../support/session.js';
import { eventually, needPackages, sleep, tempFolder } from '../support/system.js';

const TOP = [0, 0, 1, 0.25];

async function overDoom(seat) {
  needPackages('fonts-dejavu-core', 'xcompmgr');
  const [x, folder] = [await startDesktop(), tempFolder()];
  const service = await seat(x);
  await startDoom(x, ['-fullscreen', '-record', 'demo'], { cwd: folder });
  const send = (control, value) => service.api('/api/send', { control: `me.${control}`, value });
  const sees = (name, part, holds) =>
    eventually(async () => {
      const shot = await shootX(x);
      const box = shot.lit(part);
      expect(holds(box), JSON.stringify(box)).toBe(true);
      shot.keep(name);
      return box;
    });
  return { x, folder, service, send, sees };
}

const fitted = (player) => async (x) => (await seatPlayer(x, 'freedoom', player)).service;

test('a timed scan shows above full-screen Doom, which keeps its focus and gets its clicks', async () => {
  const { x, folder, service, send, sees } = await overDoom(fitted('one timed switch'));
  await service.shows({ profile: 'freedoom' });
  await sleep(3000);
  expect(x.xdotool('getactivewindow', 'getwindowgeometry')).toContain('1280x720');
  await send('switch', 'down');
  await send('switch', 'up');
  const first = await sees('doom-first', TOP, ({ count }) => count > 1000);
  const later = await sees('doom-scan', TOP, ({ left, count }) => left > first.right && count > 1000);
  x.xdotool('mousemove', later.x, later.y, 'mousedown', 1, 'sleep', 0.3, 'mouseup', 1);
  expect(x.xdotool('getwindowfocus', 'getwindowname')).toContain('Freedoom');
  x.xdotool('keydown', 'q');
  await eventually(() => expect(existsSync(join(folder, 'demo.lmp'))).toBe(true));
  await sleep(200);
  const buttons = [...readFileSync(join(folder, 'demo.lmp')).subarray(13, -1)].filter((_, i) => i % 4 === 3);
  expect(buttons).toContain(1);
});

test('gaze keys light up, after a ring where the look began', async () => {
  const { x, service, send, sees } = await overDoom(fitted('eyes alone'));
  startProgram('xcompmgr', [], { env: x.env });
  await service.shows({ profile: 'freedoom' });
  await sleep(3000);
  const fire = [0.2, 0.85, 0.2, 0.15];
  await eventually(async () => {
    await send('gaze', '0.5 0.5');
    await send('gaze', '0.23 0.92');
    await sleep(300);
    const shot = await shootX(x);
    const ring = shot.lit(fire);
    expect(ring.count > 100 && ring.left > 0.23 * 1280 - 45 && ring.right < 0.23 * 1280 + 45).toBe(true);
    shot.keep('doom-ring');
  });
  await sees('doom-gaze', fire, ({ left, right }) => right - left > 200);
  await service.shows({ held: ['key.rctrl'] });
});

test('an offer is shown, and five presses and a rest take it up', async () => {
  const files = { 'profiles/default.yaml': `${PLAYERS['a few words']}outputs: { pc: { type: pc, backend: xtest } }\n` };
  const { service, sees } = await overDoom((x) => startService(files, { env: x.env }));
  const before = await sees('doom-offer', TOP, ({ count }) => count > 100);
  for (let presses = 0; presses < 5; presses++) await pulse(service, 'go').then(() => sleep(100));
  await sees('doom-answer', TOP, ({ count }) => count > before.count + 500);
  await service.shows({ profile: 'freedoom', offer: null });
  await pulse(service, 'go');
  await pulse(service, 'more');
  await sees('doom-page', TOP, ({ left, right }) => right - left > 600);
});
