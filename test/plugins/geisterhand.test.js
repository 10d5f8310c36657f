import fc from 'fast-check';
import { HttpError } from 'inroad';
import { checkContract, openLive } from 'inroad/testing';
import { expect, onTestFinished, test } from 'vitest';
import { geisterhand } from '../../plugins/desktop/geisterhand/driver.ts';
import { chordOf, Fields } from '../../plugins/desktop/geisterhand/fields.ts';
import { ROUTES } from '../../plugins/desktop/geisterhand/routes.ts';
import { geisterhandAt, withoutDesktop } from '../support/desktop-plugin.js';
import { eventually, freePort } from '../support/system.js';

withoutDesktop();

async function open(options) {
  const port = await freePort();
  const bench = openLive(geisterhand, { port, tap_time: 1, timeout: 20_000, ...options });
  onTestFinished(bench.close);
  await eventually(() => expect(bench.health().state).toBe('connected'));
  const sent = () => bench.take().map(({ control, down, text }) => text ?? `${control} ${down ? 'down' : 'up'}`);
  return { ...bench, port, sent, api: geisterhandAt(port) };
}

test('keeps the contract, is forwarded and private, and needs consent', () => {
  expect(checkContract(geisterhand)).toEqual([]);
  expect(geisterhand).toMatchObject({ forwards: true, private: 'typing' });
  expect(geisterhand.consent({})).toEqual([expect.stringMatching(/port 7676, with no password/)]);
});

test('keys and text become input events, and are answered once they have been played', async () => {
  const { api, sent } = await open();
  expect(await api('/key', { key: 'S', modifiers: ['cmd', 'fn', 'Shift'] })).toEqual({
    status: 200,
    body: { success: true, key: 'S', modifiers: ['cmd', 'fn', 'Shift'] },
  });
  expect(sent()).toEqual(['win down', 'shift down', 's down', 's up', 'shift up', 'win up']);
  const typed = await api('/type', { text: 'Grüße 🎮', app_name: null, pid: null });
  expect(typed.body).toEqual({ success: true, characters_typed: 8, method: 'sendInput' });
  expect(sent()).toEqual(['Grüße 🎮']);
  expect((await api('/wait', { seconds: 0.01 })).body).toEqual({ success: true, waited_seconds: 0.01 });
});

test('every documented key has its meaning', () => {
  const same =
    'a z 0 9 f1 f20 enter tab space esc capslock up down left right home end pageup pagedown minus leftbracket rightbracket backslash semicolon quote comma period slash insert printscreen scrolllock numlock pause';
  const renamed = {
    ...{ return: 'enter', delete: 'backspace', forwarddelete: 'delete', escape: 'esc', equal: 'equals' },
    ...{ uparrow: 'up', downarrow: 'down', leftarrow: 'left', rightarrow: 'right', grave: 'backquote' },
    ...{ numpad0: 'kp0', numpad9: 'kp9' },
  };
  for (const [name, key] of [...same.split(' ').map((name) => [name, name]), ...Object.entries(renamed)]) {
    expect(chordOf(name.toUpperCase(), [])).toEqual([key]);
  }
  expect(chordOf('shift', ['command', 'win', 'control', 'option', 'shift'])).toEqual(['win', 'ctrl', 'alt', 'shift']);
});

test('a bad request is answered 400, presses nothing and is not quoted back', async () => {
  const { api, sent } = await open();
  for (const [path, body] of [
    ['/type', '{"text": "hunter2'],
    ['/type', ''],
    ['/type', ['hunter2']],
    ['/type', { text: 5 }],
    ['/type', { text: 'hunter2'.repeat(8000) }],
    ['/key', { key: 'hunter2' }],
    ['/key', { key: 'a', modifiers: ['ctrl', 'hyper'] }],
    ['/key', { key: 'a', modifiers: 'ctrl' }],
    ['/click', { x: 1 }],
    ['/click', { x: 1, y: 1, button: 'fourth' }],
    ['/scroll', { x: 1, y: 1, delta_y: 1e9 }],
    ['/wait', { seconds: -1 }],
    ['/menu/trigger', { path: [] }],
    ['/accessibility/action', { action: 'setValue' }],
    ['/accessibility/action', { path: [-1] }],
    ['/screenshot?format=gif'],
    ['/accessibility/tree?pid=notepad'],
  ]) {
    expect(await api(path, body), path).toEqual({
      status: 400,
      body: { error: 'invalid_request', detail: expect.not.stringContaining('hunter2') },
    });
  }
  expect(await api('/tpye', {})).toMatchObject({ status: 404, body: { detail: expect.stringContaining('/type?') } });
  expect((await api('/key?key=a')).status).toBe(405);
  expect(sent()).toEqual([]);
});

