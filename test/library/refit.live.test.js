import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { startService } from '../support/service.js';
import { eventually } from '../support/system.js';

const MINE = `inputs:
  old: { type: virtual, buttons: [a, b] }
  new: { type: virtual, buttons: [c, d] }
player: { controls: [old.a, old.b] }
`;

test('replacing the device that the desktop is fitted to goes on trial, and undoing it fits everything back', async () => {
  const service = await startService({ 'profiles/default.yaml': MINE });
  const text = () => readFileSync(service.file('desktop'), 'utf8');
  await service.api('/api/fit', { game: 'desktop' });
  await service.api('/api/use', { profile: 'desktop', default: true });
  await service.api('/api/profiles/desktop/edit', { edits: [{ path: ['name'], value: 'Computer' }] });
  const before = text();
  await service.shows({ default: 'desktop', mine: 'default' });

  const edits = [
    { path: ['player', 'controls'], value: ['new.c', 'new.d'] },
    { path: ['inputs', 'old'], value: null },
  ];
  await service.api('/api/profiles/default/edit', { edits });
  expect((await service.api('/api/refit', {})).answer).toEqual({ left: [] });
  expect(text()).toMatch(/^(?!.*old\.a).*new\.c.*name: Computer/s);

  await service.api('/api/trial', { keep: false });
  expect(readFileSync(service.file('default'), 'utf8')).toBe(MINE);
  await eventually(() => expect(text()).toBe(before));
});
