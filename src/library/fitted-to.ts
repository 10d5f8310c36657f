import type { Reading } from '../profile/read.js';
import { entriesOf, entryOf } from '../profile/tree.js';

/**
 * The path of the player's own profile, if this one was fitted to it: it has a game, takes only the devices, and says
 * nothing of the player itself. Any other profile is its player's own.
 */
export function fittedTo({ files: [path, parent], tree }: Reading): string | undefined {
  const saysWho = entriesOf(entryOf(tree, 'player')?.value).some(({ place }) => place.source.path === path);
  return entryOf(tree, 'extends') && entryOf(tree, 'game') && entryOf(tree, 'inherit') && !saysWho ? parent : undefined;
}