test('no body makes a route fail in any other way', () => {
  const names = 'x y text key modifiers path action value pid app_name seconds format button max_depth __proto__';
  const bodies = fc.oneof(fc.jsonValue(), fc.dictionary(fc.constantFrom(...names.split(' ')), fc.jsonValue()));
  fc.assert(
    fc.property(bodies, (body) => {
      for (const route of ROUTES.values()) {
        let planned;
        try {
          planned = route.plan(new Fields(body));
        } catch (error) {
          planned = error;
        }
        expect(planned instanceof HttpError || typeof planned === 'function').toBe(true);
      }
    }),
  );
});

test.each([{ origin: 'https://example.com' }, { origin: 'null' }, { host: 'rebound.example.com' }])(
  'a request with %o is refused',
  async (headers) => {
    const { api, sent } = await open();
    expect((await api('/type', { text: 'x' }, { headers })).status).toBe(403);
    expect((await api('/screenshot', undefined, { headers })).status).toBe(403);
    expect(sent()).toEqual([]);
  },
);

test('a client that hangs up, and a cancel, each let go of the keys', async () => {
  const { api, sent, events, device } = await open({ tap_time: 600_000 });
  const client = new AbortController();
  const first = api('/key', { key: 'a', modifiers: ['ctrl'] }, { signal: client.signal }).catch(() => {});
  await eventually(() => expect(events.at(-1)).toMatchObject({ control: 'a', down: true }));
  client.abort();
  await first;
  const second = api('/key', { key: 'b' });
  await eventually(() => expect(events.at(-1)).toMatchObject({ control: 'b', down: true }));
  const waiting = api('/type', { text: 'never' });
  await api('/wait', { seconds: 0.05 });
  device.cancel();
  for (const reply of [await second, await waiting])
    expect(reply).toMatchObject({ status: 500, body: { error: 'internal_error' } });
  await eventually(() => expect(events.at(-1)).toMatchObject({ control: 'b', down: false }));
  expect(sent()).toEqual(['ctrl down', 'a down', 'a up', 'ctrl up', 'b down', 'b up']);
});

test('during a pause only a plain key gets through', async () => {
  const { api, sent, paused } = await open();
  paused.next(true);
  for (const [path, body] of [
    ['/type', { text: 'x' }],
    ['/key', { key: 'a', app_name: 'game' }],
    ['/menu/trigger', { path: ['File'] }],
    ['/accessibility/action', {}],
  ]) {
    expect((await api(path, body)).body.detail).toContain('paused');
  }
  await api('/key', { key: 'f12' });
  expect(sent()).toEqual(['f12 down', 'f12 up']);
});

test.runIf(process.platform === 'linux')(
  'with no desktop, status says so and a named program gets no keys',
  async () => {
    const { api, sent } = await open();
    expect((await api('/status')).body).toMatchObject({
      permissions: { accessibility: false, screen_recording: false },
      running_applications: [],
    });
    expect(await api('/type', { text: 'x', app_name: 'game' })).toMatchObject({
      status: 500,
      body: { error: 'internal_error' },
    });
    expect(sent()).toEqual([]);
  },
);

test('a port that is taken is reported, and used once it is free', async () => {
  const first = await open();
  const second = openLive(geisterhand, { port: first.port });
  onTestFinished(second.close);
  await eventually(() => expect(second.health().message).toContain(`using port ${first.port}`));
  first.close();
  await eventually(() => expect(second.health().state).toBe('connected'));
});
