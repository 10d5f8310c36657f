import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { cli, root, tempFolder } from '../support/system.js';
import { startWine, windowsPath } from '../support/wine.js';
import { build, preloading, source, startDriver } from './stand-ins.js';

const bytes = (...requests) => requests.map((request) => request.toLowerCase().replace(/(?<!^\w{6}) /g, ''));

let wine;
beforeAll(async () => {
  wine = await startWine();
});
afterAll(() => wine?.stop());

async function run(name, env, ...args) {
  const script = join(root, 'test', 'windows', 'gamepad.script.js');
  const output = await wine.script(script, { args: [name, windowsPath(tempFolder()), ...args], env }).output();
  return JSON.parse(output.trim().split('\n').at(-1));
}

test("with Wine's own XInput and no drivers, each says what it is waiting for", async () => {
  const { messages, findings } = await run('bare');
  expect(messages).toEqual([
    expect.stringMatching(/^Waiting for a gamepad/),
    expect.stringMatching(/Install ViGEmBus/),
  ]);
  expect(findings).toMatchObject([
    { status: 'ok', message: expect.stringContaining('Guide') },
    { status: 'note', fix: expect.stringContaining('Install HidHide') },
    { status: 'note', fix: expect.stringContaining('Install ViGEmBus') },
  ]);
});

describe('with stand-ins for the drivers', () => {
  beforeAll(() => startDriver(wine, 'pad-drivers'));

  function standIn(name, ...args) {
    const flags = ['-x', 'none', source('pad-libraries.def')];
    const libraries = ['xinput1_4', 'cfgmgr32'].map((library) => build('pad-libraries.c', library, flags));
    return run(name, preloading(wine, libraries), ...args);
  }

  test('two virtual pads are plugged in, worked, rumbled and unplugged', async () => {
    const { requests, rumbles, closing, stillWaiting } = await standIn('output');
    expect(requests).toEqual(
      bytes(
        '2AA00C 08000000 01000000',
        '2AA004 10000000 01000000 00000000 5E04 8E02',
        '2AA010 08000000 01000000',
        '2AA808 14000000 01000000 0000 0000 0100 0000 0000 0000',
        '2AA808 14000000 01000000 0000 0000 0000 0000 0000 0000',
        '2AE804 0C000000 01000000 00000000',
        '2AA00C 08000000 01000000',
        '2AA004 10000000 01000000 02000000 4C05 C405',
        '2AA004 10000000 02000000 02000000 4C05 C405',
        '2AA010 08000000 02000000',
        '2AA80C 14000000 02000000 80808080 0800 00 0000 000000',
        '2AA810 10000000 02000000 00000000 00000000',
        '2AA808 14000000 01000000 0110 00FF 0080 FF7F 0000 0000',
        '2AA80C 14000000 02000000 80808080 2800 00 0000 000000',
      ),
    );
    expect(rumbles.map(Object.values)).toEqual([
      [1, 64 / 255],
      [0, 1],
      [0, 0],
    ]);
    expect(closing).toEqual(bytes('2AA008 08000000 01000000', '2AA008 08000000 02000000'));
    expect(stillWaiting).toBe(false);
  });

  test('a pad that is abandoned or never gets ready is unplugged, and a dropped report is sent again', async () => {
    const { abandoned, retried, resent, failure } = await standIn('errors');
    expect(abandoned).toEqual(bytes('2AA010 08000000 01000000', '2AA008 08000000 01000000'));
    expect(retried.join(' ')).toBe('2aa00c 2aa004 2aa010 2aa008 2aa00c 2aa004 2aa010 2aa808 2aa808 2ae804');
    expect(failure.message).toContain('Windows error 483');
    expect(resent).toEqual(bytes(...Array(3).fill('2AA808 14000000 01000000 0020 0000 0000 0000 0000 0000')));
  });

  test('a real pad is read, Guide included, and rumbled; our own is passed over', async () => {
    const { events, motors, own, found } = await standIn('input');
    expect(events).toEqual([
      { kind: 'axes', values: { lt: 1, left_y: -1 } },
      ...['guide', 'a'].map((control) => ({ kind: 'button', control, down: true })),
    ]);
    expect([motors, own]).toEqual([['ffff0000', '00000000'], '008000000000000000000000']);
    expect(found.map(({ options }) => options.name)).toEqual(['Xbox controller', 'Xbox Adaptive Controller']);
  });

  const NOTHING_HIDDEN = { devices: [], programs: [], active: false };

  test('HidHide hides the real pad and not the virtual one, until the input closes', async () => {
    const devices = [
      'HID\\VID_045E&PID_028E&IG_00\\3&1',
      'USB\\VID_045E&PID_028E&IG_00\\2&1',
      'USB\\VID_045E&PID_028E\\1A2B',
    ];
    const programs = [expect.stringMatching(/^\\Device\\.*\\node\.exe$/)];
    expect(await standIn('hiding')).toEqual({
      hidden: { devices, programs, active: true },
      after: NOTHING_HIDDEN,
      warnings: [],
    });
  });

  test("a long list of HidHide's is read", async () => {
    expect(await standIn('longList')).toBe(100);
  });

  test('the router remaps a hidden pad and passes rumble back; when it is killed, the guardian undoes both', async () => {
    const profile =
      'inputs:\n  pad: { type: gamepad, forward: true, exclusive: true }\nbindings:\n  pad.a: gamepad.y\n';
    const file = join(tempFolder({ 'profile.yaml': profile }), 'profile.yaml');
    const { report, motors, after } = await standIn('router', windowsPath(cli), windowsPath(file));
    expect([report.slice(0, 4), motors, after]).toEqual(['00a0', 'ffff0000', NOTHING_HIDDEN]);
  });
});
