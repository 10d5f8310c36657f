import { openLive } from 'inroad/testing';
import { afterEach, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { microphone } from '../../plugins/microphone/index.ts';
import { hiss, hum, wavFile } from '../support/microphone.js';
import { MICROPHONE, needPulse, spoken, startPulse } from '../support/pulse.js';
import { inroad, runProfile } from '../support/router.js';
import { collect } from '../support/session.js';
import { eventually, tempFolder } from '../support/system.js';
import { watchKeys } from '../support/x-keys.js';
import { startXvfb } from '../support/xvfb.js';

beforeAll(needPulse);
afterEach(() => vi.unstubAllEnvs());

const PROFILE = `inputs:
  mic: { type: microphone, words: [jump, go left] }
bindings:
  mic.go_left: { toggle: a }
  mic.hiss: w
`;

test('a word learnt meanwhile presses a real key, and a hiss lets go of one when the microphone is pulled out', async () => {
  const [pulse, x] = await Promise.all([startPulse(), startXvfb()]);
  onTestFinished(x.stop);
  const keys = watchKeys(x.display);
  const router = runProfile(PROFILE, { live: true, allow: true, env: { ...pulse.env, ...x.env } });
  await router.until('mic');
  const examples = [1, 2, 3].map((take) => spoken('go left', take));
  const learnt = inroad(['device', router.file, 'mic', 'learn', 'go left', ...examples], { home: router.home });
  expect(learnt.stdout).toBe('"go left" now has 3 examples.\n');
  await pulse.play(spoken('go left'));
  await eventually(() => expect(keys.isDown('a')).toBe(true));

  const hissing = pulse.keepPlaying(wavFile(hiss(14)));
  await eventually(() => expect(keys.isDown('w')).toBe(true));
  pulse.unplug();
  await router.until('mic', 'missing');
  await eventually(() => expect(keys.isDown('w')).toBe(false));
  await hissing.stop();
  pulse.plugIn();
  await router.until('mic');
});

test('a microphone is found by name, is taught a word, and lets go of a hum when the sound server dies', async () => {
  const pulse = await startPulse();
  for (const [name, value] of Object.entries(pulse.env)) vi.stubEnv(name, value);
  expect(await microphone.discover()).toEqual([{ label: `Microphone ${MICROPHONE}`, options: { name: MICROPHONE } }]);
  const bench = openLive(microphone, { name: 'desk', words: ['jump'] }, { home: tempFolder() });
  onTestFinished(bench.close);
  await eventually(() => expect(bench.health().state).toBe('connected'));

  await eventually(() => expect(bench.warnings).toContainEqual(expect.stringContaining('If it is muted')));
  const steps = collect(bench.device.teach({}));
  for (const take of [1, 2, 3, 4, 5]) {
    await eventually(() => expect(steps.at(-1).say).toContain(`${take} of 5`));
    await pulse.play(spoken('jump', take));
  }
  await eventually(() => expect(steps.at(-1)).toMatchObject({ progress: 1, learnt: ['jump'], advice: [] }));
  expect(Math.max(...steps.map(({ meters }) => meters?.loudness ?? 0))).toBeGreaterThan(0.5);

  const events = [];
  const hummed = () => {
    events.push(...bench.take());
    return events.filter(({ control }) => control === 'hum');
  };
  pulse.keepPlaying(wavFile(hum(14, 140)));
  await eventually(() => expect(hummed().at(-1)?.down).toBe(true));
  await pulse.stop();
  await eventually(() =>
    expect(bench.health()).toMatchObject({ state: 'missing', message: expect.stringContaining('Plug') }),
  );
  expect(hummed().at(-1).down).toBe(false);
});
