import { nameOf } from '../../fitting/naming.js';
import type { Card } from '../../fitting/reach/card.js';
import { waysIn } from '../../fitting/reach/telling.js';
import type { CardRow } from '../../overlay/view.js';
import type { Profile } from '../../profile/model.js';
import { bindingsIn } from './menus.js';
import { wordsFor, wordsOfLabel } from './wording.js';

/** What each control does now, for a profile that names no game or no player. */
export const rowsByControl = (profile: Profile, layers: readonly string[]): CardRow[] =>
  bindingsIn(profile, layers)
    .map(({ controls, action }) => ({ label: controls.map(nameOf).join(' + '), steps: wordsFor(action, layers) }))
    .filter(({ steps }) => steps);

/** The short way to each thing. What is chosen on the way is called as the scan itself calls it. */
export const rowsByAction = (profile: Profile, { sections }: Card): CardRow[] =>
  sections
    .flatMap(({ rows }) => rows)
    .flatMap(({ label, steps }) => {
      const short = steps && waysIn(steps)[0];
      return short
        ? { label, steps: short.replace(/on “([^”]*)”/g, (_, item: string) => `on “${wordsOfLabel(profile, item)}”`) }
        : [];
    });
