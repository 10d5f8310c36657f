import { availableParallelism } from 'node:os';
import { expect, onTestFinished, test } from 'vitest';
import { openPage, startBrowser } from '../support/browser.js';
import { film, pose } from '../support/faces.js';
import { hiss, inTurn, silence, wavFile } from '../support/microphone.js';
import { needPulse, startPulse } from '../support/pulse.js';
import { inroad } from '../support/router.js';
import { overlayPid } from '../support/screenshots.js';
import { startService } from '../support/service.js';
import { startProgram } from '../support/session.js';
import { sleep, tempFolder } from '../support/system.js';
import { startXvfb } from '../support/xvfb.js';
import { BUTTONS, compare, compile, DEVICES, median, range, report, serialRig, sum, summary } from './rig.js';

/** Each of `devices` flips one switch every millisecond. Gives the microseconds that each edge took. */
async function edges(rig, devices, ticks) {
  const plan = range(ticks * devices, (i) => {
    const [tick, device] = [Math.floor(i / devices), i % devices];
    const pressing = Math.floor(tick / BUTTONS) % 2 === 0;
    const down = range(BUTTONS, (b) => b).filter((b) => b <= tick % BUTTONS === pressing);
    return [100 + i / devices, device, rig.line(...down), device * BUTTONS + (tick % BUTTONS)];
  });
  const { written, read: all } = await rig.play(plan, devices > 1 ? 1000 : undefined);
  const read = all.filter(({ target }) => target < DEVICES * BUTTONS);
  const waiting = range(DEVICES * BUTTONS, () => []);
  for (const [i, [, , , target]] of plan.entries()) waiting[target].push(written[i]);
  // Edges are lost in pairs. Where a switch has lost some, its later ones must not be timed from those.
  const spare = waiting.map((times, target) => times.length - read.filter((edge) => edge.target === target).length);
  function writtenAt({ at, target }) {
    for (; spare[target] > 0 && waiting[target][2] < at; spare[target] -= 2) waiting[target].splice(0, 2);
    return waiting[target].shift();
  }
  return Object.assign(
    read.map((edge) => (edge.at - writtenAt(edge)) * 1000),
    { lost: plan.length - read.length, stall: plan.reduce((most, [ms], i) => Math.max(most, written[i] - ms), 0) },
  );
}

async function watchOnDashboard(browser, { address }) {
  const page = await openPage(browser, address);
  await page.getByText('d7').first().waitFor();
  // Or the page would take the switches for itself.
  await page.getByRole('button', { name: 'Leave this page' }).click();
}

const startRelay = (rig) => startProgram(compile('relay'), [rig.boards[0].name, rig.out.name]);

test.each([
  ['serial in to output written', 0],
  ['the same, with every core busy', 2 * availableParallelism()],
])('%s', async (what, busy) => {
  const [ours, theirs] = [serialRig(), serialRig()];
  startRelay(theirs);
  await startService(ours.files());
  await sleep(1000);
  for (let i = 0; i < busy; i++) startProgram('sh', ['-c', 'while :; do :; done']);
  const [measured, baseline] = [[], []];
  // Taken in turns, so that both see the same machine.
  for (let round = 0; round < 5; round++) {
    measured.push(...(await edges(ours, 1, 1200)));
    baseline.push(...(await edges(theirs, 1, 1200)));
  }
  compare(what, measured, 'a C read/write loop', baseline, 'µs');
  report('  edges lost', `${baseline.length - measured.length} of ${baseline.length}`);
  expect(baseline).toHaveLength(6000);
});

test('first presses', async () => {
  const [ours, theirs] = [serialRig(), serialRig()];
  const first = async (rig) => (await edges(rig, 1, 2 * BUTTONS))[0];
  const [started, startedC, rested, restedC] = [[], [], [], []];
  for (let round = 1; round <= 9; round++) {
    const programs = [startRelay(theirs), await startService(ours.files())];
    await sleep(1000);
    started.push(await first(ours));
    startedC.push(await first(theirs));
    if (round < 9) await Promise.all(programs.map((program) => program.stop()));
  }
  for (let round = 0; round < 5; round++) {
    await sleep(20_000);
    rested.push(await first(ours));
    restedC.push(await first(theirs));
  }
  compare('first press after starting', started, 'a C read/write loop', startedC, 'µs');
  compare('first press after 20 s idle', rested, 'a C read/write loop', restedC, 'µs');
  expect([...started, ...rested].every((time) => time > 0)).toBe(true);
});

// A debounce rightly drops the edges that a stalled machine delivers together. Without one, none may be lost.
test.each([
  ['eight devices at 1 kHz, dashboard open', '5ms'],
  ['the same, with no debounce', 0],
])('%s', async (what, debounce) => {
  const rig = serialRig(debounce);
  const browser = await startBrowser();
  onTestFinished(() => browser.close());
  await watchOnDashboard(browser, await startService(rig.files()));
  const [one, eight] = [[], []];
  for (let round = 0; round < 3; round++) {
    one.push(await edges(rig, 1, 2400));
    eight.push(await edges(rig, DEVICES, 2400));
  }
  compare(what, eight.flat(), 'one device', one.flat(), 'µs');
  const lost = eight.reduce((sum, round) => sum + round.lost, 0);
  report(
    '  edges lost',
    `${lost} of ${3 * 2400 * DEVICES}; the meter itself was held up by at most ${Math.max(...eight.map(({ stall }) => stall)).toFixed(1)} ms`,
  );
  expect(lost).toBeLessThan(debounce ? 3 * 2400 * DEVICES : 1);
});

