import { Type } from '@sinclair/typebox';
import { HttpError } from '../../drivers/transports/http.js';
import { messageOf } from '../../signals/health.js';
import { UserError } from '../../text/text.js';
import { describeDrivers, describeProfile } from '../describe.js';
import { observe } from '../observe.js';
import type { Service } from '../service.js';
import { statusOf } from '../status.js';
import { get, type Route, send } from './route.js';

const Nothing = Type.Object({});
export const Edits = Type.Array(
  Type.Object({ path: Type.Array(Type.String(), { minItems: 1, maxItems: 4 }), value: Type.Unknown() }),
  { maxItems: 200 },
);

export function requireFolder({ options }: Service): void {
  if ('file' in options.source)
    throw new UserError('"inroad run" has one profile. Use "inroad start" to have several.');
}

/** Reading and changing the set-up, as the dashboard does. */
export const SETUP_ROUTES: readonly Route[] = [
  get('/api/layout', ({ service }) => describeProfile(service.router.profile)),
  get('/api/drivers', ({ service }) => describeDrivers(service.options.catalogue.drivers)),
  get('/api/devices', ({ service }) => service.scout.devices()),
  get('/api/programs', ({ service }) => service.scout.programs()),
  send('POST', '/api/doctor', Nothing, async ({ service }) => ({ findings: await service.scout.prove() })),
  send('POST', '/api/report', Nothing, async ({ service }) => ({
    text: await service.scout.report(statusOf(service)),
  })),
  get('/api/profiles/*', ({ editor, name }) => editor.open(name)),
  send(
    'PUT',
    '/api/profiles/*',
    Type.Object({ text: Type.String(), revision: Type.Optional(Type.String()), edits: Type.Optional(Edits) }),
    async ({ editor, name, body }) => {
      const text = body.edits ? await editor.edited(body.text, body.edits) : body.text;
      return body.revision === undefined ? editor.create(name, text) : editor.save(name, text, body.revision);
    },
  ),
  send('POST', '/api/profiles/*/check', Type.Object({ text: Type.String() }), async ({ editor, name, body }) => ({
    problems: await editor.check(name, body.text),
  })),
  send('POST', '/api/profiles/*/edit', Type.Object({ edits: Edits }), ({ editor, name, body }) =>
    editor.edit(name, body.edits),
  ),
  send('POST', '/api/profiles/*/undo', Nothing, ({ editor, name }) => editor.undo(name)),
  send(
    'POST',
    '/api/own-pad',
    Type.Object({ process: Type.String({ minLength: 1, maxLength: 260 }), on: Type.Boolean() }),
    async ({ service, body }) => {
      requireFolder(service);
      return { message: await service.padToGame.set(body.process, body.on) };
    },
  ),
  get('/api/games', ({ service }) => service.offers.games()),
  send(
    'POST',
    '/api/fit',
    Type.Object({ game: Type.String(), force: Type.Optional(Type.Boolean()) }),
    ({ service, body }) => {
      requireFolder(service);
      return service.offers.fit(body.game, body.force);
    },
  ),
  send('POST', '/api/decline', Nothing, ({ service }) => service.offers.decline()),
  get('/api/card', async ({ service }) => {
    const profile = service.running.active?.profile;
    return { card: profile?.hasPlayer ? await service.scout.card(profile) : null };
  }),
  send('POST', '/api/trial', Type.Object({ keep: Type.Boolean() }), ({ service, body }) =>
    service.trials.end(body.keep),
  ),
  send('POST', '/api/allow', Type.Object({ wishes: Type.Array(Type.String()) }), async ({ service, body }) => {
    const { profile, consent } = service.router;
    if (!profile || consent.pending(profile).some((wish) => !body.wishes.includes(wish))) {
      throw new HttpError(409, 'The profile now asks for something else. Read what it wants again.');
    }
    await consent.set(profile, true);
    service.reconsider();
  }),
  send(
    'POST',
    '/api/calibrate',
    Type.Object({
      rest: Type.Number({ minimum: 500, maximum: 60_000 }),
      move: Type.Number({ minimum: 500, maximum: 300_000 }),
    }),
    async ({ service, body, signal }) => {
      const profile = service.running.active?.profile;
      if (!profile) throw new UserError('No profile is running. Choose one first.');
      return service.scout.calibrate(profile, await observe(service.router, body.rest + body.move, signal), body.rest);
    },
  ),
  send(
    'POST',
    '/api/phones/*',
    Type.Object({
      action: Type.Union(['pair', 'phones', 'revoke'].map((word) => Type.Literal(word))),
      id: Type.Optional(Type.String()),
    }),
    async ({ service, name, body }) => {
      const device = service.router.devices.open.get(`in:${name}`);
      if (device?.spec.driver.type !== 'remote')
        throw new UserError('The profile in use has no remote of that name. Add an input of type remote.');
      return device.port.act(body.action, body.id, new AbortController().signal).catch((error: unknown) => {
        throw new UserError(messageOf(error));
      });
    },
  ),
];
