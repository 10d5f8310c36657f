import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { askHttp, builtInLayout, KeyQueue, Typist } from 'inroad';
import { checkContract, VirtualScheduler } from 'inroad/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Refusal } from '../../plugins/relaykeys-rpc/actions.ts';
import { Daemon } from '../../plugins/relaykeys-rpc/daemon.ts';
import { relayKeysRpc } from '../../plugins/relaykeys-rpc/index.ts';
import { eventFault } from '../../src/drivers/faults.ts';
import { arrives, openListener, taken } from './support.js';

async function open(options, files) {
  const bench = await openListener(relayKeysRpc, options, files);
  async function post(body, headers, signal) {
    const question = { path: '/', body: typeof body === 'string' ? body : JSON.stringify(body), headers, signal };
    const { status, text } = await askHttp({ host: '127.0.0.1', port: bench.port }, question);
    return { status, reply: text && JSON.parse(text) };
  }
  const call = async (method, ...args) => (await post({ jsonrpc: '2.0', id: 1, method, params: [args] })).reply.result;
  return { ...bench, post, call };
}

test('keeps the contract', () => {
  expect(checkContract(relayKeysRpc)).toEqual([]);
});

test('a key stays down between connections, until its release', async () => {
  const { post, call, ...bench } = await open();
  const { reply } = await post('{"jsonrpc":"2.0","id":1,"method":"keyevent","params":[["SLASH",["LSHIFT"],true]]}');
  expect(reply).toEqual({ jsonrpc: '2.0', id: 1, result: 'SUCCESS' });
  expect(taken(bench)).toBe('+shift +slash');
  await call('keyevent', 'NO_SUCH_KEY', ['LSHIFT'], false);
  await call('ble_cmd', 'keyboard_release');
  expect(taken(bench)).toBe('-shift -slash');
});

test.each([
  [['mousemove', 300, '-5'], 'SUCCESS', 'move(300,-5)'],
  [['mousemove', 9999, 0, -2, 1], 'SUCCESS', 'move(2500,0) mouse_wheel_down mouse_wheel_down mouse_wheel_right'],
  [['mousebutton', 'r', 'doubleclick'], 'SUCCESS', '+mouse_right -mouse_right +mouse_right -mouse_right'],
  [
    [
      'actions',
      [
        ['keyevent', 'A', [], true],
        ['mousemove', 5, 0],
      ],
    ],
    'SUCCESS, SUCCESS',
    '+a move(5,0)',
  ],
  [
    [
      'actions',
      [
        ['mousebutton', 'L', null],
        ['mousebutton', 0],
      ],
    ],
    'SUCCESS, SUCCESS',
    '+mouse_left -mouse_left',
  ],
  [['actions', [['keyevent', 'A', [], true], ['exit']]], 'UNEXPECTED_INPUT', ''],
  [['keyevent', 'NO_SUCH_KEY', ['LCTRL'], true], 'FAIL', ''],
  [['mousemove', 'far', 0], 'UNEXPECTED_INPUT', ''],
  [['ble_cmd', 'devlist'], ['1:Inroad'], ''],
  [['daemon', 'dongle_status'], 'Connected', ''],
  [['exit'], 'SUCCESS', ''],
])('answers %j', async (request, result, events) => {
  const bench = await open();
  expect(await bench.call(...request)).toEqual(result);
  expect(taken(bench)).toBe(events);
});

test('switching hosts is a pulse once the profile binds it', async () => {
  const bench = await open({ hosts: ['my_ipad'] });
  expect(await bench.call('ble_cmd', 'switch=My iPad')).toBe('FAIL');
  expect(bench.warnings).toEqual([expect.stringContaining('ble_switch')]);
  bench.bound.next(new Map([['ble_switch_my_ipad', 'layer.tablet']]));
  expect(await bench.call('ble_cmd', 'switch=My iPad')).toBe('SUCCESS');
  expect(taken(bench)).toBe('ble_switch_my_ipad');
});

test('keeps to JSON-RPC for errors, batches and notifications', async () => {
  const { post } = await open();
  const status = { jsonrpc: '2.0', method: 'daemon', params: [['get_mode']] };
  for (const [body, code] of [
    ['{', -32700],
    [[], -32600],
    [{ id: 1, method: 'x' }, -32601],
    [{ ...status, id: 1, params: {} }, -32602],
  ]) {
    expect((await post(body)).reply.error.code).toBe(code);
  }
  expect((await post([status, { ...status, id: 'b' }])).reply).toEqual([
    { jsonrpc: '2.0', id: 'b', result: 'Hardware serial' },
  ]);
  expect((await post(status)).status).toBe(204);
});

test('refuses a wrong login and web pages', async () => {
  const bench = await open({ username: 'Aladdin', password: 'open sesame' });
  const request = { jsonrpc: '2.0', id: 1, method: 'keyevent', params: [['A', null, true]] };
  const authorization = 'Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==';
  expect(await bench.post(request)).toMatchObject({
    status: 403,
    reply: { error: { code: 403, message: 'Invalid username or password!' } },
  });
  expect((await bench.post(request, { authorization, origin: 'https://example.com' })).status).toBe(403);
  expect(taken(bench)).toBe('');
  await bench.post(request, { authorization });
  await bench.command('send', 'keyevent:A,0');
  expect(taken(bench)).toBe('+a -a');
  expect(relayKeysRpc.check({ host: '0.0.0.0' })).toMatchObject([{ option: 'host' }]);
});

