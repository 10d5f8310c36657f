import type { Plain } from '../../profile/tree.js';

/** As much of JSON Schema as Inroad's own uses. */
export interface Schema {
  readonly $ref?: string;
  readonly type?: string | readonly string[];
  readonly description?: string;
  readonly enum?: readonly string[];
  readonly const?: Plain;
  readonly pattern?: string;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly anyOf?: readonly Schema[];
  readonly allOf?: readonly { readonly then: Schema }[];
  readonly items?: Schema | readonly Schema[];
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly required?: readonly string[];
  readonly additionalProperties?: Schema | boolean;
  readonly patternProperties?: Readonly<Record<string, Schema>>;
  readonly definitions?: Readonly<Record<string, Schema>>;
}

export type Shape =
  | 'action'
  | 'word'
  | 'duration'
  | 'flag'
  | 'choice'
  | 'number'
  | 'text'
  | 'tuple'
  | 'list'
  | 'fields'
  | 'map'
  | 'either';

const wordsOf = (schema: Schema): readonly Plain[] | undefined =>
  schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);

/** The words that it allows, beside whatever else it does. */
export const choicesOf = (schema: Schema): string[] =>
  [...(wordsOf(schema) ?? []), ...(schema.anyOf ?? []).flatMap((each) => wordsOf(each) ?? [])].map(String);

export const entrySchema = ({ additionalProperties, patternProperties = {} }: Schema): Schema | undefined =>
  typeof additionalProperties === 'object' ? additionalProperties : Object.values(patternProperties)[0];

/** The schema of each place in a list of a fixed length. */
export function placesOf({ items, minItems, maxItems }: Schema): readonly Schema[] | undefined {
  if (Array.isArray(items)) return items;
  return minItems && minItems === maxItems ? Array.from({ length: minItems }, () => items as Schema) : undefined;
}

export function shapeOf(schema: Schema): Shape {
  const { $ref, anyOf, type } = schema;
  if ($ref) return $ref.endsWith('/word') ? 'word' : 'action';
  if (anyOf?.[0]?.pattern?.includes('[sS]')) return 'duration';
  if (wordsOf(schema) || anyOf?.every(wordsOf)) return 'choice';
  if (anyOf) return anyOf.some((each) => each.type === 'object' || each.type === 'array') ? 'either' : 'text';
  if (type === 'boolean') return 'flag';
  if (type === 'number' || type === 'integer') return 'number';
  if (type === 'array') return placesOf(schema) ? 'tuple' : 'list';
  return schema.properties ? 'fields' : entrySchema(schema) ? 'map' : 'text';
}

/** The branch of an `either` that a value is written in. */
export function branchFor({ anyOf = [] }: Schema, value: Plain | undefined): Schema | undefined {
  const type = Array.isArray(value) ? 'array' : typeof value;
  const isPlain = ({ type: own }: Schema): boolean => own !== 'object' && own !== 'array';
  return anyOf.find((each) => each.type === type) ?? anyOf.find(isPlain) ?? anyOf[0];
}

/** Something to start from, which the schema allows wherever that can be known. */
export function startOf(schema: Schema): Plain {
  const shape = shapeOf(schema);
  if (shape === 'either') return startOf(schema.anyOf?.[0] ?? {});
  if (shape === 'fields')
    return Object.fromEntries((schema.required ?? []).map((key) => [key, startOf(schema.properties?.[key] ?? {})]));
  const starts: Record<typeof shape, () => Plain> = {
    action: () => 'none',
    word: () => 'space',
    duration: () => '500ms',
    flag: () => true,
    choice: () => choicesOf(schema)[0] ?? '',
    number: () => schema.minimum ?? 0,
    text: () => '',
    tuple: () => placesOf(schema)?.map(startOf) ?? [],
    list: () => [],
    map: () => ({}),
  };
  return starts[shape]();
}

export const deviceSchema = (root: Schema, role: string, type: string): Schema | undefined =>
  root.definitions?.[role]?.allOf?.find(({ then }) => then.properties?.type?.const === type)?.then;

/** With only these of its fields, in this order. */
export const only = (schema: Schema | undefined, keys: readonly string[]): Schema => ({
  required: schema?.required,
  properties: Object.fromEntries(
    keys.flatMap((key) => (schema?.properties?.[key] ? [[key, schema.properties[key]]] : [])),
  ),
});

/** A number stays one only if it would be written back as it was typed. */
export const typedValue = (text: string): Plain =>
  text.trim() !== '' && String(Number(text)) === text && Number.isFinite(Number(text)) ? Number(text) : text;
