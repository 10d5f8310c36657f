import { suggest } from '../text/nearest.js';
import { GameActionReader } from './game-actions.js';
import { GAME_SCHEMA, GAME_VERSION, MOST_ACTIONS } from './game-layout.js';
import type { Language } from './language.js';
import { toMatch } from './layout.js';
import type { Game, GameAction } from './model.js';
import { parse } from './parse.js';
import { type Place, type Problems, quote, type Source } from './problems.js';
import { checkSection, checkVersion } from './sections.js';
import { readShape } from './shape.js';
import { canonical, entriesOf, entryOf, isEmpty, type Node } from './tree.js';

/** Pairs that `with` may ask for, each of which `reach` must play. */
const MOST_PAIRS = 256;

/** The moves that `with` names: all of an action's, or one direction. */
function readPartners(
  own: string,
  node: Node | undefined,
  set: readonly Omit<GameAction, 'with'>[],
  problems: Problems,
): string[] {
  const names = !node || isEmpty(node) ? [] : node.kind === 'list' ? node.items : [node];
  const others = set.filter(({ id }) => id !== own);
  const ids = names.flatMap((item) => {
    const name = item.kind === 'scalar' ? canonical(item.text) : '';
    const id = (own.startsWith('menus.') && !name.startsWith('menus.') ? 'menus.' : '') + name;
    const moves = others.flatMap((other) => other.moves.filter((move) => other.id === id || move.id === id));
    if (id === own) problems.error(item.place, `${name} cannot go with itself`, 'remove it.');
    else if (moves.length === 0) {
      const fix = suggest(
        name,
        others.map((other) => other.name),
      );
      problems.error(item.place, `There is no action called ${quote(name)} beside this one`, fix);
    }
    return moves.map((move) => move.id);
  });
  return [...new Set(ids)];
}

function readSet(node: Node | undefined, inMenus: boolean, reader: GameActionReader, problems: Problems): GameAction[] {
  const [label, entries] = [inMenus ? 'menus' : 'actions', entriesOf(node)];
  checkSection(label, node, problems);
  if (node && entries.length > MOST_ACTIONS) {
    problems.error(node.place, `${label} has over ${MOST_ACTIONS} entries`, 'keep those that play needs most.');
    return [];
  }
  const before = problems.errorCount;
  const read = entries.map((entry) => problems.at(entry.place, () => reader.read(entry, inMenus)));
  const set = read.flatMap((each) => each?.[0] ?? []);
  // An action that could not be read would be reported again wherever it is named.
  const sound = problems.errorCount === before;
  const actions = read.flatMap((each) =>
    each ? { ...each[0], with: sound ? readPartners(each[0].id, each[1], set, problems) : [] } : [],
  );
  const pairs = actions.reduce((sum, action) => sum + action.moves.length * action.with.length, 0);
  if (node && pairs > MOST_PAIRS)
    problems.error(node.place, `"with" asks for over ${MOST_PAIRS} pairs`, 'keep it where the game cannot do without.');
  return actions;
}

/** Reads a game file. Gives nothing if it has an error. */
export function readGame(source: Source, language: Language, problems: Problems, namedAt?: Place): Game | undefined {
  const before = problems.errorCount;
  const root = parse(source, problems);
  if (!root) return undefined;
  checkSection('A game file', root, problems);
  if (problems.errorCount > before || !checkVersion('game files', GAME_VERSION, root, problems)) return undefined;
  if (entryOf(root, 'inputs') ?? entryOf(root, 'extends')) {
    problems.error(root.place, 'This is a profile, not a game file', 'name a game, such as celeste.');
    return undefined;
  }
  const { value, sound } = readShape(GAME_SCHEMA, root, { problems, label: 'A game file' });
  const reader = new GameActionReader(language, problems);
  const actions = [...readSet(value.actions, false, reader, problems), ...readSet(value.menus, true, reader, problems)];
  if (sound && problems.errorCount === before && entriesOf(value.actions).length === 0)
    problems.error(value.actions.place, 'A game needs at least one action', 'add one, such as "jump: space".');
  if (problems.errorCount > before) return undefined;
  const { game: name, genre, speed, online = false, template = false, note, overlay } = value;
  return {
    ...{ name, genre, speed, online, template, note, overlay, actions },
    source: value.source,
    match: value.match && toMatch(value.match),
    targets: reader.targets,
    place: namedAt ?? root.place,
  };
}
