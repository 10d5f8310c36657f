import { Type } from '@sinclair/typebox';
import type { Entry } from '../../library/desk.js';
import { findId } from '../../library/profile-folder.js';
import { UserError } from '../../text/text.js';
import { endObserving } from '../observe.js';
import type { Service } from '../service.js';
import { get, type Route, send } from './route.js';
import { Edits, requireFolder } from './setup-routes.js';

const Nothing = Type.Object({});

const entryOf = ({ library }: Service, name: string): Entry => library.get(findId(name, library.ids)) as Entry;

/** What the guide and the editing pages need. */
export const PAGE_ROUTES: readonly Route[] = [
  get('/api/schema', ({ service }) => service.scout.setup('schema')),
  send(
    'POST',
    '/api/listen',
    Type.Object({ stop: Type.Optional(Type.Boolean()), eyes: Type.Optional(Type.Boolean()) }),
    async ({ service: { scout }, body }) =>
      body.stop ? scout.setup('stopLooking').then(() => ({ found: null })) : scout.setup('lookOut', body.eyes),
  ),
  send('POST', '/api/calibrate/end', Nothing, ({ service }) => endObserving(service.router)),
  send('POST', '/api/trial/extend', Nothing, ({ service }) => service.trials.extend()),
  get('/api/profiles/*/outline', ({ service, name }) => service.scout.setup('outline', entryOf(service, name).path)),
  get('/api/profiles/*/card', async ({ service, name }) => {
    const { profile } = entryOf(service, name);
    return { card: profile?.hasPlayer ? await service.scout.card(profile) : null };
  }),
  get('/api/profiles/*/export', async ({ service, name }) => ({
    text: await service.scout.setup('exported', entryOf(service, name).path),
  })),
  send('POST', '/api/profiles/*/preview', Type.Object({ edits: Edits }), ({ editor, name, body }) =>
    editor.preview(name, body.edits),
  ),
  send('POST', '/api/profiles/*/delete', Nothing, ({ service, editor, name }) => {
    requireFolder(service);
    return editor.remove(name);
  }),
  send(
    'POST',
    '/api/shared',
    Type.Object({ file: Type.String({ maxLength: 260 }), base64: Type.String() }),
    ({ service, body }) => service.scout.setup('shared', body.file, Buffer.from(body.base64, 'base64')),
  ),
  send(
    'POST',
    '/api/shared/adopt',
    Type.Object({ text: Type.String(), standIns: Type.Record(Type.String(), Type.String()) }),
    async ({ service, body }) => {
      const { mine } = service.chooser;
      if (!mine) throw new UserError('Set up your own controls first, under My controls.');
      return { text: await service.scout.setup('adopted', body.text, body.standIns, mine.path) };
    },
  ),
  send('POST', '/api/refit', Nothing, async ({ service }) => ({ left: await service.offers.refit() })),
  get('/api/here', ({ service }) => service.scout.setup('here')),
  get('/api/games/*', ({ service, name }) => service.scout.setup('openGame', name)),
  send(
    'PUT',
    '/api/games/*',
    Type.Object({ text: Type.Optional(Type.String()), edits: Type.Optional(Edits) }),
    async ({ service, name, body }) => {
      requireFolder(service);
      const id = await service.scout.setup('saveGame', name, body);
      service.offers.forget();
      return { id };
    },
  ),
  send(
    'POST',
    '/api/play',
    Type.Object({
      app: Type.Optional(Type.String({ pattern: '^[0-9]{1,12}$' })),
      launcher: Type.Optional(Type.String()),
    }),
    async ({ service, body: { app, launcher } }) => {
      if (app) return service.options.desktop.open(`steam://rungameid/${app}`);
      if (!launcher) throw new UserError('Say what to start, with an "app" or a "launcher" from /api/here.');
      await service.scout.setup('launch', launcher);
    },
  ),
];
