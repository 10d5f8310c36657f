import type { KeyStep } from 'inroad';

const NUMBERS = 'zero one two three four five six seven eight nine ten'.split(' ');
/** More commands than this in one breath are more likely to be conversation. */
const MOST_COMMANDS = 8;
/** Long enough for one pulse's press to end, and be seen to, before the next. */
const BETWEEN_MS = 100;

/** The words of a phrase, without the capitals, punctuation and digits that a transcriber may or may not write. */
export function wordsOf(phrase: string): string[] {
  const folded = phrase.normalize('NFKC').toLowerCase().replace(/['’]/g, '');
  // Chinese and Japanese are written without spaces.
  const words =
    folded.replace(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/gu, ' $& ').match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  return words.map((word) => (/^\d+$/.test(word) ? (NUMBERS[Number(word)] ?? word) : word));
}

/** A transcript that is nothing but commands gives a pulse for each, longest phrase first. Any other is text. */
export function transcriptReader(commands: readonly string[]): (transcript: string) => KeyStep[] {
  const phrases = commands
    .map((pulse) => ({ pulse, words: wordsOf(pulse) }))
    .filter(({ words }) => words.length > 0)
    .sort((a, b) => b.words.length - a.words.length);

  function split(heard: readonly string[], room: number): string[] | undefined {
    if (heard.length === 0) return [];
    if (room === 0) return undefined;
    for (const { pulse, words } of phrases) {
      const rest = words.every((word, i) => heard[i] === word) && split(heard.slice(words.length), room - 1);
      if (rest) return [pulse, ...rest];
    }
    return undefined;
  }

  return (transcript) => {
    const pulses = split(wordsOf(transcript), MOST_COMMANDS);
    if (!pulses) return [{ text: transcript.replace(/[\p{Cc}\uFFFD]+/gu, ' ').trim() }];
    return pulses.flatMap((pulse, i) => (i === 0 ? [{ pulse }] : [{ wait: BETWEEN_MS }, { pulse }]));
  };
}
