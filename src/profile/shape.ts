import type { Static, TSchema } from '@sinclair/typebox';
import type { ErrorObject, ValidateFunction } from 'ajv';
import { nearest, suggest } from '../text/nearest.js';
import { lazyAjv, plainlyFits } from './fits.js';
import { Mistake, type Problems, quote } from './problems.js';
import { canonical, isEmpty, type MapNode, type Node, type ScalarNode } from './tree.js';
import { doubtThousands, parseBoolean, parseNumber, readDuration, readName, readUsbId } from './values.js';

/** The JSON Schema keywords that tidying reads, and our own. */
interface Shape {
  readonly type?: string | readonly string[];
  readonly properties?: Readonly<Record<string, Shape>>;
  readonly patternProperties?: Readonly<Record<string, Shape>>;
  readonly additionalProperties?: Shape | boolean;
  readonly items?: Shape | readonly Shape[];
  readonly anyOf?: readonly Shape[];
  readonly enum?: readonly unknown[];
  readonly const?: unknown;
  readonly maximum?: number;
  readonly inroad?: {
    readonly duration?: { readonly never: boolean; readonly positive: boolean };
    readonly name?: boolean;
    readonly names?: boolean;
    readonly usbId?: boolean;
    /** Read by the caller, under this tag. */
    readonly nested?: string;
  };
}

/** Reads a part that the schema marks as `nested`. */
export type NestedReader = (tag: string, node: Node) => unknown;

const ajv = lazyAjv({ allErrors: true, strictNumbers: true, verbose: true, code: { optimize: false } });
const validators = new WeakMap<object, ValidateFunction>();

const readByUs = ({ inroad }: Shape): boolean => Boolean(inroad?.duration || inroad?.usbId || inroad?.nested);

function validatorOf(schema: TSchema): ValidateFunction {
  let validate = validators.get(schema);
  if (!validate) {
    // Parts that tidying has already read and checked no longer look as the published schema describes them.
    const plain = JSON.stringify(schema, (_, part: Shape) => (part && readByUs(part) ? {} : part));
    validate = ajv().compile(JSON.parse(plain) as object);
    validators.set(schema, validate);
  }
  return validate;
}

function allows(shape: Shape, type: string): boolean {
  return [shape.type].flat().some((own) => own === type || (type === 'number' && own === 'integer'));
}

/** The branch of a union that a node was meant for. */
function branchFor(branches: readonly Shape[], node: Node): Shape | undefined {
  if (node.kind === 'list') return branches.find((branch) => allows(branch, 'array'));
  if (node.kind === 'map') {
    const keys = node.entries.map(({ key }) => canonical(key));
    const score = (branch: Shape): number => keys.filter((key) => branch.properties?.[key]).length;
    const best = branches.filter((branch) => allows(branch, 'object')).sort((a, b) => score(b) - score(a))[0];
    return best ?? branches.find((branch) => branch.inroad?.nested);
  }
  const words = (branch: Shape): unknown[] => [...(branch.enum ?? []), branch.const];
  return (
    branches.find((branch) => words(branch).some((word) => String(word) === canonical(node.text))) ??
    branches.find((branch) => allows(branch, 'boolean') && parseBoolean(node.text) !== undefined) ??
    branches.find((branch) => allows(branch, 'number') && parseNumber(node.text) !== undefined) ??
    branches.find(
      (branch) => readByUs(branch) || (allows(branch, 'string') && branch.const === undefined && !branch.enum),
    )
  );
}

function tidyScalar(shape: Shape, { value, text }: ScalarNode): unknown {
  if (shape.inroad?.name) return readName(text);
  if (value === null && text === '') return null;
  const word = [...(shape.enum ?? []), shape.const].find((word) => String(word).toLowerCase() === text.toLowerCase());
  if (word !== undefined) return word;
  if (allows(shape, 'boolean') && parseBoolean(text) !== undefined) return parseBoolean(text);
  if (allows(shape, 'number') && (typeof value === 'number' || parseNumber(text) !== undefined)) {
    return typeof value === 'number' ? value : parseNumber(text);
  }
  return allows(shape, 'string') ? text : value;
}

