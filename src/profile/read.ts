import { type Static, type TSchema, Type } from '@sinclair/typebox';
import { Name } from '../signals/options.js';
import { type OnDoubt, readUserText, UserError } from '../text/text.js';
import { ActionReader } from './actions.js';
import { readForwarding, readLayer } from './bindings.js';
import { readConditioning } from './conditioning.js';
import { readDevices } from './devices.js';
import { readFeedback, rumbleFeedback } from './feedback.js';
import { readGame } from './game.js';
import { openGame } from './game-files.js';
import { readWithParents } from './inherit.js';
import type { Language } from './language.js';
import {
  DEFAULT_TIMING,
  INHERIT_SCHEMA,
  LAYOUT_SCHEMA,
  MATCH_SCHEMA,
  OVERLAY_SCHEMA,
  PROFILE_VERSION,
  SECTIONS,
  TIMING_SCHEMA,
  toMatch,
} from './layout.js';
import type { Game, Profile } from './model.js';
import { checkDevices, consentsOf, impliedOutputs } from './needs.js';
import { LIMITS } from './parse.js';
import { readPlayer } from './player.js';
import { type Problem, Problems, quote, type Source } from './problems.js';
import { readScan } from './scans.js';
import { checkSection, checkVersion } from './sections.js';
import { readShape } from './shape.js';
import { PC, readDestination } from './targets.js';
import { type Entry, entriesOf, isEmpty, type Node } from './tree.js';
import { readName } from './values.js';

export interface Reading {
  /** Absent if there is any error. */
  readonly profile: Profile | undefined;
  readonly problems: readonly Problem[];
  /** The file, those that it extends and its game's, whether or not they could be read. */
  readonly files: readonly string[];
  /** What is written, with all that it extends merged in. */
  readonly tree?: Node;
}

const TEXT = Type.String();
const NAME = Name();

function defined<T>(map: ReadonlyMap<string, T | undefined>): Map<string, T> {
  return new Map([...map].filter((entry): entry is [string, T] => entry[1] !== undefined));
}

function resolve(
  root: Node,
  language: Language,
  problems: Problems,
  open: (path: string) => Source,
): Profile | undefined {
  checkSection('A profile', root, problems);
  if (root.kind !== 'map' && !isEmpty(root)) return undefined;
  if (!checkVersion('profiles', PROFILE_VERSION, root, problems)) return undefined;
  const parts = readShape(LAYOUT_SCHEMA, root, { problems, label: 'A profile' }).value;
  for (const name of Object.keys(SECTIONS) as (keyof typeof SECTIONS)[]) checkSection(name, parts[name], problems);
  if (entriesOf(parts.inputs).length === 0) {
    if (problems.errorCount === 0) {
      problems.error(
        parts.inputs?.place ?? root.place,
        'A profile needs at least one input',
        'add "inputs: { pad: { type: gamepad } }".',
      );
    }
    return undefined;
  }

  function read<S extends TSchema>(label: keyof typeof parts, schema: S): Static<S> | undefined {
    const node = parts[label];
    const found = node && readShape(schema, node, { problems, label });
    return found?.sound ? found.value : undefined;
  }
  const named = (node: Node | undefined): [string, Entry][] =>
    entriesOf(node).flatMap((entry) => {
      const name = problems.at(entry.place, () => readName(entry.key));
      return name === undefined ? [] : [[name, entry]];
    });

  read('inherit', INHERIT_SCHEMA);
  const source = parts.game && problems.at(parts.game.place, () => openGame(parts.game as Node, language.games, open));
  const game = source && readGame(source, language, problems, parts.game?.place);
  // Each of its targets would be reported as well.
  if (parts.game && !game) return undefined;

  const { inputs, outputs, reachable, nodes } = readDevices(parts, language.drivers, problems);
  const [layerEntries, scanEntries] = [new Map(named(parts.layers)), new Map(named(parts.scans))];
  const scope = { devices: reachable, layers: new Set(layerEntries.keys()), scans: new Set(scanEntries.keys()), game };
  const namesake =
    game && (outputs.has('game') || reachable.get('game')) && (nodes.get('out:game') ?? nodes.get('in:game'));
  if (namesake)
    problems.error(namesake.place, `With "game:", game means ${game.name}`, 'give this device another name.');
  const actions = new ActionReader(language, scope, problems);
  const applyDefaults = readConditioning(parts.controls, inputs, language.settings, problems);
  const layers = [
    { name: '', node: parts.bindings, place: root.place },
    ...[...layerEntries].map(([name, { value, place }]) => ({ name, node: value, place })),
  ].map((layer) => {
    if (layer.name) checkSection(`The layer ${quote(layer.name)}`, layer.node, problems);
    return readLayer(layer, { inputs, actions, problems });
  });
  const player = readPlayer(parts.player, inputs, problems);
  applyDefaults();
  const soundInputs = defined(inputs);
  for (const input of soundInputs.values()) if (input.forward) readForwarding(input, actions, problems);
  const scans = new Map([...scanEntries].map(([name, entry]) => [name, readScan(name, entry, actions, problems)]));
  const sendTo = read('send_to', NAME);
  const bare = parts.match?.kind === 'scalar' && !isEmpty(parts.match) ? parts.match : undefined;
  if (bare)
    problems.error(bare.place, 'match must say what to match', `write "match: { process: ${quote(bare.text)} }".`);
  const match = bare ? undefined : read('match', MATCH_SCHEMA);

  const draft = {
    name: read('name', TEXT) ?? game?.name,
    match: match ? toMatch(match) : game?.match,
    ...(game && { game }),
    ...(player && { player }),
    ...(parts.overlay && { overlay: read('overlay', OVERLAY_SCHEMA) }),
    inputs: soundInputs,
    outputs: defined(outputs),
    sendTo: (sendTo && problems.at(parts.send_to?.place ?? root.place, () => readDestination(sendTo, scope))) ?? PC,
    timing: { ...DEFAULT_TIMING, ...read('timing', TIMING_SCHEMA) },
    layers,
    scans,
    feedback: [
      ...readFeedback(parts.feedback, { scope, inputs, scans }, problems),
      ...[...soundInputs.values()].flatMap(rumbleFeedback),
    ],
  };
  checkDevices(draft, nodes, problems);
  for (const output of impliedOutputs(draft, language, root.place)) draft.outputs.set(output.name, output);
  const profile = { ...draft, consents: consentsOf(draft, problems) };
  if (problems.errorCount === 0) language.review(profile, problems);
  return profile;
}