test('eight devices, with the dashboard, overlay, camera and microphone running', async (context) => {
  const head = await film(range(90, (i) => [pose(context, 5, (i % 3) * 15 - 15), 1]));
  needPulse();
  const [pulse, x, browser] = await Promise.all([
    startPulse(),
    startXvfb({ width: 1920, height: 1080 }),
    startBrowser(),
  ]);
  onTestFinished(() => Promise.all([browser.close(), x.stop()]));
  const rig = serialRig(0);
  const home = tempFolder({
    ...rig.files(),
    'profiles/rig.yaml': rig.profile(),
    'profiles/head.mjpeg': Buffer.concat(head),
    'profiles/default.yaml': `extends: rig.yaml
inputs: { face: { type: camera, video: head.mjpeg }, mic: { type: microphone } }
scans: { s: { every: 1s, loops: 1000, items: [out.121, out.122, out.123] } }
bindings: { d7.b13: scan.s.select, face.head.left: out.124, mic.hiss: out.125 }`,
  });
  expect(inroad(['allow', 'default', '--yes'], { home }).status).toBe(0);
  const service = await startService({}, { home, env: { ...pulse.env, ...x.env } });
  pulse.keepPlaying(wavFile(inTurn(...range(45, () => inTurn(hiss(1), silence(1))))));
  await watchOnDashboard(browser, service);
  await rig.play(
    [
      [500, 7, rig.line(13)],
      [600, 7, rig.line()],
    ],
    3000,
  );
  const rounds = [];
  for (let round = 0; round < 3; round++) rounds.push(await edges(rig, DEVICES, 2400));
  const { devices } = await service.status();
  expect(devices.filter(({ state }) => state !== 'connected')).toEqual([]);
  expect(overlayPid(home)).toBeDefined();
  const lost = sum(rounds.map((round) => round.lost));
  report('eight devices, with everything running', summary(rounds.flat(), 'µs'));
  report('  edges lost', `${lost} of ${3 * 2400 * DEVICES}`);
  expect(lost).toBe(0);
});

test('timed presses, dwell and turbo', async () => {
  const rig = serialRig();
  await startService(rig.files());
  const lateness = (what, late) =>
    report(what, `late by: ${summary(late, 'ms')}, least ${Math.min(...late).toFixed(3)} ms`);

  const presses = await rig.play(range(200, (i) => [100 + i * 75.3, 0, i % 2 ? rig.line() : rig.line(12)]));
  lateness(
    'timed press of 100 ms',
    presses.read.filter(({ down }) => !down).map(({ at }, i) => at - presses.written[i * 2] - 100),
  );
  const dwells = await rig.play(range(100, (i) => [100 + i * 150.3, 'eye', i % 2 ? 0.2 : 0.8]));
  lateness(
    'dwell of 100 ms',
    dwells.read.filter(({ down }) => down).map(({ at }, i) => at - dwells.written[i] - 100),
  );

  const minutes = Number(process.env.TURBO_MINUTES ?? 0.5);
  const turbo = await rig.play([
    [100, 0, rig.line(13)],
    [100 + minutes * 60_000 - 25, 0, rig.line()],
  ]);
  const late = turbo.read.map(({ at }, i) => at - turbo.written[0] - i * 50).slice(1);
  lateness(`turbo every 100 ms for ${minutes} min`, late);
  report(
    '  drift, last 100 edges against first 100',
    `${(median(late.slice(-100)) - median(late.slice(0, 100))).toFixed(3)} ms`,
  );
  expect(turbo.read).toHaveLength(minutes * 1200);
});

test('a press with the overlay running', async () => {
  const x = await startXvfb({ width: 1920, height: 1080 });
  onTestFinished(() => x.stop());
  const [shown, plain] = [serialRig(), serialRig()];
  const scanning =
    'scans: { s: { every: 1s, loops: 1000, items: [out.121, out.122, out.123] } }\nbindings: { d7.b13: scan.s.select }';
  for (const [rig, overlay] of [
    [shown, 'on'],
    [plain, 'off'],
  ]) {
    const files = {
      ...rig.files(),
      'profiles/rig.yaml': rig.profile(),
      'profiles/default.yaml': `extends: rig.yaml\noverlay: ${overlay}\n${scanning}`,
    };
    await startService(files, { env: x.env });
    await rig.play(
      [
        [500, 7, rig.line()],
        [600, 7, rig.line(13)],
        [700, 7, rig.line()],
      ],
      2000,
    );
  }
  const [measured, baseline] = [[], []];
  for (let round = 0; round < 8; round++) {
    measured.push(...(await edges(shown, 1, 1200)));
    baseline.push(...(await edges(plain, 1, 1200)));
  }
  compare('a press, with a scan and a dwell on the overlay', measured, 'overlay: off', baseline, 'µs');
  expect(measured).toHaveLength(baseline.length);
});
