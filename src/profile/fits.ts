import { createRequire } from 'node:module';
import type { Ajv, Options } from 'ajv';

// Loading ajv and compiling a schema are a fifth of the router's start, and all that they add is the reason for a
// misfit. So a value is first looked over here, and goes to ajv only if it does not plainly fit.

type Schema = Readonly<Record<string, unknown>>;
type Fits = (schema: unknown, value: unknown) => boolean;
type Rule = (limit: never, value: never, schema: Schema, fits: Fits) => boolean;

const kindOf = (value: unknown): string => (value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value);

const hasType = (type: string, value: unknown): boolean =>
  type === 'integer' ? Number.isInteger(value) : type === 'number' ? Number.isFinite(value) : type === kindOf(value);

const matches = (pattern: string, text: string): boolean => new RegExp(pattern, 'u').test(text);

const isNamed = ({ properties, patternProperties }: Schema, key: string): boolean =>
  Object.hasOwn(Object(properties), key) || Object.keys(Object(patternProperties)).some((each) => matches(each, key));

/** The keywords that are understood, under the kind of value that they say anything about. */
const RULES: Readonly<Record<string, Readonly<Record<string, Rule>>>> = {
  any: {
    type: (types: string | string[], value) => [types].flat().some((type) => hasType(type, value)),
    const: (only, value) => only === value,
    enum: (allowed: unknown[], value) => allowed.some((each) => each === value),
    anyOf: (branches: unknown[], value, _, fits) => branches.some((branch) => fits(branch, value)),
  },
  number: {
    minimum: (limit: number, value: number) => value >= limit,
    maximum: (limit: number, value: number) => value <= limit,
    exclusiveMinimum: (limit: number, value: number) => value > limit,
    exclusiveMaximum: (limit: number, value: number) => value < limit,
  },
  string: {
    minLength: (limit: number, text: string) => text.length >= 2 * limit || [...text].length >= limit,
    maxLength: (limit: number, text: string) => text.length <= limit,
    pattern: matches,
  },
  array: {
    minItems: (limit: number, items: unknown[]) => items.length >= limit,
    maxItems: (limit: number, items: unknown[]) => items.length <= limit,
    uniqueItems: (_, items: unknown[]) => new Set(items.filter((item) => Object(item) !== item)).size === items.length,
    items: (shape: unknown, items: unknown[], _, fits) =>
      items.every((item, i) => fits(Array.isArray(shape) ? (shape[i] ?? true) : shape, item)),
    additionalItems: (_, items: unknown[], schema) =>
      !Array.isArray(schema.items) || items.length <= schema.items.length,
  },
  object: {
    minProperties: (limit: number, map: Schema) => Object.keys(map).length >= limit,
    maxProperties: (limit: number, map: Schema) => Object.keys(map).length <= limit,
    required: (keys: string[], map: Schema) => keys.every((key) => map[key] !== undefined),
    properties: (shapes: Schema, map: Schema, _, fits) =>
      Object.entries(shapes).every(([key, shape]) => map[key] === undefined || fits(shape, map[key])),
    patternProperties: (shapes: Schema, map: Schema, _, fits) =>
      Object.entries(shapes).every(([pattern, shape]) =>
        Object.keys(map).every((key) => !matches(pattern, key) || fits(shape, map[key])),
      ),
    additionalProperties: (shape: unknown, map: Schema, schema, fits) =>
      Object.keys(map).every((key) => isNamed(schema, key) || fits(shape, map[key])),
  },
};

const KEYWORDS = new Map(
  Object.entries(RULES).flatMap(([kind, rules]) => Object.entries(rules).map(([name, rule]) => [name, { kind, rule }])),
);
const NOTES = new Set(['title', 'description', 'default', 'examples', 'inroad']);

/**
 * True only if ajv would pass the value. False leaves it open, as for any keyword that is not listed above.
 * A part of the schema that is `exempt` allows anything.
 */
export function plainlyFits(root: object, given: unknown, exempt: (part: object) => boolean = () => false): boolean {
  const fits: Fits = (schema, value) => {
    if (typeof schema !== 'object' || schema === null) return schema === true;
    if (exempt(schema)) return true;
    return Object.entries(schema).every(([name, limit]) => {
      const keyword = KEYWORDS.get(name);
      if (!keyword || limit === undefined) return limit === undefined || NOTES.has(name);
      const applies = keyword.kind === 'any' || keyword.kind === kindOf(value);
      return !applies || keyword.rule(limit as never, value as never, schema as Schema, fits);
    });
  };
  return fits(root, given);
}

/** Gives a function that loads ajv on its first call. */
export function lazyAjv(options: Options = {}): () => Ajv {
  let made: Ajv | undefined;
  return () => {
    if (made) return made;
    // The build makes this one file of its sixty.
    const loaded = createRequire(import.meta.url)('#ajv') as typeof import('ajv');
    made = new loaded.Ajv({ strict: false, meta: false, validateSchema: false, logger: false, ...options });
    return made;
  };
}
