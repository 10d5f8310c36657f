import {
  CST,
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  Lexer,
  type Pair,
  parseDocument,
  stringify,
  type YAMLMap,
} from 'yaml';
import { UserError } from '../text/text.js';
import { canonical } from './tree.js';

/** Sets the value at a path of keys, making the path if need be. A value of null removes the entry. */
export interface Edit {
  readonly path: readonly string[];
  readonly value: unknown;
}

/** YAML's own limit, for a key that is on the line of its colon. */
const LONGEST_KEY = 1024;

function keyOf(name: unknown): string {
  const key = inline(name);
  if (key.length < LONGEST_KEY) return key;
  throw new UserError(`The name that starts ${key.slice(0, 20)} is too long. Shorten it.`);
}

/** A value on one line, as it would be written inside `{ }`. */
export function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(', ')}]`;
  if (typeof value === 'object' && value !== null) {
    const entries = (value instanceof Map ? [...value] : Object.entries(value)).flatMap(([key, each]) =>
      each === undefined ? [] : `${keyOf(key)}: ${inline(each)}`,
    );
    return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
  }
  if (typeof value === 'string' && /^\d$/.test(value)) return value;
  if (typeof value === 'string' && /[\p{Cc}\u2028\u2029]/u.test(value)) return JSON.stringify(value);
  return stringify([value], { collectionStyle: 'flow', flowCollectionPadding: false, lineWidth: 0, singleQuote: true })
    .trim()
    .slice(1, -1);
}

const WIDTH = 110;

/** What follows a key's colon: on its line if that fits, and else on lines of its own, indented by `indent`. */
function written(value: unknown, indent: number, asBlock = false): string {
  const short = inline(value);
  if (typeof value !== 'object' || value === null || short.length <= 2 || (!asBlock && indent + short.length <= WIDTH))
    return ` ${short}`;
  const start = `\n${' '.repeat(indent)}`;
  if (Array.isArray(value))
    return value.map((item) => `${start}-${written(item, indent + 2).replace(/^\n +/, ' ')}`).join('');
  return Object.entries(value)
    .map(([key, each]) => (each === undefined ? '' : `${start}${keyOf(key)}:${written(each, indent + 2)}`))
    .join('');
}

const nest = (path: readonly string[], value: unknown): unknown =>
  path.reduceRight((inner, key) => ({ [key]: inner }), value);

/** Lines for a new entry. Sections and layers are written as blocks, and what is inside an entry on one line. */
function block([key = '', ...rest]: readonly string[], value: unknown, indent: number, levels: number): string {
  const start = `${' '.repeat(indent)}${keyOf(key)}:`;
  return rest.length > 0 && levels > 0
    ? `${start}\n${block(rest, value, indent + 2, levels - 1)}`
    : start + written(nest(rest, value), indent + 2);
}

function span(node: unknown): [number, number] {
  const [start = 0, end = 0] = (isNode(node) && node.range) || [];
  return [start, end];
}

function applyEdit(text: string, { path, value }: Edit): string {
  const splice = (from: number, to: number, added: string): string => text.slice(0, from) + added + text.slice(to);
  const lineStart = (at: number): number => text.lastIndexOf('\n', at - 1) + 1;
  const lineEnd = (at: number): number => (text.includes('\n', at) ? text.indexOf('\n', at) : text.length);
  const column = (node: unknown): number => span(node)[0] - lineStart(span(node)[0]);
  const isBlank = ({ value: node }: Pair): boolean => span(node)[0] === span(node)[1];
  const endOfNode = (node: unknown): number => {
    const last: unknown = isCollection(node) && !node.flow ? node.items.at(-1) : undefined;
    if (!last) return text.slice(0, span(node)[1]).trimEnd().length;
    return isPair(last) ? endOf(last) : endOfNode(last);
  };
  /** Where an entry's own text ends, before any comment. */
  const endOf = (pair: Pair): number =>
    isBlank(pair) ? text.indexOf(':', span(pair.key)[1]) + 1 : endOfNode(pair.value);
  const levels = path[0] === 'layers' ? 2 : 1;

  function add(map: YAMLMap, depth: number): string {
    const last = map.items.at(-1);
    const rest = path.slice(depth);
    if (map.flow || !last) {
      const entry = inline(nest(rest, value)).slice(2, -2);
      return last ? splice(endOf(last), endOf(last), `, ${entry}`) : splice(...span(map), `{ ${entry} }`);
    }
    const at = depth === 0 ? text.trimEnd().length : lineEnd(endOf(last));
    return splice(at, at, `\n${depth === 0 ? '\n' : ''}${block(rest, value, column(last.key), levels - depth)}`);
  }

  function remove(map: YAMLMap, pair: Pair): string {
    const [start] = span(pair.key);
    if (!map.flow) return splice(lineStart(start), lineEnd(endOf(pair)) + 1, '');
    const next = map.items[map.items.indexOf(pair) + 1];
    const previous = map.items[map.items.indexOf(pair) - 1];
    return next ? splice(start, span(next.key)[0], '') : splice(previous ? endOf(previous) : start, endOf(pair), '');
  }

  function descend(map: YAMLMap, depth: number): string {
    const pair = map.items.find(
      ({ key }) => isScalar(key) && canonical(key.source ?? String(key.value)) === canonical(path[depth] ?? ''),
    );
    if (!pair) return value === null ? text : add(map, depth);
    const rest = path.slice(depth + 1);
    if (rest.length > 0 && isMap(pair.value)) return descend(pair.value, depth + 1);
    if (value === null) return rest.length === 0 ? remove(map, pair) : text;
    if (rest.length > 0 && !isBlank(pair)) {
      throw new UserError(
        `${path.slice(0, depth + 1).join(' > ')} is written in a way that cannot be added to here. Change it in the text.`,
      );
    }
    if (rest.length > 0 && !map.flow) {
      const at = lineEnd(endOf(pair));
      return splice(at, at, `\n${block(rest, value, column(pair.key) + 2, levels - depth - 1)}`);
    }
    // Comments inside what is replaced move to the lines above it.
    const [[start, from], to] = [span(pair.key), endOf(pair)];
    const old = `key${text.slice(from, to)}`;
    const inside = [...new Lexer().lex(old)].filter(
      (token, i, all) => token.startsWith('#') && all[i - 1] !== CST.SCALAR,
    );
    const above = inside.map((comment) => `${' '.repeat(column(pair.key))}${comment}\n`).join('');
    const fresh = map.flow ? ` ${inline(nest(rest, value))}` : written(nest(rest, value), column(pair.key) + 2);
    return `${text.slice(0, lineStart(start))}${above}${text.slice(lineStart(start), from)}:${fresh}${text.slice(to)}`;
  }

  const document = parseDocument(text, { uniqueKeys: false });
  if (document.errors.length > 0 || !isMap(document.contents))
    throw new UserError('The profile has an error. Mend that in its text first.');
  return descend(document.contents, 0);
}

/** Changes only the text that the edits touch, so that comments, order and spacing stay. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  return edits.reduce(applyEdit, text);
}

/** A whole file, with a block for each section. */
export const documentOf = (sections: object): string =>
  Object.entries(sections)
    .flatMap(([key, value]) =>
      value === undefined ? [] : `${keyOf(key)}:${written(value, 2, !Array.isArray(value))}\n`,
    )
    .join('');
