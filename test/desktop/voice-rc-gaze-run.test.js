// Each driver through `inroad run`: fed a stream cut at random places, unplugged while a key is held, and brought back.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { hex } from 'inroad/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import { fakePrograms, isRunning, STUBBORN } from '../support/programs.js';
import { hasPty, openPty } from '../support/pty.js';
import { runProfile, startInroad } from '../support/router.js';
import { cut, pieceSizes } from '../support/streams.js';
import { eventually, sampleData, sleep, tempFolder } from '../support/system.js';
import { fakeEasyVr, fakeElechouse } from '../support/voice-modules.js';

const [SIZES] = fc.sample(
  pieceSizes.filter(({ length }) => length > 5),
  1,
);

/** Sends the pieces over and over, one each turn of a timer, until the test ends. */
function stream(pieces, write) {
  let next = 0;
  const timer = setInterval(() => write(pieces[next++ % pieces.length]), 2);
  onTestFinished(() => clearInterval(timer));
}

const traces = (router, ...lines) => eventually(() => expect(router.trace(), router.stderr).toEqual(lines));

/** `press` makes the device hold w, if it does not by itself. */
async function unplugAndReturn(router, device, press = () => {}) {
  await router.until('it');
  await press();
  await traces(router, 'key.w down');
  await device.unplug();
  await traces(router, 'key.w down', 'key.w up');
  await device.plugIn();
  await router.until('it');
  await press();
  await traces(router, 'key.w down', 'key.w up', 'key.w down');
}

/** A server on a port of its own choosing, which it takes again after `unplug()`. */
async function openServer(serve) {
  const sockets = new Set();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket.on('error', () => {}));
    serve(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  const unplug = () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(unplug);
  return { port, unplug, plugIn: () => once(server.listen(port, '127.0.0.1'), 'listening') };
}

describe.runIf(hasPty)('over a pty', () => {
  const published = (context, protocol) => {
    const frames = JSON.parse(readFileSync(sampleData(context, 'rc/frames.json')));
    return frames.filter((frame) => frame.protocol === protocol).map((frame) => hex(frame.hex));
  };
  const futaba = (context) => {
    const text = readFileSync(sampleData(context, 'rc/sbus2-r7008sb-bursts.txt'), 'utf8');
    return [hex(text.replace(/^\S+/gm, ''))];
  };

  test.for([
    ['sbus2', 'ch3 > 0.5', futaba],
    ['crsf', 'ch1 < -0.5', published],
    ['ibus', 'ch3 < -0.2', published],
    ['sumd', 'ch8 < -0.5', (...args) => published(...args).slice(0, 3)],
    ['pwm', 'ch1 > 0.4', () => [Buffer.from('1739,1475\r\n')]],
  ])('rc with %s', async ([protocol, control, framesOf], context) => {
    const frames = Buffer.concat(framesOf(context, protocol));
    const pty = openPty();
    // Until the router reads, the pty fills and refuses more, as a real line would drop it.
    stream(cut(Buffer.concat(Array(8).fill(frames)), SIZES), (piece) => {
      try {
        pty.write(piece);
      } catch (error) {
        if (error.code !== 'EAGAIN') throw error;
      }
    });
    const router = runProfile(`inputs: { it: { type: rc, protocol: ${protocol}, port: ${pty.path}, timeout: 5s } }
bindings: { it.${control}: w }`);
    await unplugAndReturn(router, pty);
  });

  function plugModule(fake, model) {
    const pty = openPty();
    let queue = Promise.resolve();
    const module = fake((bytes) => {
      for (const piece of cut(
        bytes,
        SIZES.map((size) => 1 + (size % 5)),
      )) {
        queue = queue.then(() => sleep(1)).then(() => pty.write(piece));
      }
    }, model);
    pty.onData = module.receive;
    return { pty, module };
  }

  test.each([
    ['elechouse', fakeElechouse, { trained: [0, 1] }, (module) => module.loaded.includes(1)],
    ['easyvr', fakeEasyVr, { groups: { 1: 2 } }, (module) => module.listening === 'd1'],
  ])('%s', async (type, fake, model, listens) => {
    const { pty, module } = plugModule(fake, model);
    const router = runProfile(`inputs: { it: { type: ${type}, port: ${pty.path}, words: [jump, walk] } }
bindings: { it.walk: { toggle: w } }`);
    const unplug = () => {
      pty.unplug();
      module.powerCycle();
    };
    await unplugAndReturn(router, { unplug, plugIn: pty.plugIn }, async () => {
      await eventually(() => expect(listens(module)).toBe(true));
      module.say(1);
    });
  });

  test('a spoken word changes the layer, and the Elechouse its words', async () => {
    const { pty, module } = plugModule(fakeElechouse, { trained: [0, 1, 2] });
    const router = runProfile(`inputs: { it: { type: elechouse, port: ${pty.path}, words: [menu, jump, save] } }
bindings: { it.menu: { toggle: layer.menu }, it.jump: space }
layers: { menu: { it.jump: none, it.save: f5 } }`);
    await router.until('it');
    await eventually(() => expect(module.loaded).toEqual([0, 1]));
    module.say(0);
    await eventually(() => expect(module.loaded).toEqual([0, 2]));
    module.say(2);
    await traces(router, 'key.f5 down', 'key.f5 up');
  });

  test.each(['device', 'calibrate'])('inroad %s trains a word', async (name) => {
    const { pty, module } = plugModule(fakeElechouse);
    const profile = `inputs: { it: { type: elechouse, port: ${pty.path}, words: [walk] } }`;
    const file = join(tempFolder({ 'p.yaml': profile }), 'p.yaml');
    const training = startInroad([name, file, 'it', ...(name === 'device' ? ['train', 'walk'] : [])]);
    expect(await once(training.child, 'close'), training.stderr).toEqual([0, null]);
    expect([training.stdout.includes('walk: Speak again'), [...module.trained]]).toEqual([true, [0]]);
  });
});

