import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openLive } from 'inroad/testing';
import { afterEach, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { sound } from '../../src/drivers/outputs/audio/sound.ts';
import { speech } from '../../src/drivers/outputs/audio/speech.ts';
import { startProgram } from '../support/session.js';
import { eventually, needPackages, tempFolder } from '../support/system.js';

beforeAll(() => needPackages('speech-dispatcher', 'espeak-ng', 'alsa-utils', 'sox'));
afterEach(() => vi.unstubAllEnvs());

/** A home whose only sound card is the file `heard`, and which leads to no sound server. */
function quietRoom() {
  const home = tempFolder();
  const heard = join(home, 'heard');
  const alsa = join(home, 'alsa.conf');
  writeFileSync(alsa, `pcm.default { type file; slave.pcm { type null }; file "|cat >> ${heard}"; format raw }`);
  const env = {
    HOME: home,
    XDG_RUNTIME_DIR: home,
    ALSA_CONFIG_PATH: alsa,
    PULSE_SERVER: `unix:${home}/no-pulse`,
    SPEECHD_ADDRESS: `unix_socket:${home}/speechd`,
  };
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  return { home, heard };
}

async function open(driver, options, home) {
  const bench = openLive(driver, options, { home });
  onTestFinished(bench.close);
  await eventually(() => expect(bench.health().state).toBe('connected'));
  return bench;
}

test('a tone reaches ALSA at its pitch and volume, as sox measures them', async () => {
  const { home, heard } = quietRoom();
  const { device } = await open(sound, { sounds: { ping: '440Hz 1s' }, volume: 0.25 }, home);
  device.send([{ kind: 'button', target: 'ping', down: true }]);
  await eventually(() => expect(readFileSync(heard).length).toBeGreaterThanOrEqual(44_100));
  const script = 'sox -t raw -r 22050 -e signed -b 16 -c 1 "$0" -n stat 2>&1';
  const stat = execFileSync('sh', ['-c', script, heard], { encoding: 'utf8' });
  expect(Number(/frequency: +(\d+)/.exec(stat)[1]) / 440).toBeCloseTo(1, 1);
  expect(Number(/Maximum amplitude: +(\S+)/.exec(stat)[1])).toBeCloseTo(0.25, 2);
});

test('eSpeak says text that looks like a flag, just as it does when asked directly', async () => {
  const { home, heard } = quietRoom();
  const { device } = await open(speech, { engine: 'espeak-ng' }, home);
  await device.act('say', '--version');
  const opening = execFileSync('espeak-ng', ['--stdout', '--', '--version']).subarray(44, 10_044);
  await eventually(() => expect(readFileSync(heard).includes(opening)).toBe(true));
});

test('Speech Dispatcher gets the text as text, and a new phrase cuts off one that would never end', async () => {
  const { home, heard } = quietRoom();
  mkdirSync(join(home, 'modules'));
  const voice = join(home, 'modules', 'slow.conf');
  writeFileSync(
    voice,
    `GenericExecuteSynth "printf %s \\'$DATA\\' >> ${heard}; while test -e ${heard}; do sleep 0.1; done"\nAddVoice "en" "MALE1" "slow"\n`,
  );
  writeFileSync(
    join(home, 'speechd.conf'),
    `AudioOutputMethod "alsa"\nAddModule "slow" "sd_generic" "${voice}"\nDefaultModule slow\n`,
  );
  const places = ['-C', home, '-L', home, '-P', join(home, 'pid'), '-S', join(home, 'speechd')];
  // It is killed, because asked to end in the middle of a phrase, it may wait for ever.
  startProgram('speech-dispatcher', ['-s', '-t', '0', '-c', 'unix_socket', ...places], { env: process.env });
  await eventually(() => expect(existsSync(join(home, 'speechd'))).toBe(true));
  const { device, warnings } = await open(speech, { engine: 'speech-dispatcher', language: 'en' }, home);
  for (const text of ['!-!QUIT', 'second item']) {
    await device.act('say', text);
    await eventually(() => expect(readFileSync(heard, 'utf8')).toContain(text));
  }
  expect(warnings).toEqual([]);
});
