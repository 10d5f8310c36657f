// What the player should know of their words, for the lesson and for `learn`.
import { USUAL_WAITS } from './ear.js';
import { spoken } from './options.js';
import { oddOneOf, type Taught, Vocabulary } from './words/vocabulary.js';

export const [FEWEST_EXAMPLES, USUAL_EXAMPLES] = [3, 5];

export function untaughtAdvice(words: readonly string[]): string | undefined {
  if (words.length === 0) return undefined;
  const named = [...words.slice(0, 5).map(spoken), ...(words.length > 5 ? [`${words.length - 5} more`] : [])];
  return `The microphone has not been taught ${named.join(', ')}. Teach it before you play.`;
}

/** About a word that has just been taught. `listed` is the profile's words. */
export function adviceOn(word: string, taught: Taught, listed: readonly string[]): string[] {
  const examples = taught.get(word) ?? [];
  const vocabulary = new Vocabulary(taught, listed);
  const advice = vocabulary.alike(word).map((other) => {
    const pair = [word, other].sort().map(spoken).join(' and ');
    return `${pair} sound alike, and may be missed or mixed up. Teach a different word or sound for one of them.`;
  });
  if (examples.length < FEWEST_EXAMPLES) {
    advice.push(
      `${spoken(word)} has too few examples to be heard well. Give it ${FEWEST_EXAMPLES} to ${USUAL_EXAMPLES}.`,
    );
  }
  if (oddOneOf(examples) >= 0) {
    advice.push(`One example of ${spoken(word)} is unlike the rest. If the word is often missed, teach it afresh.`);
  }
  for (const sound of ['hiss', 'hum'] as const) {
    if (examples.every((example) => example[sound] < USUAL_WAITS[sound])) continue;
    advice.push(`${spoken(word)} has a ${sound} in it, so a ${sound} must now last longer before it counts.`);
  }
  return advice;
}
