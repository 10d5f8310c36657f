import { originOf } from '../../profile/controls.js';
import type { GameAction } from '../../profile/model.js';
import { formatDuration } from '../../profile/values.js';
import { MENUS, OWN_GROUP } from '../naming.js';
import { type Approach, approachFor } from './approach.js';
import { type Choice, fixed } from './choice.js';
import type { DraftLayer } from './draft.js';
import { meansOf } from './means.js';
import { hops, joinPairs, toLatch } from './pairs.js';
import { type Brief, Scene } from './scene.js';
import { seat } from './seating.js';
import { steer } from './steering.js';
import { prepareDirections } from './sticks.js';

/** With this many keys the game's own menu has one too, and always the same. */
const PLENTY_OF_KEYS = 6;
const LEAST_REPEAT_MS = 6000;

const isMenu = ({ id, kind, moves }: GameAction): boolean =>
  id === 'menu' && kind === 'button' && moves[0]?.needs === 'tap';
const isClick = ({ kind, moves: [move] }: GameAction): boolean =>
  kind === 'button' &&
  move?.needs === 'tap' &&
  move.action.kind === 'target' &&
  move.action.holds[0]?.target.name === 'mouse.left';

/** In menus, the way out comes soon after Back: a game that has begun does not wait. */
const BACK_TO_PLAY = 2.2;

const swapMenus = (label: string, rank: number, { name }: DraftLayer): Choice =>
  fixed(label, rank, { toggle: `layer.${name}` }, { silent: true, words: ['menus'] });

/** What Inroad itself offers, in an order that no game changes. */
function ownChoices(scene: Scene, menus: DraftLayer | undefined): Choice[] {
  const menu = scene.game.actions.find(isMenu);
  const swap = menus && swapMenus(scene.layer === menus ? MENUS.leave : MENUS.enter, 0, menus);
  return [
    fixed('Let go of everything', 0, 'router.release_all', { words: ['stop'] }),
    fixed('Pause or resume Inroad', 0, 'router.pause', { words: ['pause'] }),
    fixed('How to play', 0, 'router.card', { words: ['help'] }),
    fixed('Leave the game', 0, 'alt+tab'),
    ...(menu?.moves ?? []).map((move) => scene.forms.choice(menu as GameAction, move, 0)),
    ...(swap ? [swap] : []),
  ];
}

/** A game of one button needs that button at once. The switch is lent to it, until it has been left alone a while. */
function lendSwitch(scene: Scene, { easiest: key, list }: Approach): void {
  const { actions, player, game, draft } = scene;
  const [action] = actions;
  if (!key || list.opener || !player.timing || game.speed !== 'fast' || action?.kind !== 'button' || action.inMenus)
    return;
  const timeout = formatDuration(Math.max(LEAST_REPEAT_MS, 6 * player.pace));
  const layer = draft.layer('direct', `${key.name} is ${action.label}, until it has been left alone for ${timeout}`, [
    ...scene.beneath,
  ]);
  const latch = { latch: `layer.${layer.name}`, timeout };
  layer.bind(key, { together: [`game.${action.id}`, latch] });
  scene.wanted.push(fixed(`Only ${action.label}`, 0.5, latch, { silent: true }));
}

/** Gives the eyes to the pointer, if this set has one. Gives the actions that are left. */
function look(scene: Scene, { eyes, eyesBusy }: Approach): GameAction[] {
  const analog = scene.actions.filter(({ kind }) => kind !== 'button');
  const point = eyes && analog.find(({ kind }) => kind === 'point');
  if (eyes) scene.layer.claimed.add(eyes.control.id);
  if (!eyes || !point) return analog;
  const { id } = eyes.control;
  if (eyesBusy) {
    const click = scene.actions.find(isClick);
    if (click) scene.wanted.push(eyes.pointing(point, scene.rankOf(point) + 0.1, scene.draft, scene.beneath, click));
    scene.wanted.push(eyes.pointing(point, scene.rankOf(point), scene.draft, scene.beneath));
  } else {
    scene.layer.bind({ control: id, source: id }, `game.${point.id}`);
    for (const move of point.moves)
      scene.record(move, { grip: 'sustains', key: eyes.keys[0], listed: false }, scene.layer);
  }
  return analog.filter((action) => action !== point);
}

