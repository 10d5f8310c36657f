import type { Edit } from '../../profile/edit.js';
import type { Outline } from '../../service/setup/outline.js';
import { fieldsOf, listOf, valueAt } from '../changes.js';
import type { Role } from '../words/devices.js';

/** Takes a device out, with all in this file that names it. */
export function removal({ own, whole }: Outline, side: Role, name: string): Edit[] {
  const names = (text: unknown): boolean =>
    String(text)
      .toLowerCase()
      .split('+')
      .some((part) => part.trim().startsWith(`${name}.`));
  const sections = [
    ['controls'],
    ['bindings'],
    ['feedback'],
    ...Object.keys(fieldsOf(valueAt(own, 'layers'))).map((layer) => ['layers', layer]),
  ];
  const entries = sections.flatMap((path) =>
    Object.entries(fieldsOf(valueAt(own, ...path))).flatMap(([key, value]) =>
      names(key) || (typeof value === 'string' && names(value)) ? { path: [...path, key], value: null } : [],
    ),
  );
  const able = listOf(valueAt(whole, 'player', 'controls'));
  const left = able.filter((control) => !names(control));
  const player =
    left.length === able.length
      ? []
      : [left.length > 0 ? { path: ['player', 'controls'], value: left } : { path: ['player'], value: null }];
  return [...entries, ...player, { path: [`${side}s`, name], value: null }];
}

/** Why a device cannot be taken out, if it cannot. */
export function whyItStays({ own, whole }: Outline, side: Role, name: string): string | undefined {
  const able = listOf(valueAt(whole, 'player', 'controls')).map((id) => String(id).toLowerCase().split('.')[0]);
  const inputs = able.length > 0 ? able : Object.keys(fieldsOf(valueAt(whole, 'inputs')));
  if (side === 'input' && inputs.every((each) => each === name))
    return 'This is the only control that you can work. Add another first.';
  return valueAt(own, `${side}s`, name) === undefined
    ? 'It comes from the controls that this is built on. Remove it there.'
    : undefined;
}
