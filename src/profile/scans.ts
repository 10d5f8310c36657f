import { Type } from '@sinclair/typebox';
import { Duration, Options } from '../signals/options.js';
import type { ActionReader } from './actions.js';
import { ActionField } from './language.js';
import type { Scan, ScanItem } from './model.js';
import type { Problems } from './problems.js';
import { readShape } from './shape.js';
import { type Entry, entryOf, type Node } from './tree.js';

const Items = Type.Array(Type.Unsafe<ScanItem>({ $ref: '#/definitions/item', inroad: { nested: 'item' } }), {
  minItems: 1,
  description: 'Actions, or { label:, do: }, or groups: { label:, items: }.',
});

export const ITEM_SCHEMA = Options({
  label: Type.Optional(Type.String({ description: 'What is shown and spoken for it.' })),
  do: Type.Optional(ActionField('What choosing it does.')),
  items: Type.Optional(Items),
});

export const SCAN_SCHEMA = Options({
  items: Items,
  every: Type.Optional(
    Duration('How long each item is highlighted. Without it, the scan is stepped by hand.', { positive: true }),
  ),
  first: Type.Optional(Duration('Extra time on the first item.')),
  loops: Type.Optional(Type.Integer({ minimum: 1, description: 'Rounds before a timed scan stops. Default: 3.' })),
  speak: Type.Optional(Type.Boolean({ description: "Speaks each label in the system's voice." })),
});

export function readScan(name: string, { value: root }: Entry, actions: ActionReader, problems: Problems): Scan {
  const nested = (tag: string, node: Node): unknown => (tag === 'item' ? readItem(node) : actions.read(node, 'button'));

  function readItem(node: Node): ScanItem {
    if (!['label', 'do', 'items'].some((key) => entryOf(node, key))) {
      const action = actions.read(node, 'button');
      return { label: action.label, action };
    }
    const { value, sound } = readShape(ITEM_SCHEMA, node, { problems, label: 'A scan item', nested });
    const { label, do: action, items } = value;
    if (!sound) return { label: '' };
    if (!action === !items)
      problems.error(node.place, 'A scan item needs "do" or "items"', 'give exactly one of them.');
    return { label: label ?? action?.label ?? `${items?.[0]?.label}…`, action, items };
  }

  const { value, sound } = readShape(SCAN_SCHEMA, root, { problems, label: name, nested });
  return { name, first: 0, loops: 3, speak: false, ...(sound ? value : { items: [] }) };
}
