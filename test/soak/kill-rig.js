// A service whose six switches hold keys on a real X server, a pad and lights, each watched from the far end.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { forwarderModel } from '../support/forwarder.js';
import { unoModel } from '../support/light-boards.js';
import { openPty } from '../support/pty.js';
import { startInroad } from '../support/router.js';
import { callApi } from '../support/service.js';
import { eventually, tempFolder } from '../support/system.js';
import { watchKeys } from '../support/x-keys.js';
import { startXvfb } from '../support/xvfb.js';

export const SWITCHES = 6;
const ALL = ['key', 'modifier', 'pad button', 'pad stick', 'light', 'dimmed light'];

/** As `eventually`, but it looks every millisecond. */
export const soon = (check, timeout = 30_000) => vi.waitFor(check, { timeout, interval: 1 });

function listening(model) {
  const pty = openPty();
  const device = model((bytes) => pty.write(bytes));
  pty.onData = (bytes) => {
    pty.received = Buffer.alloc(0);
    device.take(bytes);
  };
  return [pty.path, device];
}

export async function openRig() {
  const x = await startXvfb();
  onTestFinished(() => x.stop());
  const keys = watchKeys(x.display);
  const box = openPty();
  const [padPort, pad] = listening(forwarderModel);
  const [lightPort, board] = listening((send) => unoModel(send, { awake: true }));
  // One reload in two changes the outputs' options, so that they are closed and opened again.
  const profile = (edition) => `name: Edition ${edition}
inputs:
  box: { type: serial-buttons, port: ${box.path}, buttons: [a, b, c, d, e, f], timeout: never }
outputs:
  pc: { type: pc, backend: xtest }
  console: { type: hid-forwarder, model: switch, port: ${padPort}, baud: ${edition & 2 ? 115200 : 921600} }
  uno: { type: firmata, port: ${lightPort}, lights: { lamp: 13, glow: 9 }, timeout: ${edition & 2 ? 30 : 40}s }
bindings:
  box.a: w
  box.b: shift+d
  box.c: console.gamepad.a
  box.d: console.gamepad.left_x=-1
  box.e: uno.glow=0.5
  box.f: { turbo: space, every: 20ms }
feedback:
  uno.lamp: key.w
`;
  let edition = 0;
  const home = tempFolder({ 'profiles/default.yaml': profile(edition) });
  let service;

  const rig = {
    home,
    /** Each bit is a switch that is pressed. */
    press(bits) {
      try {
        box.write(`K:${(~bits & (2 ** SWITCHES - 1)).toString(2).padStart(SWITCHES, '0')}\n`);
      } catch (error) {
        // While no router reads the line it fills up, and a real board's bytes would be lost too.
        if (error.code !== 'EAGAIN') throw error;
      }
    },
    on() {
      const states = [keys.anyDown(), keys.isDown('Shift_L'), pad.isPressed(), pad.isTilted()];
      return ALL.filter((_, i) => [...states, board.outputs[13], board.outputs[9]][i]);
    },
    edit: () => writeFileSync(join(home, 'profiles', 'default.yaml'), profile(++edition)),
    start() {
      service = startInroad(['start', '--foreground', '--port', '0'], { home, env: x.env });
    },
    stop: () => service.stop(),
    /** Throws until the guardian has a living router. */
    router() {
      const { pid } = service.child;
      const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);
      const found = children.find((child) => readFileSync(`/proc/${child}/cmdline`, 'utf8').includes('router.js'));
      return Number(found ?? expect.fail(`There is no router. ${service.stderr}`));
    },
    connected: () =>
      vi.waitFor(
        async () => {
          const { devices } = (await callApi(home, '/api/status')).answer;
          const names = devices.filter(({ state }) => state === 'connected').map(({ name }) => name);
          expect(names).toEqual(expect.arrayContaining(['box', 'pc', 'console', 'uno']));
        },
        { timeout: 60_000, interval: 50 },
      ),
    /** A press that is made before the board is read, or that a reload cancels, is made again. */
    holdAll: () =>
      eventually(async () => {
        rig.press(0);
        rig.press(-1);
        await eventually(() => expect(rig.on()).toEqual(ALL), 500);
      }),
  };
  return rig;
}
