import type { Game, Player, Profile } from '../../profile/model.js';
import { seconds } from '../../text/wording.js';
import { MENUS, MENUS_TIP } from '../naming.js';
import type { Reach } from '../reach/index.js';

/** How long the most used actions may take before a game of each speed gets hard. */
const PATIENCE_MS = { fast: 800, steady: 6000, turns: Number.POSITIVE_INFINITY };
const MOST_USED = 4;
/** Quicker than this is not worth telling. */
const AT_ONCE_MS = 700;

/** How well a game suits a player, and what else they should know, in sentences. */
export function suitability(game: Game, { pace }: Player, { actions }: Reach): string[] {
  const main = game.actions
    .filter(({ optional, inMenus, id }) => !optional && !inMenus && id !== 'menu')
    .slice(0, MOST_USED);
  // An action with directions is as quick as its quickest.
  const times = main.flatMap(({ label, moves }) => {
    const own = actions.flatMap(({ action, soonest }) =>
      moves.some(({ id }) => id === action) ? (soonest ?? []) : [],
    );
    return own.length > 0 ? { label, ms: Math.min(...own) } : [];
  });
  const [slowest] = times.toSorted((a, b) => b.ms - a.ms);
  const slow = times
    .filter(({ ms }) => ms > AT_ONCE_MS)
    .map(({ label, ms }, i) => `${label} ${i === 0 ? 'takes you ' : ''}${seconds(ms)}`);
  const { speed } = game;
  const verdict = !speed
    ? []
    : (slowest?.ms ?? 0) + pace > PATIENCE_MS[speed]
      ? `This game does not wait, so it ${slow.length > 0 ? 'will be hard with these controls' : 'may be hard at your pace'}. Look for an assist mode or a slower speed.`
      : speed === 'turns'
        ? 'This game waits for you, so it suits you well.'
        : 'That is quick enough for this game.';
  const without = actions.filter(({ timeline }) => timeline === null).map(({ label }) => label);
  return [
    [slow.length > 0 ? `${slow.join(', ')}.` : 'The most used actions each take you under a second.', verdict]
      .flat()
      .join(' '),
    ...(without.length > 0 ? [`You will not have these, which the game can do without: ${without.join(', ')}.`] : []),
    ...(game.note ? [game.note] : []),
    ...(game.online
      ? ['This game is played online, and its rules may forbid software input. Read them before you play.']
      : []),
  ];
}

const TIPS = [
  ['until: next_press', 'A move goes on until your next press.'],
  ['latch_after:', 'Some moves stay on once you have held them a while. Do the same again to let go.'],
  [`toggle: layer.${MENUS.layer}`, MENUS_TIP],
  ['crosshair: sweep', 'To point, start the crosshair, and stop it once across and once down.'],
  ['crosshair: top_left', 'To point, choose a quarter of the screen, then a quarter of that, and so on.'],
] as const;

/** What a player could not guess about the profile whose text this is. */
export function tips(text: string, { inputs, player }: Profile): string[] {
  const seen = player?.controls.some(
    ({ input }) => inputs.get(input)?.driver.type === 'gamepad' && !inputs.get(input)?.options.exclusive,
  );
  const spoken = player?.controls.every(({ kind }) => kind === 'pulse');
  return [
    ...TIPS.flatMap(([sign, tip]) => (text.includes(sign) ? tip.replace('press', spoken ? 'word' : 'press') : [])),
    ...(seen ? ['If the game acts twice on each press, it reads your pad too. Turn that off in its settings.'] : []),
  ];
}
