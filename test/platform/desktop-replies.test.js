// What an X server or a compositor sends, damaged. The sound forms are from the protocols' own documents.
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import fc from 'fast-check';
import { catchError, EMPTY, firstValueFrom, lastValueFrom, toArray } from 'rxjs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { focusOnHyprland } from '../../src/platform/linux/desktop/hyprland.ts';
import { focusOnSway } from '../../src/platform/linux/desktop/sway.ts';
import { focusedProgram } from '../../src/platform/linux/desktop/x-windows.ts';
import { openLayerShell } from '../../src/platform/linux/surface/layer-shell.ts';
import { openXWindows } from '../../src/platform/linux/surface/x11.ts';
import { damaged, damagedBytes } from '../support/damage.js';
import { tempFolder } from '../support/system.js';

const words = (...numbers) => Buffer.from(Uint32Array.from(numbers).buffer);
const PIXEL = { width: 1, height: 1, bytes: new Uint8Array(4) };

async function listen(answer, ...where) {
  const server = createServer({ noDelay: true }, (socket) => answer(socket.on('error', () => {})));
  await once(server.listen(...where), 'listening');
  onTestFinished(() => void server.close());
  return server;
}

const untilLost = (programs) =>
  lastValueFrom(
    programs.pipe(
      catchError(() => EMPTY),
      toArray(),
    ),
  );

function expectNamed(programs) {
  for (const program of programs) expect(program).toEqual({ process: expect.any(String), title: expect.any(String) });
}

function expectDrawable(screens) {
  for (const { width, height, density = 1 } of screens) expect(Math.min(width, height, density)).toBeGreaterThan(0);
}