const TYPE_WORDS: Readonly<Record<string, string>> = {
  string: 'text',
  number: 'a number',
  integer: 'a whole number',
  boolean: 'true or false',
  array: 'a list in [ ]',
  object: 'indented "name: value" lines',
};

function expected(shape: Shape): string {
  if (shape.anyOf) return [...new Set(shape.anyOf.map(expected))].join(', or ');
  if (shape.const !== undefined || shape.enum) return (shape.enum ?? [shape.const]).join(', ');
  return (
    [shape.type ?? []]
      .flat()
      .map((type) => TYPE_WORDS[type] ?? type)
      .join(' or ') || 'a value'
  );
}

function describe(
  { keyword, params, parentSchema = {}, message }: ErrorObject,
  label: string,
  node: Node,
): [string, string] {
  const written = node.kind === 'scalar' ? quote(node.text) : `a ${node.kind === 'map' ? 'group of settings' : 'list'}`;
  const cannot = isEmpty(node) ? `${label} is empty` : `${label} cannot be ${written}`;
  switch (keyword) {
    case 'required':
      return [
        `${label} needs "${params.missingProperty}"`,
        `add it. ${parentSchema.properties?.[params.missingProperty]?.description ?? ''}`.trim(),
      ];
    case 'enum':
      return [cannot, suggest(written, (params.allowedValues as unknown[]).map(String))];
    case 'type':
    case 'anyOf':
    case 'const':
      if (allows(parentSchema as Shape, 'object') && /^\S+:\S/.test(written))
        return [cannot, 'put a space after the colon.'];
      if (/^[\d.]+ ?%$/.test(written)) return [cannot, `write it as a fraction, ${Number.parseFloat(written) / 100}.`];
      return [cannot, `give ${expected(parentSchema as Shape)}.`];
    case 'minimum':
    case 'maximum':
    case 'exclusiveMinimum':
    case 'exclusiveMaximum': {
      const bound = { '>=': 'at least', '<=': 'at most', '>': 'more than', '<': 'less than' }[params.comparison as '<'];
      return [cannot, `make it ${bound} ${params.limit}.`];
    }
    case 'minItems':
      return [
        `${label} is too short a list`,
        `give at least ${params.limit}. ${parentSchema.description ?? ''}`.trim(),
      ];
    case 'maxItems':
    case 'additionalItems':
      return [`${label} is too long a list`, `give at most ${params.limit}.`];
    case 'pattern':
      return [cannot, parentSchema.description ?? `it ${message}.`];
    case 'uniqueItems':
      return [`${label} lists the same thing twice`, 'remove one.'];
    default:
      return [cannot, `it ${message}. ${parentSchema.description ?? ''}`.trim()];
  }
}

/**
 * Tidies a node as its schema asks (letter case, units, decimal commas) and checks it.
 * `sound` is false if anything was reported; `value` may then be of any shape.
 */
