import type { Static } from '@sinclair/typebox';
import { suggest } from '../text/nearest.js';
import { titled } from '../text/wording.js';
import { ActionReader } from './actions.js';
import { GAME_ACTION_SCHEMA } from './game-layout.js';
import type { Language } from './language.js';
import { type ActionSpec, flatten, type GameAction, type Move, STEPS, WAYS, type Way } from './model.js';
import { Mistake, type Place, type Problems, quote } from './problems.js';
import { readShape } from './shape.js';
import { canonical, type Entry, entriesOf, isEmpty, type Node, nodeOf } from './tree.js';
import { readName } from './values.js';

type Written = Static<typeof GAME_ACTION_SCHEMA>;

const KEY_SETS: Readonly<Record<string, readonly string[]>> = { wasd: ['w', 'a', 's', 'd'], arrows: WAYS };
const STICKS = ['gamepad.left_stick', 'gamepad.right_stick'];
const USUAL_RATE = 600;
/** What `.slowly` does to a mouse, and to a stick, where it must still clear the game's dead zone. */
const SLOW = { mouse: 0.25, stick: 0.5 };
/** Each form, with the settings that only it takes. */
const FORMS = {
  do: ['needs', 'usually'],
  directions: ['labels'],
  look: ['axes', 'rate', 'labels'],
  point: ['rate'],
} as const;
/** These would let a file from a stranger work Inroad itself. */
const FORBIDDEN = ['router', 'profile', 'send_to'];

const tilt = (stick: string, way: Way, share: number): string =>
  `${stick.replace(/stick$/, STEPS[way][0] === 0 ? 'y' : 'x')}=${(STEPS[way][0] + STEPS[way][1]) * share}`;
const glide = (way: Way, rate: number): object => ({ move: STEPS[way].map((step) => step * rate) });

/** Reads the entries of a game's `actions` and `menus`, and gathers the targets that they give. */
export class GameActionReader {
  readonly targets = new Map<string, ActionSpec>();
  readonly #reader: ActionReader;

  constructor(
    private readonly language: Language,
    private readonly problems: Problems,
  ) {
    const scope = { devices: new Map(), layers: new Set<string>(), scans: new Set<string>() };
    this.#reader = new ActionReader(language, scope, problems);
  }

  /** Its `with` is left as written, since that may name actions that come later. */
  read({ key, place, value }: Entry, inMenus: boolean): [Omit<GameAction, 'with'>, Node | undefined] | undefined {
    const name = readName(key);
    if (name === 'menus' && !inMenus)
      throw new Mistake('menus is indented, so it reads as an action', 'move it to the left edge, or rename it.');
    const written = this.#written(name, value);
    if (!written) return undefined;
    const [form, rival] = (Object.keys(FORMS) as (keyof typeof FORMS)[]).filter((each) => each in written);
    if (!form || rival)
      throw new Mistake(
        `${name} needs exactly one of do, directions, look and point`,
        'write it like "{ do: space }".',
      );
    const stray = Object.values(FORMS)
      .flat()
      .find((setting) => setting in written && !FORMS[form].some((own) => own === setting));
    if (stray) throw new Mistake(`"${stray}" does not go with "${form}"`, 'remove it.');

    const id = inMenus ? `menus.${name}` : name;
    const { label = titled(name), optional = false, rate = USUAL_RATE } = written;
    const named = written.directions?.kind === 'scalar' ? canonical(written.directions.text) : written.look;
    const stick = STICKS.find((each) => each === named);
    const action = { id, name, label, inMenus, optional, rate, stick, kind: form === 'do' ? 'button' : form } as const;
    return [{ ...action, moves: this.#moves(action, written, place) }, written.with];
  }

  #written(name: string, node: Node): Written | undefined {
    const keys = entriesOf(node).map(({ key }) => canonical(key));
    const isAction =
      !keys.some((key) => key in GAME_ACTION_SCHEMA.properties) &&
      this.language.actions.some((syntax) => syntax.keys?.some((key) => keys.includes(key)));
    if (node.kind !== 'map' || isAction) return { do: node };
    const { value, sound } = readShape(GAME_ACTION_SCHEMA, node, { problems: this.problems, label: name });
    return sound ? value : undefined;
  }

  #moves(action: Omit<GameAction, 'with' | 'moves'>, written: Written, place: Place): Move[] {
    const { id, label, kind, stick, rate, inMenus } = action;
    if (written.do)
      return [
        { id, needs: written.needs ?? 'tap', usually: written.usually, action: this.#add(id, label, written.do) },
      ];
    const keys = written.directions && !stick ? this.#keys(written.directions) : undefined;
    const moves = WAYS.flatMap((way, index): Move[] => {
      const given = written.labels?.[index];
      const usual =
        id === 'menus.move' && !written.label ? titled(way) : `${kind === 'point' ? 'Pointer' : label} ${way}`;
      const called = given === undefined || canonical(given) === 'none' ? usual : given;
      const key = keys?.[index];
      const skipped = keys ? !key : written.axes === (STEPS[way][0] === 0 ? 'x' : 'y');
      if (skipped) return [];
      const at = (share: number): Node => nodeOf(stick ? tilt(stick, way, share) : glide(way, rate * share), place);
      const full = this.#add(`${id}.${way}`, called, key ?? at(1));
      if (!key) this.#add(`${id}.${way}.slowly`, `${full.label} slowly`, at(stick ? SLOW.stick : SLOW.mouse));
      return [{ id: `${id}.${way}`, way, needs: 'hold', action: full }];
    });
    if (kind !== 'point') return moves;
    const called = inMenus && !written.label ? 'Point in menus' : label;
    return [{ id, needs: 'point', action: this.#add(id, called, nodeOf({ crosshair: 'sweep' }, place)) }];
  }

  /** The target for each way, where it has one. */
  #keys(node: Node): (Node | undefined)[] {
    if (node.kind === 'scalar' && !isEmpty(node)) {
      const set = Object.hasOwn(KEY_SETS, canonical(node.text)) && KEY_SETS[canonical(node.text)];
      if (set) return set.map((key) => nodeOf(key, node.place));
      const fix = suggest(canonical(node.text), [...Object.keys(KEY_SETS), ...STICKS]);
      this.problems.error(node.place, `There are no directions called ${quote(node.text)}`, fix);
      return [];
    }
    const items = node.kind === 'list' && node.items.length === WAYS.length ? node.items : [];
    const keys = items.map((item) => (item.kind === 'scalar' && canonical(item.text) === 'none' ? undefined : item));
    if (keys.some(Boolean) && keys.every((key) => !key || key.kind === 'scalar')) return keys;
    const fix = 'list up, left, down and right, such as [w, a, s, d], with none for any that the game lacks.';
    this.problems.error(node.place, 'directions needs four targets', fix);
    return [];
  }

  #add(id: string, label: string, node: Node): ActionSpec {
    const before = this.problems.errorCount;
    const read = this.#reader.read(node, 'button');
    const parts = flatten(read);
    const forbidden = parts.find(({ kind }) => FORBIDDEN.includes(kind));
    if (forbidden)
      this.problems.error(
        forbidden.place,
        'A game file can only press keys, the mouse and the gamepad',
        'put this in a profile.',
      );
    else if (this.problems.errorCount === before && parts.every(({ holds }) => holds.length === 0))
      this.problems.error(node.place, 'This sends nothing', 'name a key, or leave the action out.');
    const action = { ...read, label, named: true };
    this.targets.set(id, action);
    return action;
  }
}
