import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { needPulse, spoken, startPulse } from '../support/pulse.js';
import { inroad, startInroad } from '../support/router.js';
import { startService } from '../support/service.js';
import { needSession, startBus, startPanel } from '../support/session.js';
import { eventually, tempFolder } from '../support/system.js';

beforeAll(() => {
  needPulse();
  needSession();
});

test('calibrate teaches a word with no key press, and the tray shows the microphone only while a profile uses it', async () => {
  const [pulse, bus] = await Promise.all([startPulse(), startBus()]);
  const panel = await startPanel(bus);
  const home = tempFolder({
    'profiles/default.yaml': 'inputs: { voice: { type: microphone, words: [jump] } }\n',
    'profiles/quiet.yaml': 'inputs: { v: { type: virtual, buttons: [a] } }\n',
  });
  inroad(['allow', 'default', '--yes'], { home });
  const lesson = startInroad(['calibrate', 'default', '--yes'], { home, env: pulse.env });
  for (const take of [1, 2, 3, 4, 5]) {
    await eventually(() => expect(lesson.stdout).toContain(`(${take} of 5)`), 30_000);
    await eventually(async () => {
      await pulse.play(spoken('jump', take));
      await eventually(() => expect(lesson.stdout).toMatch(new RegExp(`${take + 1} of 5|Learnt "jump"`)), 3000);
    }, 30_000);
  }
  await eventually(() => expect(lesson.stdout).toContain('Saved.'));
  expect(parse(readFileSync(join(home, 'profiles', 'default.yaml'), 'utf8')).player).toMatchObject({
    controls: ['voice.jump'],
    together: 1,
  });

  const service = await startService({}, { home, env: { ...pulse.env, ...bus.env } });
  const tooltip = async () => (await panel.look()).properties.ToolTip[2];
  await eventually(async () => expect(await tooltip()).toContain('The microphone is on'));
  await service.api('/api/use', { profile: 'quiet' });
  await eventually(async () => expect(await tooltip()).toBe('Inroad: quiet'));
});