function fitScene(scene: Scene, approach: Approach, menus: DraftLayer | undefined): void {
  const { list, eyes, eyesBusy, commands, steering } = approach;
  const { actions, forms, layer, player } = scene;
  const [byKeys, stickKeys] = steer(scene, steering, look(scene, approach));
  const eyeKeys = eyes && !eyesBusy && !layer.bindings.has(eyes.control.id) ? eyes.keys : [];
  const keys = [...approach.keys, ...stickKeys, ...eyeKeys];
  const spoken = scene.player.controls.every(({ kind }) => kind === 'pulse');
  for (const action of [...actions.filter((each) => each.kind === 'button' && !isMenu(each)), ...byKeys]) {
    if (action.kind === 'point') scene.wanted.push(...forms.pointing(action, scene.rankOf(action), spoken));
    else scene.wanted.push(...action.moves.map((move) => scene.choiceOf(action, move)));
  }
  hops(scene, byKeys);
  lendSwitch(scene, approach);
  if (layer === menus) scene.wanted.push(swapMenus(MENUS.leave, BACK_TO_PLAY, menus));

  const own = ownChoices(scene, menus);
  const menu = own.find(({ move }) => move);
  const pinned = list.opener?.doubles && approach.keys.length >= PLENTY_OF_KEYS ? menu : undefined;
  const roomForMenu =
    menu && !pinned && !layer.name ? [{ ...menu, rank: scene.rankOf(actions.find(isMenu) as GameAction) }] : [];
  const everyOneFits =
    scene.wanted.length + roomForMenu.length <= keys.filter((key) => key !== list.opener || key.doubles).length;
  const namedMenu = keys.some(({ word }) => word === 'menu');
  const seating = seat(keys, list.opener, [...scene.wanted, ...(everyOneFits || namedMenu ? roomForMenu : [])], {
    place: (choice, where) => scene.place(choice, where, layer),
    longest: player.longest,
    pinned,
  });
  for (const choice of [...seating.left, ...own]) scene.place(choice, { grip: list.grip, listed: true });
  joinPairs(scene);
  const site = { draft: scene.draft, layer, beneath: [...scene.beneath] };
  // What has a word of its own needs no place in the list.
  const unsaid = own.filter(({ words }) => !commands.some(({ word = '' }) => words?.includes(word)));
  seating.bind(layer, list.write(site, [...seating.left, ...scene.extras], { label: OWN_GROUP, items: unsaid }));
  for (const key of layer.name ? [] : commands) {
    const command = own.find(({ words }) => words?.includes(key.word ?? ''));
    if (command) layer.bind(key, command.form({ grip: 'instant', listed: false }).action);
  }
}

/** Fills the draft with bindings for this player and this game, and says how the list is worked. */
export function plan(brief: Brief): string {
  const { profile, player, game, draft } = brief;
  for (const { derived } of player.controls)
    if (derived?.kind === 'direction') prepareDirections(derived.of, draft, true);
  const approach = approachFor(meansOf(profile, player), profile, draft);
  const sources = approach.list.opener ? new Set(player.controls.map((control) => originOf(control))).size : 1;
  const base = draft.layer('', '', []);
  const inPlay = [base];
  const inMenus = game.actions.filter((action) => action.inMenus);
  const menus = inMenus.length > 0 ? draft.layer(MENUS.layer, 'while the game shows a menu', inPlay) : undefined;
  const fit = (actions: readonly GameAction[], layer: DraftLayer, beneath: DraftLayer[]): void =>
    fitScene(new Scene(brief, actions, layer, beneath, toLatch(actions, player, sources)), approach, menus);
  fit(
    game.actions.filter((action) => !action.inMenus),
    base,
    inPlay,
  );
  if (menus) fit(inMenus, menus, [menus]);
  // What is not bound would go to the game as it is.
  for (const control of player.controls) {
    const forwards = [control, ...(control.axes ?? [])].some(({ forward }) => forward);
    if (forwards && !base.bindings.has(control.id)) base.bind({ control: control.id, source: control.id }, 'none');
  }
  return approach.list.how;
}
