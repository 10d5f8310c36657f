import { cardOf } from '../fitting/reach/card.js';
import { canReach, missing, reach } from '../fitting/reach/index.js';
import { UserError } from '../text/text.js';
import { seconds } from '../text/wording.js';
import { remark, say, sayJson } from './support/console.js';
import { loadLanguage, requireProfile } from './support/profiles.js';

export default async function reachCommand(name: string, { json }: { json?: boolean }): Promise<number> {
  const profile = requireProfile(name, await loadLanguage());
  if (!canReach(profile)) {
    const lacks = profile.game
      ? 'what the player can do. Add "player: { controls: [...] }"'
      : 'which game it is for. Add a line such as "game: celeste"';
    throw new UserError(`${name} does not say ${lacks}.`);
  }
  const found = reach(profile);
  if (json) sayJson(found.actions);
  for (const { title, rows } of json ? [] : cardOf(profile.game.name, found).sections) {
    const width = Math.max(...rows.map(({ label }) => label.length));
    say(title);
    for (const { label, steps, ms } of rows)
      say(`  ${label.padEnd(width)}  ${steps ?? 'No way'}${ms && ms >= 500 ? ` (${seconds(ms)})` : ''}`);
  }
  const lacking = missing(found);
  for (const layer of found.deadEnds) remark(`The player can get into the layer ${layer}, and not out of it.`);
  if (found.cutShort) remark('The profile is too large to try every way, so some may have been missed.');
  if (lacking.length > 0) remark(`Needed, and out of reach: ${lacking.map(({ action }) => action).join(', ')}.`);
  return lacking.length > 0 ? 1 : 0;
}
