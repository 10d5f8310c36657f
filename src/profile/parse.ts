import { Composer, type Document, isAlias, isMap, isNode, isScalar, isSeq, Lexer, Parser, visit } from 'yaml';
import { looksMisread } from '../text/text.js';
import { rejoinEntries, rejoinItems } from './commas.js';
import { type Place, type Problems, quote, type Source } from './problems.js';
import { BACKSLASH, describeSyntax } from './syntax-errors.js';
import { canonical, type Entry, entriesOf, type Node } from './tree.js';

export const LIMITS = { bytes: 512 * 1024, nesting: 32, parts: 100_000, extends: 16 } as const;

class Refusal extends Error {}

const WINDOWS_PATH = /^"([a-z]:|\.{1,2}|%\w+%)\\[^\\"]/i;

/** The spaces that web pages use, and that YAML takes for letters. */
const SPECIAL = '[\u00a0\u2000-\u200b\u3000]';
const SPECIAL_INDENT = new RegExp(`^ *${SPECIAL}`, 'gm');
const SPECIAL_COLON = new RegExp(`:${SPECIAL}`);
const NAME_BEFORE_SPECIAL = new RegExp(`^[^:\\n]+:(?=${SPECIAL})`);

/** Faults that the YAML parser would misname or miss. Each hides whatever else it would say. */
function checkIndents(source: Source, problems: Problems): void {
  const nul = source.text.indexOf('\0');
  if (nul >= 0) {
    problems.error({ source, start: nul, end: nul }, 'This is not a text file', 'save the profile as plain text.');
    return;
  }
  for (const { index, 0: indent } of source.text.matchAll(SPECIAL_INDENT)) {
    const place = { source, start: index + indent.length - 1, end: index + indent.length };
    problems.error(place, 'This line is indented with a special space, as web pages use', 'type ordinary spaces.');
  }
}

/** To YAML a special space after a colon is part of the name, which then runs on into its value. */
function checkColons(document: Document.Parsed, source: Source, problems: Problems): void {
  if (!SPECIAL_COLON.test(source.text)) return;
  visit(document, {
    Scalar(role, { type, range }) {
      if (type !== 'PLAIN' || !range) return;
      const before = source.text.slice(source.text.lastIndexOf('\n', range[0]) + 1, range[0]);
      const name = NAME_BEFORE_SPECIAL.exec(source.text.slice(range[0], range[1]))?.[0];
      if (!name || (role !== 'key' && before.trim() !== '')) return;
      const place = { source, start: range[0] + name.length, end: range[0] + name.length + 1 };
      problems.error(place, 'This colon is followed by a special space, as web pages use', 'type an ordinary space.');
    },
  });
}

function compose(source: Source, problems: Problems): Document.Parsed[] {
  const parser = new Parser();
  const tokens = [];
  for (const lexeme of new Lexer().lex(source.text)) {
    tokens.push(...parser.next(lexeme));
    // Checked while reading, because composing recurses.
    if (parser.stack.length > LIMITS.nesting + 2) {
      const start = Math.min(parser.offset, source.text.length) - 1;
      problems.error({ source, start, end: start }, `This is nested over ${LIMITS.nesting} deep`, 'flatten it.');
      throw new Refusal();
    }
  }
  tokens.push(...parser.end());
  return [...new Composer({ uniqueKeys: false, prettyErrors: false }).compose(tokens, true, source.text.length)];
}