test.each([
  [['keypress:C,LCTRL'], '+ctrl +c -c -ctrl'],
  [['mousemove:300,-5', 'delay:1.5', 'mousebutton:L,click'], 'move(300,-5) +mouse_left -mouse_left'],
  [
    ['type:a:é\\t\\\\n\\q'],
    '+a -a +shift +semicolon -semicolon -shift "é" +tab -tab +backslash -backslash +n -n +backslash -backslash +q -q',
  ],
  [['--delay', '1', 'keyevent:LMETA,1', 'keypress:D', 'keyevent:LMETA,0'], '+win +d -d -win'],
  [['type:b', '-f', 'notes.txt'], '+win +h -h -win "é" +space -space +b -b'],
])('the command line runs %j', async (args, events) => {
  const macro = Buffer.from('\uFEFFkeypress:H, LMETA \r\n\r\n# a note\r\ntype:é \r\n', 'utf16le');
  const bench = await open({}, { 'macros/notes.txt': macro });
  expect(await bench.command('send', ...args)).toEqual([]);
  expect(taken(bench)).toBe(events);
});

test('the command line prints answers, and runs none of a macro that has a bad line', async () => {
  const bench = await open({}, { 'bad.txt': 'keyevent:W,1\n\nkeypres:A\n', 'macros/empty.txt': '\n' });
  expect(await bench.command('send', 'ble_cmd:devname', 'daemon:dongle_status')).toEqual(['Inroad', 'Connected']);
  await expect(bench.command('send', '-f', join(bench.home, 'bad.txt'))).rejects.toThrow(
    /bad\.txt:3: keypres:A\n.*Did you mean keypress\?/,
  );
  await expect(bench.command('send', '-f', 'empty.txt')).rejects.toThrow('has no commands');
  await expect(bench.command('send', '-f', 'absent.txt')).rejects.toThrow('There is no file');
  expect(taken(bench)).toBe('');
  bench.close();
  await expect(bench.command('send', 'type:a')).rejects.toThrow('Start Inroad with this profile');
});

test.runIf(process.platform === 'linux')('paste types the clipboard as it is, or says what to install', async () => {
  const bench = await open({ type_as: 'text' });
  vi.stubEnv('PATH', bench.home);
  onTestFinished(() => void vi.unstubAllEnvs());
  await expect(bench.command('send', 'paste')).rejects.toThrow('install wl-clipboard');
  writeFileSync(join(bench.home, 'xclip'), "#!/bin/sh\nprintf %s 'C:\\new'", { mode: 0o755 });
  await bench.command('send', 'paste');
  expect(bench.take()).toEqual([{ kind: 'text', control: 'text', text: 'C:\\new' }]);
});

test.each(['cancelling', 'keyboard_release', 'hanging up'])('%s stops a macro and lets go', async (way) => {
  const bench = await open();
  const client = new AbortController();
  const params = [[['keyevent:W,1', 'delay:500000', 'type:a']]];
  const running = bench.post({ jsonrpc: '2.0', id: 1, method: 'run', params }, {}, client.signal).catch(() => {});
  await arrives(bench, '+w');
  if (way === 'cancelling') bench.device.cancel();
  else if (way === 'hanging up') client.abort();
  else await bench.call('ble_cmd', way);
  await running;
  await arrives(bench, '-w');
});

test('any arguments are either refused or give valid events', () => {
  const word = fc.constantFrom(
    'A',
    'LSHIFT',
    'l',
    'click',
    '0',
    '5',
    'keyevent',
    'mousemove',
    'delay:1',
    'keypress:,',
    true,
    null,
  );
  const value = fc.oneof(word, word, fc.jsonValue(), fc.array(fc.oneof(word, fc.array(word))));
  const method = fc.constantFrom('keyevent', 'mousemove', 'mousebutton', 'ble_cmd', 'daemon', 'actions', 'run');
  const typist = new Typist(builtInLayout('us'));
  const controls = relayKeysRpc.controls({});
  fc.assert(
    fc.property(method, fc.array(value, { maxLength: 4 }), (name, args) => {
      const time = new VirtualScheduler();
      const queue = new KeyQueue(time);
      const faults = [];
      queue.events.subscribe((event) => faults.push(eventFault(event, controls)));
      const daemon = new Daemon({ queue, typist }, () => false);
      try {
        daemon.sender.send(daemon.plan(name, args).steps);
      } catch (error) {
        expect(error).toBeInstanceOf(Refusal);
      }
      time.advance(100_000);
      expect(faults.filter(Boolean)).toEqual([]);
    }),
    { numRuns: 1000 },
  );
});

test('a batch that is refused still lets go of what it releases', async () => {
  const bench = await open();
  await bench.call('keyevent', 'W', [], true);
  const batch = [
    ['keyevent', 'CUT', [], true],
    ['keyevent', 'E', [], true],
    ['keyevent', 'W', [], false],
  ];
  expect(await bench.call('actions', batch)).toBe('FAIL');
  await arrives(bench, '+w -w');
});
