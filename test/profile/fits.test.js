import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { plainlyFits } from '../../src/profile/fits.ts';
import { readGameFile, readProfile } from '../../src/profile/read.ts';
import { language, read } from '../support/engine.js';
import { root } from '../support/machine.js';

// Few values, so that schemas and values meet often.
const key = fc.constantFrom('a', 'b', 'ab', 'isPrototypeOf');
const small = fc.integer({ min: 0, max: 2 });
const scalar = fc.constantFrom(null, true, -1, 0, 1, 1.5, 2, Number.NaN, Number.POSITIVE_INFINITY, '', 'a', 'ab', '😀');
const mapOf = (part) => fc.dictionary(key, part, { maxKeys: 3, noNullPrototype: true });
const type = fc.constantFrom('null', 'boolean', 'integer', 'number', 'string', 'array', 'object');
const pattern = fc.constantFrom('^a', 'b$', '^.$');

const { value, schema } = fc.letrec((tie) => {
  const part = fc.oneof({ maxDepth: 2 }, fc.boolean(), { weight: 4, arbitrary: tie('schema') });
  const parts = fc.array(part, { minLength: 1, maxLength: 2 });
  const literal = fc.constantFrom(null, true, 1, 'a', [], {});
  const limits = ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'minLength', 'maxLength'];
  const keywords = {
    ...Object.fromEntries([...limits, 'minItems', 'maxItems', 'minProperties', 'maxProperties'].map((k) => [k, small])),
    type: fc.oneof(type, fc.uniqueArray(type, { minLength: 1 })),
    const: literal,
    enum: fc.array(literal, { minLength: 1 }),
    anyOf: parts,
    pattern,
    uniqueItems: fc.boolean(),
    items: fc.oneof(part, parts),
    additionalItems: part,
    required: fc.uniqueArray(key),
    properties: mapOf(part),
    patternProperties: fc.dictionary(pattern, part, { noNullPrototype: true }),
    additionalProperties: part,
    description: fc.constant('Words.'),
    // Two that are left to ajv.
    not: part,
    multipleOf: fc.constant(2),
  };
  const entry = fc.oneof(...Object.entries(keywords).map(([name, limit]) => fc.tuple(fc.constant(name), limit)));
  return {
    value: fc.oneof({ maxDepth: 2 }, scalar, fc.array(tie('value'), { maxLength: 3 }), mapOf(tie('value'))),
    schema: fc.array(entry, { minLength: 1, maxLength: 3 }).map(Object.fromEntries),
  };
});

test('whatever plainly fits a schema, ajv passes too', () => {
  const ajv = new Ajv({ strict: false, strictNumbers: true, validateSchema: false });
  const counts = { plain: 0, refused: 0 };
  fc.assert(
    fc.property(schema, fc.array(value, { minLength: 30, maxLength: 30 }), (shape, values) => {
      const validate = ajv.compile(shape);
      for (const each of values) {
        const [plain, valid] = [plainlyFits(shape, each), validate(each)];
        expect(plain && !valid, JSON.stringify(each)).toBe(false);
        counts.plain += plain;
        counts.refused += !valid;
      }
    }),
    { numRuns: 10 * fc.readConfigureGlobal().numRuns },
  );
  expect(Math.min(counts.plain, counts.refused)).toBeGreaterThan(1000);
});

test('the shipped profiles and games are read without ajv, which loads at the first misfit', () => {
  const loaded = () => Object.keys(createRequire(import.meta.url).cache).some((file) => file.endsWith('ajv.cjs'));
  const yamlIn = (...parts) =>
    readdirSync(join(root, ...parts))
      .filter((name) => name.endsWith('.yaml'))
      .map((name) => join(root, ...parts, name));
  for (const file of yamlIn('profiles')) expect(readProfile(file, language).profile, file).toBeDefined();
  for (const file of yamlIn('profiles', 'games')) expect(readGameFile(file, language).game, file).toBeDefined();
  expect(loaded()).toBe(false);
  expect(read('inputs: { board: { type: serial-buttons, baud: fast } }').profile).toBeUndefined();
  expect(loaded()).toBe(true);
});
