import { allOf, type DraftLayer, type Written } from '../draft.js';
import { arranged, type Group, gathered, type Item, isGroup, type List, type Site, toOpen } from '../list.js';
import type { Key } from '../means.js';
import { match } from '../seating.js';

const slug = (label: string): string =>
  label
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '_')
    .replace(/^_|_$/g, '') || 'page';

/** With four keys or more, each picks straight from a page that lasts for one press. */
export function pages(opener: Key, keys: readonly Key[]): List {
  const grip = keys.every((key) => key.grip === 'sustains') ? 'sustains' : 'instant';

  /** `turnsTo` is the page that the opener leads on to. Without one it closes the list. */
  function page(
    site: Site,
    name: string,
    about: string,
    items: readonly Item[],
    above: readonly DraftLayer[],
    turnsTo?: Group,
  ): Written {
    const layer = site.draft.layer(name, about, [...site.beneath, ...above]);
    const stack = [...above, layer];
    const closing = stack.map((each) => ({ sticky: `layer.${each.name}` }));
    const prefix = site.layer.name && `${site.layer.name}_`;
    const sub = (group: Group, by: Key): Written =>
      page(
        site,
        prefix + slug(group.label === 'More' ? `${group.items[0]?.label} and more` : group.label),
        `${about}, then ${by.name}`,
        group.items,
        stack,
      );
    const placed = arranged(items, keys.length, keys.length - 1);
    const named = match(keys, placed);
    for (const key of keys) {
      const item = named.get(key);
      layer.claimed.add(key.source);
      if (item && isGroup(item)) layer.bind(key, sub(item, key), `${item.label}…`.replace('……', '…'));
      else if (item)
        layer.bind(
          key,
          allOf(...(item.silent ? closing : []), item.form({ grip, key, listed: true }).action),
          item.label,
        );
    }
    layer.bind(opener, turnsTo ? sub(turnsTo, opener) : allOf(...closing), turnsTo ? `${turnsTo.label}…` : 'Close');
    return { sticky: `layer.${layer.name}` };
  }

  return {
    how: `${toOpen(opener)} for everything else: the next ${opener.word ? 'word' : 'one'} picks from that page. ${opener.doubles ? 'Hold it and then press it' : 'Do it twice'} to stop, pause or work menus.`,
    grip,
    opener,
    write: (site, choices, own) =>
      page(
        site,
        site.layer.name ? `${site.layer.name}_list` : 'list',
        `after ${opener.doubles ? 'holding ' : ''}${opener.name}`,
        gathered(choices, keys.length),
        [],
        own,
      ),
  };
}
