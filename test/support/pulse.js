// A PulseAudio server of the test's own, whose microphone hears whatever the test plays. Wine hears it too.
//
//   const pulse = await startPulse();
//   runProfile(profile, { allow: true, env: pulse.env });
//   await pulse.play(spoken('jump'));
import { execFile, execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { startProgram } from './session.js';
import { eventually, needPackages, tempFolder } from './system.js';

export const needPulse = () => needPackages('pulseaudio', 'pulseaudio-utils', 'espeak-ng');

export const MICROPHONE = 'Desk microphone';

/** The path of a WAV file in which eSpeak says some words. Each `take` is a little different, as a person's would be. */
export function spoken(text, take = 0) {
  const file = join(tempFolder(), 'spoken.wav');
  const [speed, pitch] = [150 + ((take * 17) % 40), 40 + ((take * 7) % 20)];
  execFileSync('espeak-ng', ['-z', '-v', 'en-us', '-s', `${speed}`, '-p', `${pitch}`, '-w', file, text]);
  return file;
}

/** It ends with the test. Call `needPulse` first, from `beforeAll`. */
export async function startPulse() {
  const home = tempFolder();
  const socket = join(home, 'socket');
  const env = { PULSE_SERVER: `unix:${socket}`, PULSE_COOKIE: join(home, 'cookie') };
  const own = { PATH: process.env.PATH, HOME: home, XDG_RUNTIME_DIR: home, ...env };
  const modules = [
    `module-native-protocol-unix socket=${socket} auth-anonymous=1`,
    // Without `norewinds` it holds two seconds of silence ahead of the first sound.
    'module-null-sink sink_name=room rate=16000 channels=1 norewinds=1',
  ];
  const flags = ['-n', '--daemonize=no', '--exit-idle-time=-1', '--use-pid-file=no', '--disable-shm'];
  const server = startProgram('pulseaudio', [...flags, ...modules.flatMap((module) => ['-L', module])], { env: own });
  const pactl = (...args) => execFileSync('pactl', args, { env: own, stdio: 'pipe' });
  await eventually(() => pactl('get-sink-mute', 'room'));

  const pulse = {
    /** Add it to the environment of a process that should hear the microphone. */
    env,
    plugIn() {
      const name = `source_properties='device.description="${MICROPHONE}"'`;
      pactl('load-module', 'module-remap-source', 'master=room.monitor', 'source_name=microphone', name);
      pactl('set-default-source', 'microphone');
    },
    unplug: () => pactl('unload-module', 'module-remap-source'),
    /** Resolves once the file has been played. */
    play: (file) => promisify(execFile)('paplay', ['--latency-msec=400', '--device=room', file], { env: own }),
    /** Plays until it is stopped, or the test ends. */
    keepPlaying: (file) => startProgram('paplay', ['--device=room', file], { env: own }),
    stop: server.stop,
  };
  pulse.plugIn();
  return pulse;
}