describe.runIf(process.platform === 'linux')('whatever comes', () => {
  const window = { pid: 2 ** 30, focused: true, name: 'Title', title: 'Title', app_id: 'game', class: 'game' };
  const named = [{ process: 'game', title: 'Title' }];

  test('from Sway, a program has a name and a title', async () => {
    const [path, tree] = [join(tempFolder(), 'sway'), { nodes: [{ floating_nodes: [window] }] }];
    let json;
    await listen(
      (socket) => socket.resume().end(Buffer.concat([Buffer.from('i3-ipc'), words(json.length, 4), json])),
      path,
    );
    const heard = async (sent) => {
      json = Buffer.from(JSON.stringify(sent));
      return (await untilLost(focusOnSway(path))).flat();
    };
    expect(await heard(tree)).toEqual(named);
    await fc.assert(fc.asyncProperty(damaged(tree), async (sent) => expectNamed(await heard(sent))));
  });

  test('from Hyprland, a program has a name and a title', async () => {
    const runtime = tempFolder();
    mkdirSync(join(runtime, 'hypr', 'one'), { recursive: true });
    let json;
    await listen((socket) => socket.resume().end(json), join(runtime, 'hypr', 'one', '.socket.sock'));
    await listen((socket) => socket.resume(), join(runtime, 'hypr', 'one', '.socket2.sock'));
    const heard = (sent) => {
      json = JSON.stringify(sent);
      return firstValueFrom(focusOnHyprland('one', runtime)).catch(() => []);
    };
    expect(await heard(window)).toEqual(named);
    await fc.assert(fc.asyncProperty(damaged(window), async (sent) => expectNamed(await heard(sent))));
  });

  test('from a Wayland compositor, the overlay has screens that it can draw on, or is told of the loss', async () => {
    const event = (object, opcode, ...body) => {
      const bytes = Buffer.concat(body);
      return Buffer.concat([words(object, ((bytes.length + 8) << 16) | opcode), bytes]);
    };
    const text = (name) => Buffer.concat([words(name.length + 1), Buffer.from(name)], 4 + ((name.length + 4) & ~3));
    const globals = [
      'wl_compositor',
      'wl_subcompositor',
      'wl_shm',
      'zwlr_layer_shell_v1',
      'zxdg_output_manager_v1',
      'wl_output',
    ];
    // The client numbers its objects in turn: the registry, a callback, those six, the output's size, a callback.
    const first = [...globals.map((name, i) => event(2, 0, words(i + 1), text(name), words(3))), event(3, 0, words(0))];
    const second = [
      event(9, 3, words(2)),
      event(10, 0, words(0, 0)),
      event(10, 1, words(640, 480)),
      event(11, 0, words(0)),
    ];
    const sound = [first, second].map((events) => Buffer.concat(events));
    const env = { XDG_RUNTIME_DIR: tempFolder(), WAYLAND_DISPLAY: 'wayland' };
    let [answers, isSound] = [];
    await listen(
      (socket) => {
        socket.on('data', () => (answers.length > 1 ? socket.write(answers.shift()) : socket.end(answers.shift())));
        // A damaged answer may leave the client waiting for the rest of it.
        socket.setTimeout(isSound ? 0 : 2, () => socket.destroy());
      },
      join(env.XDG_RUNTIME_DIR, 'wayland'),
    );
    async function screensAfter(sent) {
      [answers, isSound] = [[...sent], sent === sound];
      let lost;
      const gone = new Promise((resolve) => {
        lost = resolve;
      });
      const surface = await Promise.race([openLayerShell(env, { changed() {}, lost }).catch(() => {}), gone]);
      if (surface) await gone;
      return surface?.screens ?? [];
    }
    expect(await screensAfter(sound)).toEqual([
      { left: 0, top: 0, width: 640, height: 480, primary: true, density: 2 },
    ]);
    const sent = fc.oneof(
      fc.tuple(damagedBytes(sound[0]), fc.constant(sound[1])),
      fc.tuple(fc.constant(sound[0]), damagedBytes(sound[1])),
    );
    await fc.assert(fc.asyncProperty(sent, async (each) => expectDrawable(await screensAfter(each))));
  });

  describe('from an X server', () => {
    // One screen, whose root is window 1, with one visual of depth 32.
    const setup = Buffer.concat([words(1 | (11 << 16), 26 << 16), words(0, 0x200000, 0x1fffff, 0, 0, 1, 0, 0)], 112);
    setup.set(words(1), 40);
    setup.set([24, 1, 32, 0, 1, 0, 0, 0, 0, 0, 7, 0, 0, 0, 4], 78);
    const WITH_REPLIES = [14, 15, 16, 20, 23, 43, 98, 130];
    // It serves for every request: extension 130, a window or an atom, a text, and one monitor of 640 by 480.
    const reply = Buffer.concat([
      words(1 | (8 << 8), 6, 130 << 8, 0, 4, 0, 0, 0),
      words(0x656d6167, 1, 0, 640 | (480 << 16), 0, 0),
    ]);

    /** Gives a function that says what the next client will be sent. It is cut off after so many replies. */
    async function serveX() {
      let script;
      const server = await listen(
        (socket) => {
          const { hello, replies, events } = script;
          let [unread, sequence, answered] = [Buffer.alloc(0), -1, 0];
          const nextLength = () => (sequence < 0 ? 12 : 4 * unread.readUInt16LE(2));
          function answer(request) {
            if (++sequence === 0) return socket.write(hello);
            if (!WITH_REPLIES.includes(request[0]) || socket.writableEnded) return;
            const bytes = Buffer.concat([replies[answered++ % replies.length]], reply.length);
            bytes.writeUInt16LE(sequence, 2);
            const isWhole = bytes[0] === 1 && bytes.readUInt32LE(4) === 6;
            if (answered < 30 && isWhole) socket.write(Buffer.concat([bytes, events]));
            else socket.end(bytes);
          }
          socket.on('data', (chunk) => {
            unread = Buffer.concat([unread, chunk]);
            for (; unread.length >= 4 && unread.length >= nextLength(); ) {
              const request = unread.subarray(0, nextLength());
              unread = unread.subarray(request.length);
              answer(request);
            }
          });
          // Damage may leave either side waiting for the other.
          socket.setTimeout(script === sound ? 0 : 2, () => socket.destroy());
        },
        0,
        '127.0.0.1',
      );
      return (next) => {
        script = next;
        return { DISPLAY: `127.0.0.1:${server.address().port - 6000}`, XAUTHORITY: '/absent' };
      };
    }

    const sound = { hello: setup, replies: [reply], events: Buffer.alloc(0) };
    const event = fc.tuple(fc.constantFrom(9, 10, 19, 22, 28, 90), fc.uint8Array({ minLength: 31, maxLength: 31 }));
    const scripts = fc.record({
      hello: fc.oneof({ weight: 3, arbitrary: fc.constant(setup) }, damagedBytes(setup)),
      replies: fc.array(fc.oneof({ weight: 3, arbitrary: fc.constant(reply) }, damagedBytes(reply)), { minLength: 1 }),
      events: fc
        .array(event, { maxLength: 1 })
        .map((all) => Buffer.from(all.flatMap(([kind, rest]) => [kind, ...rest]))),
    });

    test('a program has a name and a title', async () => {
      const envFor = await serveX();
      const heard = async (script) => (await untilLost(focusedProgram(envFor(script)))).flat();
      await fc.assert(fc.asyncProperty(scripts, async (script) => expectNamed(await heard(script))));
    });

    test('the overlay has screens that it can draw on, or is told of the loss', async () => {
      const envFor = await serveX();
      async function screensAfter(script) {
        let isLost = false;
        const events = { changed() {}, lost: () => (isLost = true) };
        const surface = await openXWindows(envFor(script), events).catch(() => undefined);
        surface?.put('menu', { left: 0, top: 0, width: 1, height: 1 }, PIXEL);
        while (surface && !isLost) await surface.flush();
        return surface?.screens ?? [];
      }
      expect(await screensAfter(sound)).toEqual([{ left: 0, top: 0, width: 640, height: 480, primary: true }]);
      await fc.assert(fc.asyncProperty(scripts, async (script) => expectDrawable(await screensAfter(script))));
    });
  });
});
