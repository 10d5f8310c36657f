import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { runProfile, startInroad } from '../support/router.js';
import { eventually } from '../support/system.js';
import { warmUp } from './warm-up.js';

function start(program, ...args) {
  const child = spawn(program, args, { stdio: ['pipe', 'pipe', 'inherit'] });
  onTestFinished(() => child.kill());
  const running = { output: '', tell: (line) => child.stdin.write(`${line}\n`), stop: () => child.kill() };
  child.stdout.on('data', (text) => {
    running.output += text;
  });
  return running;
}

function isKnown(adapter) {
  const question = [`/org/bluez/${adapter}`, 'org.freedesktop.DBus.Properties.GetAll', 'string:org.bluez.Adapter1'];
  return spawnSync('dbus-send', ['--system', '--print-reply', '--dest=org.bluez', ...question]).status === 0;
}

async function startBluetooth() {
  mkdirSync('/run/dbus', { recursive: true });
  execFileSync('dbus-daemon', ['--system', '--nopidfile'], { stdio: 'ignore' });
  const service = start('/usr/libexec/bluetooth/bluetoothd', '--nodetach');
  // The kernel gives up on an adapter that takes two seconds to answer, as one can on a busy machine.
  for (let attempt = 1; ; attempt++) {
    const radios = start('btvirt', '-l2', '-L');
    try {
      await eventually(() => expect(['hci0', 'hci1'].every(isKnown)).toBe(true), 2500);
      return service;
    } catch (error) {
      if (attempt === 5) throw error;
      radios.stop();
      await eventually(() => expect(readdirSync('/sys/class/bluetooth')).toEqual([]));
    }
  }
}

const PROFILE = `
inputs:
  keypad: { type: vibekeys, words: [drive], status: { driving: Drive }, keys: { next: ctrl+alt+1 } }
bindings:
  keypad.drive: { toggle: keypad.status.driving }
`;

export async function vibeKeysOverBluetooth() {
  const env = { DBUS_SYSTEM_BUS_ADDRESS: '', INROAD_HANG_MS: '600000' };
  const service = await startBluetooth();
  const keypad = start('/usr/bin/python3', fileURLToPath(new URL('vibekeys-keypad.py', import.meta.url)));
  const lines = () => keypad.output.trim().split('\n');
  const linesReach = (count) => eventually(() => expect(lines().length, keypad.output).toBe(count));
  await eventually(() => expect(keypad.output).toContain('paired'), 20_000);
  await warmUp(PROFILE);
  const router = runProfile(PROFILE, { live: true, env });
  await router.until('keypad');
  await linesReach(2);
  keypad.tell('say Drive.');
  await linesReach(3);
  keypad.tell('drop');
  await linesReach(4);
  await router.until('keypad');
  keypad.tell('say drive');
  await linesReach(5);
  const storing = startInroad(['device', router.file, 'keypad', 'keymap'], { env });
  const [stored] = await once(storing.child, 'exit');
  await linesReach(6);
  service.stop();
  await router.until('keypad', 'missing');
  return {
    writes: lines().filter((line) => line !== 'paired'),
    stored,
    trace: router.trace(),
    exit: await router.stop(),
  };
}