const gazeProfile = (type, port) => `inputs: { it: { type: ${type}, port: ${port}, timeout: 5s } }
controls: { it.point: { regions: { screen: [0, 0, 1, 1] } } }
bindings: { it.point.screen: w }`;

test('gazepoint', async (context) => {
  const capture = readFileSync(sampleData(context, 'gaze/gazepoint-stream.txt'));
  const server = await openServer((socket) =>
    socket.once('data', () =>
      stream(
        cut(
          capture,
          SIZES.map((size) => size * 5),
        ),
        (piece) => socket.write(piece),
      ),
    ),
  );
  await unplugAndReturn(runProfile(gazeProfile('gazepoint', server.port)), server);
});

test('eyetribe', async () => {
  const values = [{ screenresw: 1920, screenresh: 1080 }, { frame: { state: 7, avg: { x: 960, y: 540 } } }];
  const replies = values.map((each) => `${JSON.stringify({ category: 'tracker', statuscode: 200, values: each })}\n`);
  const server = await openServer((socket) =>
    socket.once('data', () => stream(cut(Buffer.from(replies.join('')), SIZES), (piece) => socket.write(piece))),
  );
  await unplugAndReturn(runProfile(gazeProfile('eyetribe', server.port)), server);
});

test('opentrack', async () => {
  const probe = createSocket('udp4');
  await once(probe.bind(0, '127.0.0.1'), 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  const router =
    runProfile(`inputs: { it: { type: opentrack, port: ${port}, frozen: never, timeout: 1s, sticks: { head: [yaw, pitch] } } }
bindings: { it.head: wasd }`);
  // Nothing is sent until the router says that the port is its own.
  await router.until('it', 'missing');
  const sender = createSocket('udp4');
  onTestFinished(() => sender.close());
  let on = true;
  const lookingUp = Buffer.from(Float64Array.of(0, 0, 0, 0, 25, 0).buffer);
  stream([lookingUp, lookingUp.subarray(8)], (datagram) => on && sender.send(datagram, port, '127.0.0.1'));
  const turn = (state) => () => {
    on = state;
  };
  await unplugAndReturn(router, { unplug: turn(false), plugIn: turn(true) });
});

test('a command that dies lets go and returns, and nothing of it outlives a killed router', async () => {
  const script = `if (!process.argv[2]) {
    require('fs').writeFileSync('router', String(process.ppid));
    process.stdout.write('my secret\\nsw d');
    setTimeout(() => console.log('own'), 20);
  }${STUBBORN}`;
  const router = runProfile(
    `inputs: { it: { type: command, run: ['${process.execPath}', hear.cjs], buttons: [sw] } }
bindings: { it.sw: w }`,
    { allow: true, files: { 'hear.cjs': script } },
  );
  const read = (name) => JSON.parse(readFileSync(join(dirname(router.file), name), 'utf8'));
  const pids = () => read('pids');
  const first = await eventually(pids);
  await traces(router, 'key.w down');
  process.kill(first[0], 'SIGKILL');
  await traces(router, 'key.w down', 'key.w up', 'key.w down');
  await eventually(() => expect(pids()).not.toEqual(first));
  const started = [...first, ...pids()];
  process.kill(read('router'), 'SIGKILL');
  await eventually(() => expect(started.filter(isRunning)).toEqual([]));
  expect(router.stdout + router.stderr).not.toContain('secret');
});

test('speech and sound follow the state of the router', async () => {
  const { folder, log } = fakePrograms({ 'spd-say': 'cat >> "$LOG"', aplay: 'basename "$1" >> "$LOG"' });
  runProfile(
    `inputs: { it: { type: virtual } }
outputs:
  voice: { type: speech, phrases: { ready: { on: All set, off: Gone } } }
  tones: { type: sound, sounds: { ready: ping.wav } }
feedback: { voice.ready: it.connected, tones.ready: it.connected }`,
    { live: true, env: { PATH: folder }, files: { 'ping.wav': 'RIFF....WAVE' } },
  );
  await eventually(() => expect(log().sort()).toEqual([' All set', 'ping.wav']));
});

test('a scan speaks its labels with no output declared', async () => {
  const { folder, log } = fakePrograms({ 'spd-say': 'cat >> "$LOG"' });
  const pty = openPty();
  const router = runProfile(
    `inputs: { it: { type: serial-buttons, port: ${pty.path}, buttons: [sw], timeout: never } }
scans: { menu: { speak: true, every: 300ms, loops: 50, items: [{ label: Jump, do: space }, { label: Duck, do: s }] } }
bindings: { it.sw: scan.menu.select }`,
    { live: true, env: { PATH: folder } },
  );
  await router.until('it');
  pty.write('K:0\nK:1\n');
  await eventually(() => expect(log().join('')).toContain(' Jump Duck Jump'));
});