export function readShape<S extends TSchema>(
  schema: S,
  root: Node,
  { problems, label, nested }: { problems: Problems; label: string; nested?: NestedReader },
): { value: Static<S>; sound: boolean } {
  const before = problems.errorCount;
  const parts = new Map<string, { node: Node; label: string }>();
  const reported = new Set<string>();
  const unions = new Set<string>();

  function tidyMap(shape: Shape, node: MapNode, path: string): Record<string, unknown> {
    const known = Object.keys(shape.properties ?? {});
    const other = Object.values(shape.patternProperties ?? {})[0] ?? shape.additionalProperties ?? true;
    const fields = node.entries.flatMap(({ key, place, value }): [string, unknown][] => {
      const own = known.find((name) => name.toLowerCase() === canonical(key).replaceAll('-', '_'));
      const inner = own === undefined ? other : shape.properties?.[own];
      if (!inner) {
        let fix = suggest(canonical(key), known);
        if (/^\w+\.\S+$/.test(key) && path === '' && known.includes('bindings'))
          fix = 'indent it by two spaces, under "bindings:".';
        else if (isEmpty(value) && /:/.test(key)) fix = 'put a space after the colon.';
        else if (isEmpty(value) && !nearest(key, known))
          fix = 'if it is part of the text before the comma, put that text in quotes.';
        problems.error(place, `${parts.get(path)?.label} has no setting called ${quote(key)}`, fix);
        return [];
      }
      const name = own ?? (shape.inroad?.names ? problems.at(place, () => readName(key)) : key);
      if (name === undefined) return [];
      const pointer = `${path}/${name.replaceAll('~', '~0').replaceAll('/', '~1')}`;
      return [[name, tidy(inner === true ? {} : inner, value, pointer, quote(key))]];
    });
    return Object.fromEntries(fields);
  }

  function tidyLeaf(shape: Shape, node: Node): unknown {
    const { duration, usbId } = shape.inroad ?? {};
    if (node.kind !== 'scalar') throw new Mistake('This must be a single value', 'remove the brackets.');
    if (duration) return readDuration(node.text, duration);
    return usbId ? readUsbId(node.text) : tidyScalar(shape, node);
  }

  function tidy(shape: Shape, node: Node, path: string, label: string): unknown {
    parts.set(path, { node, label });
    if (shape.inroad?.nested) return nested ? nested(shape.inroad.nested, node) : node;
    const branch = shape.anyOf && !readByUs(shape) && branchFor(shape.anyOf, node);
    if (branch) {
      unions.add(path);
      return tidy(branch, node, path, label);
    }
    if (isEmpty(node) && allows(shape, 'object')) return {};
    if (node.kind === 'scalar' || readByUs(shape)) {
      const value = problems.at(node.place, () => tidyLeaf(shape, node));
      if (value === undefined) reported.add(path);
      // A number with no limit, such as one end of a range, is as likely to be a fraction.
      const most = shape.inroad?.duration || shape.type === 'integer' ? shape.maximum : (shape.maximum ?? 0);
      if (typeof value === 'number' && node.kind === 'scalar') doubtThousands(node.text, node.place, problems, most);
      return value ?? null;
    }
    if (node.kind === 'map') return tidyMap(shape, node, path);
    const itemShape = (i: number): Shape => (Array.isArray(shape.items) ? shape.items[i] : shape.items) ?? {};
    return node.items.map((item, i) => tidy(itemShape(i), item, `${path}/${i}`, `An item of ${label}`));
  }

  const value = tidy(schema as Shape, root, '', label);
  const validate = plainlyFits(schema, value, readByUs) ? undefined : validatorOf(schema);
  if (validate && !validate(value)) {
    const errors = validate.errors ?? [];
    const mismatch = ({ keyword }: ErrorObject): boolean =>
      ['type', 'const', 'enum', 'anyOf', 'additionalProperties'].includes(keyword);
    // Where a union's branch is known, its other branches' complaints are noise; where it is not, the union speaks.
    const telling = errors.filter((error) =>
      unions.has(error.instancePath)
        ? !mismatch(error)
        : error.keyword === 'anyOf' ||
          !errors.some((other) => other.keyword === 'anyOf' && other.instancePath === error.instancePath),
    );
    for (const error of telling.length > 0 || problems.errorCount > before ? telling : errors.slice(-1)) {
      const part = parts.get(error.instancePath) ?? { node: root, label };
      // A misspelt key has been reported already, and is probably the missing one.
      if (reported.has(error.instancePath) || (error.keyword === 'required' && problems.errorCount > before)) continue;
      reported.add(error.instancePath);
      problems.error(part.node.place, ...describe(error, part.label, part.node));
    }
  }
  return { value: value as Static<S>, sound: problems.errorCount === before };
}
