import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { sleep } from '../support/system.js';
import { compileC, startWine } from '../support/wine.js';
import { preloading } from '../windows/stand-ins.js';
import { report, summary } from './rig.js';

const WARM_UP_MS = 2000;
const SPAN_MS = 6000;
/** The driver slows down once a pad has lain still for 30 s. */
const RESTING_MS = 31_000;

/** One pad, which answers at once. With MOVING set, its stick moves every 8 ms, as often as a wired pad reports. */
const XINPUT = `#include <windows.h>
#include <xinput.h>
static DWORD polls;
static volatile double pressAt;
static double now(void) {
  LARGE_INTEGER count, rate;
  QueryPerformanceCounter(&count);
  QueryPerformanceFrequency(&rate);
  return count.QuadPart * 1000.0 / rate.QuadPart;
}
void PressIn(double ms) { pressAt = ms > 0 ? now() + ms : 0; }
double SincePress(void) { return now() - pressAt; }
DWORD Polls(void) { return polls; }
DWORD WINAPI XInputSetState(DWORD slot, XINPUT_VIBRATION *motors) { return ERROR_SUCCESS; }
DWORD WINAPI XInputGetState(DWORD slot, XINPUT_STATE *state) {
  static int moving = -1;
  if (moving < 0) moving = getenv("MOVING") != NULL;
  if (slot) return ERROR_DEVICE_NOT_CONNECTED;
  polls++;
  *state = (XINPUT_STATE){0};
  if (pressAt && now() >= pressAt) state->Gamepad.wButtons = XINPUT_GAMEPAD_A;
  if (moving) state->Gamepad.sThumbLX = (long long)(now() / 8) % 100 * 300;
  return ERROR_SUCCESS;
}`;

/** Each script prints the time, its polls and its events, every second. */
const printing = (polls, events) =>
  `setInterval(() => console.log(JSON.stringify([performance.now(), ${polls}, ${events}])), 1000);`;

/** On the router's own scheduler, whose time can be moved on. */
const OPEN = `import { openLive } from 'inroad/testing';
  import { gamepad } from './src/drivers/inputs/gamepad/index.ts';
  import { PatientScheduler } from './src/signals/patient-scheduler.ts';
  const real = new PatientScheduler();
  let skipped = 0;
  const scheduler = { now: () => real.now() + skipped, schedule: real.schedule.bind(real) };`;

const DRIVER = `${OPEN}
  const pad = openLive(gamepad, {}, { scheduler });
  const polls = standIns[0].func('uint32_t Polls()');
  let events = 0;
  ${printing('polls()', 'events += pad.take().length')}`;

/** Prints how long each of some presses took to be seen, each made at any moment of a rest. */
const FIRST_PRESSES = `${OPEN}
  const [pressIn, sincePress] = ['void PressIn(double)', 'double SincePress()'].map((each) => standIns[0].func(each));
  const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const pad = openLive(gamepad, {}, { scheduler });
  const delays = [];
  pad.events.push = ({ control, down }) => control === 'a' && down && delays.push(sincePress());
  (async () => {
    await sleep(2000);
    while (delays.length < 60) {
      skipped += ${RESTING_MS};
      pressIn(600 + ((delays.length * 6.18) % 10));
      await sleep(700);
      pressIn(0);
      await sleep(50);
    }
    console.log(JSON.stringify(delays));
    process.exit();
  })();`;

const BARE_TIMER = `let ticks = 0; setInterval(() => ticks++, 2); ${printing('ticks', 0)}`;

let wine;
beforeAll(async () => {
  wine = await startWine();
}, 600_000);
afterAll(() => wine?.stop());

async function start(script, env) {
  const running = wine.script(script, { env });
  await running.printed('\n');
  return running;
}

/** Reports the time on a core of all the process's threads, as the kernel counts it. */
async function measure(what, running) {
  const sample = () => {
    const tasks = `/proc/${running.pid}/task`;
    const times = readdirSync(tasks).map((tid) =>
      Number.parseInt(readFileSync(`${tasks}/${tid}/schedstat`, 'utf8'), 10),
    );
    return [performance.now(), times.reduce((sum, ns) => sum + ns) / 1e6, ...JSON.parse(running.lines().at(-1))];
  };
  await sleep(WARM_UP_MS);
  const before = sample();
  await sleep(SPAN_MS);
  const [elapsed, busy, counted, ...counts] = sample().map((value, i) => value - before[i]);
  const [polls, events] = counts.map((count) => Math.round((1000 * count) / counted));
  report(what, `${((100 * busy) / elapsed).toFixed(2)}% of a core, ${polls} polls and ${events} events a second`);
  expect(polls).toBeGreaterThan(0);
  return events;
}

test('XInput polling', { timeout: 300_000 }, async () => {
  const env = preloading(wine, [compileC(XINPUT, { name: 'xinput1_4', dll: true })]);
  const still = await start(DRIVER, env);
  const rested = sleep(RESTING_MS - WARM_UP_MS);
  const moving = await start(DRIVER, { ...env, MOVING: '1' });
  expect(await measure('XInput polling under Wine, a stick moving', moving)).toBeGreaterThan(0);
  await moving.stop();
  expect(await measure('  held still', still)).toBe(0);
  const bare = await start(BARE_TIMER);
  await measure('  beside a bare 2 ms timer', bare);
  await bare.stop();
  await rested;
  expect(await measure('  at rest for 30 s', still)).toBe(0);
  await still.stop();
  const delays = JSON.parse(await wine.script(FIRST_PRESSES, { env }).output());
  report('  its first press after that', summary(delays, 'ms'));
});