function toTree(document: Document.Parsed, source: Source, problems: Problems): Node {
  const anchors = new Map<string, unknown>();
  const aliased = new Map<unknown, unknown>();
  let parts = 0;

  function refuse(place: Place, cause: string, fix: string): never {
    problems.error(place, cause, fix);
    throw new Refusal();
  }

  function withoutRepeats(entries: readonly Entry[]): Entry[] {
    const kept = new Map<string, Entry>();
    for (const entry of entries.filter(({ key }) => key !== '<<')) {
      const name = canonical(entry.key);
      if (!kept.has(name)) kept.set(name, entry);
      else
        problems.error(entry.place, `${quote(entry.key)} is a duplicate key, set twice here`, 'remove or rename one.');
    }
    for (const { value } of entries.filter(({ key }) => key === '<<')) {
      for (const entry of (value.kind === 'list' ? value.items : [value]).flatMap(entriesOf)) {
        if (!kept.has(canonical(entry.key))) kept.set(canonical(entry.key), entry);
      }
    }
    return [...kept.values()];
  }

  function convert(node: unknown, near: Place, depth: number): Node {
    const range = isNode(node) ? node.range : undefined;
    const place = range && range[1] > range[0] ? { source, start: range[0], end: range[1] } : near;
    if (++parts > LIMITS.parts) {
      refuse(place, `With its aliases written out, this has over ${LIMITS.parts} parts`, 'use fewer aliases.');
    }
    if (depth > LIMITS.nesting) {
      refuse(place, `This is nested over ${LIMITS.nesting} deep`, 'flatten it, and let no alias contain itself.');
    }
    if (isAlias(node)) {
      if (!aliased.has(node)) aliased.set(node, anchors.get(node.source));
      if (aliased.get(node)) return convert(aliased.get(node), place, depth);
      refuse(place, `*${quote(node.source)} reads as an alias, and nothing has that anchor`, 'put text in quotes.');
    }
    if (isNode(node) && node.anchor) anchors.set(node.anchor, node);
    if (isSeq(node)) {
      const items = node.items.map((item) => convert(item, place, depth + 1));
      return { kind: 'list', items: node.flow ? rejoinItems(items, place, problems) : items, place };
    }
    if (isMap(node)) {
      const entries = node.items.map((pair): Entry => {
        const key = convert(pair.key, place, depth + 1);
        if (key.kind !== 'scalar') refuse(key.place, 'A key must be a plain name', 'remove the brackets.');
        return { key: key.text, place: key.place, value: convert(pair.value, key.place, depth + 1) };
      });
      return { kind: 'map', entries: withoutRepeats(node.flow ? rejoinEntries(entries) : entries), place };
    }
    if (!isScalar(node)) return { kind: 'scalar', value: null, text: '', place };
    const written = source.text.slice(place.start, place.end);
    if (node.type === 'QUOTE_DOUBLE' && WINDOWS_PATH.test(written)) problems.error(place, ...BACKSLASH);
    if (node.type === 'PLAIN' && node.value !== null && /^[“”„‘’]/.test(written)) {
      refuse(place, 'These are curly quotes, which a word processor puts in', 'use straight ones: " or \'.');
    }
    if (node.tag && !node.tag.startsWith('tag:yaml.org'))
      problems.error(place, 'YAML drops a first word that starts with "!"', 'put the text in quotes.');
    if (node.anchor && !source.text.includes(`*${node.anchor}`))
      problems.warn(place, 'YAML drops a first word that starts with &', 'put the text in quotes.');
    if (
      node.type === 'PLAIN' &&
      /type: +$/.test(source.text.slice(Math.max(0, place.start - 12), place.start)) &&
      /^ #[^ ]/.test(source.text.slice(place.end, place.end + 3))
    ) {
      problems.warn(place, 'What follows # is a comment, and will not be typed', 'put the text in quotes.');
    }
    if (looksMisread(written))
      problems.warn(place, 'This looks like text that was saved in another code page', 'save the file as UTF-8.');
    const text = node.source ?? String(node.value);
    const { value } = node;
    const plain = value === null || typeof value === 'number' || typeof value === 'boolean';
    return { kind: 'scalar', value: plain ? value : text, text, place };
  }

  return convert(document.contents, { source, start: 0, end: 0 }, 0);
}

/** Reads YAML into a tree. Gives nothing if its structure cannot be trusted. */
export function parse(source: Source, problems: Problems): Node | undefined {
  const before = problems.errorCount;
  checkIndents(source, problems);
  if (problems.errorCount > before) return undefined;
  try {
    const [document, second] = compose(source, problems);
    if (!document) return undefined;
    checkColons(document, source, problems);
    if (problems.errorCount > before) return undefined;
    if (second && second.contents?.range[0] !== second.contents?.range[1]) {
      const place = { source, start: second.range[0], end: second.range[0] + 3 };
      problems.error(place, '"---" starts a second document', 'remove it, or put the rest in a file of its own.');
    }
    // One slip of indentation makes every later line look wrong, so the cause with a name goes alone.
    const tabs = document.errors.filter(({ code }) => code === 'TAB_AS_INDENT');
    const lines = new Set<number>();
    for (const error of tabs.length > 0 ? tabs : document.errors) {
      const [place, cause, fix] = describeSyntax(error, source);
      const line = source.text.lastIndexOf('\n', place.start);
      if (!lines.has(line)) problems.error(place, cause, fix);
      lines.add(line);
      if (problems.full) break;
    }
    return problems.errorCount > before ? undefined : toTree(document, source, problems);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
