import { GESTURES } from '../face/measures.js';
import { DIRECTIONS, leak, MOVES, type MoveName, type Player, PRESS, tooAlike } from './moves.js';

const lower = (name: MoveName): string => MOVES[name].doing.toLowerCase();
const anyOf = (names: readonly MoveName[]): string =>
  new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(names.map(lower));
const sentence = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** What the player should know after a lesson in which the `skipped` moves were not seen. */
export function adviceFor(player: Player, skipped: readonly MoveName[]): string[] {
  const taught = GESTURES.filter((gesture) => player.moves[gesture]);
  const alike = taught.flatMap((a, i) =>
    taught
      .slice(i + 1)
      .filter((b) => tooAlike(player, a, b))
      .map(
        (b) =>
          `${MOVES[a].doing} and ${lower(b)} look too alike. Use only one of them, or teach them again and make them more different.`,
      ),
  );
  const setOff = taught.flatMap((gesture) => {
    const others = [...DIRECTIONS, ...taught.filter((other) => !tooAlike(player, other, gesture))];
    const causes = others.filter((name) => player.moves[name] && leak(player, name, gesture) >= PRESS[gesture]);
    const warning = `${anyOf(causes)} can look like ${lower(gesture)}. Inroad allows for that, but if it goes off by itself, use another gesture or teach a bigger one.`;
    return causes.length > 0 ? [sentence(warning)] : [];
  });
  const unseen = `The camera did not see you ${anyOf(skipped)}. If you can do that, light your face well and teach it again.`;
  return [...alike, ...setOff, ...(skipped.length > 0 ? [unseen] : [])];
}
