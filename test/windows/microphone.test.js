import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { commandsOf } from '../support/microphone.js';
import { needPulse, spoken, startPulse } from '../support/pulse.js';
import { eventually, tempFolder } from '../support/system.js';
import { startWine, windowsPath } from '../support/wine.js';

const VK_A = 0x41;

let wine;
beforeAll(async () => {
  needPulse();
  wine = await startWine();
});
afterAll(() => wine?.stop());

test('speech presses a real key', async () => {
  const pulse = await startPulse();
  const { home, learn } = commandsOf({ words: ['go_left'] });
  await learn('go left', ...[1, 2, 3].map((take) => spoken('go left', take)));
  const text = 'inputs: { mic: { type: microphone, words: [go left] } }\nbindings: { mic.go_left: { latch: a } }';
  const profile = join(tempFolder({ 'profile.yaml': text }), 'profile.yaml');
  await wine.inroad(['allow', windowsPath(profile), '--yes'], { home }).output();
  const router = wine.inroad(['run', windowsPath(profile), '--trace'], { home, env: pulse.env });
  await router.until('mic');
  await pulse.play(spoken('go left'));
  await router.printed('key.a down');
  await eventually(async () => expect(await wine.keysDown()).toContain(VK_A));
});

test("Windows' privacy switch is named when it is off", async () => {
  const key = 'HKCU\\Software\\Microsoft\\Windows\\CurrentVersion\\CapabilityAccessManager\\ConsentStore\\microphone';
  const reg = (...args) => execFileSync('wine', ['reg', ...args, '/f'], { env: wine.env, stdio: 'ignore' });
  reg('add', `${key}\\NonPackaged`, '/v', 'Value', '/d', 'Deny');
  onTestFinished(() => reg('delete', key));
  const script = `import { refusal } from './plugins/microphone/capture/refusal.ts';
    console.log(refusal().state, refusal().message);`;
  expect(await wine.script(script).output()).toMatch(/^no-permission .*Privacy, Microphone/);
});