export const readProfileText = (path: string, onDoubt?: OnDoubt): string => readUserText(path, LIMITS.bytes, onDoubt);

type Read = typeof readProfileText;

/** Gives a function that opens users' files, warns of a doubtful code page, and notes each path in `files`. */
function opener(read: Read, problems: Problems, files: string[]): (path: string) => Source {
  return (path) => {
    if (!files.includes(path)) files.push(path);
    const doubts: Parameters<OnDoubt>[0][] = [];
    const source = { path, text: read(path, (doubt) => doubts.push(doubt)) };
    for (const { cause, fix } of doubts) {
      // Comments are never typed, so a word elsewhere is the better one to point at.
      const found = /^([^#\n]*?)([^\0-\x7f]+)/m.exec(source.text) ?? /()([^\0-\x7f]+)/.exec(source.text);
      const start = (found?.index ?? 0) + (found?.[1]?.length ?? 0);
      problems.warn({ source, start, end: start + (found?.[2]?.length ?? 0) }, cause, fix);
    }
    return source;
  };
}

/** Gives what `work` does, unless there is an error. */
function unlessUnsound<T>(what: string, path: string, problems: Problems, work: () => T): T | undefined {
  try {
    const result = work();
    return problems.errorCount === 0 ? result : undefined;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    problems.error({ source: { path, text: '' }, start: 0, end: 0 }, `The ${what} cannot be read.`, error.message);
    return undefined;
  }
}

/** Reads and checks a profile, finding all its problems at once. `read` can supply text that is not saved yet. */
export function readProfile(path: string, language: Language, read: Read = readProfileText): Reading {
  const problems = new Problems();
  const files: string[] = [];
  const open = opener(read, problems, files);
  let tree: Node | undefined;
  const profile = unlessUnsound('profile', path, problems, () => {
    tree = readWithParents(open(path), { problems, files, open });
    return tree && resolve(tree, language, problems, open);
  });
  return { profile, problems: problems.all, files, tree };
}

/** As `readProfile`, for a game file by itself. */
export function readGameFile(
  path: string,
  language: Language,
  read: Read = readProfileText,
): { readonly game: Game | undefined; readonly problems: readonly Problem[] } {
  const problems = new Problems();
  const open = opener(read, problems, []);
  const game = unlessUnsound('game file', path, problems, () => readGame(open(path), language, problems));
  return { game, problems: problems.all };
}
