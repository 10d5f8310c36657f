// `npm run soak:routes`: sends damaged requests to the routes that read what a person made. RUNS says how many to each.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { damaged } from '../support/damage.js';
import { startService } from '../support/service.js';

const text =
  'inputs: { me: { type: virtual, buttons: [a, b] } }\nplayer: { controls: [me.a, me.b] }\nbindings: { me.a: w }\n';
const edits = [{ path: ['bindings', 'me.b'], value: { toggle: 'e' } }];
const REQUESTS = [
  ['POST', '/api/shared', { file: 'theirs.yaml', base64: btoa(text) }],
  ['POST', '/api/shared/adopt', { text, standIns: { 'me.a': 'me.b' } }],
  ['POST', '/api/profiles/*/check', { text }],
  ['POST', '/api/profiles/*/preview', { edits }],
  ['POST', '/api/profiles/*/edit', { edits }],
  ['PUT', '/api/profiles/*', { text, edits }],
  [
    'PUT',
    '/api/games/*',
    { text: 'game: Mine\nactions: { jump: space }\n', edits: [{ path: ['genre'], value: 'puzzle' }] },
  ],
  ['POST', '/api/own-pad', { process: 'game.exe', on: true }],
  ['POST', '/api/phones/*', { action: 'revoke', id: 'phone' }],
  ['POST', '/api/fit', { game: 'no-such-game', force: false }],
  ...['outline', 'card', 'export'].map((part) => ['GET', `/api/profiles/*/${part}`]),
  ['GET', '/api/games/*'],
];

test('a damaged request is answered or refused with a reason, and the same router carries on', async () => {
  const service = await startService({ 'profiles/default.yaml': text, 'profiles/spare.yaml': text });
  const { pid } = await service.status();
  const names = fc.oneof(fc.constant('spare'), fc.constantFrom('__proto__', 'nul', '\0', 'x'.repeat(300)), fc.string());
  for (const [method, path, sound] of REQUESTS) {
    await fc.assert(
      fc.asyncProperty(names, sound ? damaged(sound) : fc.constant(), async (name, body) => {
        const { status, answer } = await service.api(path.replace('*', encodeURIComponent(name)), body, method);
        expect(status, `${method} ${path}: ${answer.error}`).toBeLessThan(500);
        if (status >= 400)
          expect(answer.error, `${method} ${path}`).not.toMatch(/^$|undefined|\[object|is not a function/);
      }),
    );
  }
  expect((await service.status()).pid).toBe(pid);
});
