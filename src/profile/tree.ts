import type { Place } from './problems.js';

/** A profile as written, with the place of every part. */
export type Node = ScalarNode | ListNode | MapNode;

export interface ScalarNode {
  readonly kind: 'scalar';
  readonly value: string | number | boolean | null;
  /** As the user spelt it: `007` here is the number 7 in `value`. */
  readonly text: string;
  readonly place: Place;
}

export interface ListNode {
  readonly kind: 'list';
  readonly items: readonly Node[];
  readonly place: Place;
}

export interface MapNode {
  readonly kind: 'map';
  readonly entries: readonly Entry[];
  readonly place: Place;
}

export interface Entry {
  readonly key: string;
  /** The key's own place. */
  readonly place: Place;
  readonly value: Node;
}

export function isEmpty(node: Node): boolean {
  return node.kind === 'scalar' && node.value === null;
}

/** Names ignore letter case and spaces around `+ = < >`; other spaces read as underscores. */
export function canonical(name: string): string {
  return name
    .normalize('NFC')
    .toLowerCase()
    .trim()
    .replace(/\s+/g, ' ')
    .replace(/ ?([+=<>]) ?/g, '$1')
    .replace(/([=<>])\+/g, '$1')
    .replaceAll(' ', '_');
}

export function entryOf(node: Node | undefined, key: string): Entry | undefined {
  return node?.kind === 'map' ? node.entries.find((entry) => canonical(entry.key) === key) : undefined;
}

export function entriesOf(node: Node | undefined): readonly Entry[] {
  return node?.kind === 'map' ? node.entries : [];
}

/** A tree for something that no one wrote, as if it stood at `place`. */
export function nodeOf(value: unknown, place: Place): Node {
  if (Array.isArray(value)) return { kind: 'list', items: value.map((item) => nodeOf(item, place)), place };
  if (typeof value !== 'object' || value === null)
    return { kind: 'scalar', value: typeof value === 'number' ? value : String(value), text: String(value), place };
  const entries = Object.entries(value).map(([key, inner]) => ({ key, place, value: nodeOf(inner, place) }));
  return { kind: 'map', entries, place };
}

/** What is written, without its places. */
export type Plain = string | number | boolean | null | readonly Plain[] | { readonly [key: string]: Plain };

/** A number that would not be written back as it was spelt, such as 007, stays text. `spell` tidies each key. */
export function plainOf(node: Node | undefined, spell: (key: string) => string = (key) => key): Plain {
  if (!node) return null;
  if (node.kind === 'list') return node.items.map((item) => plainOf(item, spell));
  if (node.kind === 'map')
    return Object.fromEntries(node.entries.map(({ key, value }) => [spell(key), plainOf(value, spell)]));
  return typeof node.value === 'number' && String(node.value) !== node.text ? node.text : node.value;
}
