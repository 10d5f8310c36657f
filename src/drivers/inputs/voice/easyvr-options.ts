import { type Static, Type } from '@sinclair/typebox';
import type { OptionProblem, Usage } from '../../../signals/driver.js';
import { Choice, Name, Options } from '../../../signals/options.js';
import { serialOptions } from '../../transports/serial-ports.js';
import { layerName, wordsInUse } from './words.js';

/** In the module's order, as are the words of each. */
const WORD_SETS = {
  robot: ['robot'],
  actions: ['action', 'move', 'turn', 'run', 'look', 'attack', 'stop', 'hello'],
  directions: ['left', 'right', 'up', 'down', 'forward', 'backward'],
  numbers: ['zero', 'one', 'two', 'three', 'four', 'five', 'six', 'seven', 'eight', 'nine', 'ten'],
};
const SET_NAMES = Object.keys(WORD_SETS) as (keyof typeof WORD_SETS)[];
export const LANGUAGES = ['english', 'italian', 'japanese', 'german', 'spanish', 'french'] as const;
export const DISTANCES = ['headset', 'near', 'far'] as const;

const Group = (description: string) =>
  Type.Array(Name(), { description, minItems: 1, maxItems: 32, uniqueItems: true });

export const easyVrOptions = Options({
  port: serialOptions.port,
  baud: serialOptions.baud,
  words: Type.Optional(Group('A name for each trained word of group 1, in order.')),
  groups: Type.Optional(
    Type.Unsafe<Record<string, string[]>>({
      type: 'object',
      description: 'More trained words, by the number of their group: 0 to 15.',
      additionalProperties: Group('A name for each trained word of the group, in order.'),
    }),
  ),
  word_sets: Type.Optional(
    Type.Array(Choice(SET_NAMES, 'A built-in word set.'), {
      description: 'Built-in words, which need no training.',
      uniqueItems: true,
    }),
  ),
  language: Type.Optional(Choice(LANGUAGES, 'The language of the built-in words. Default: english.')),
  strictness: Type.Optional(
    Type.Integer({ minimum: 1, maximum: 5, description: '1 accepts the most, and 5 makes the fewest mistakes.' }),
  ),
  distance: Type.Optional(Choice(DISTANCES, "How far off the microphone is. Default: near, about an arm's length.")),
  fast: Type.Optional(Type.Boolean({ description: 'Answer sooner after a word ends, at some cost in accuracy.' })),
});
export type EasyVrOptions = Static<typeof easyVrOptions>;

/** Words that the module can listen for together. */
export interface Vocabulary {
  readonly trained: boolean;
  /** Of the group or the word set. */
  readonly number: number;
  readonly words: readonly string[];
}

export function vocabulariesOf({ words, groups = {}, word_sets = [] }: EasyVrOptions): Vocabulary[] {
  return [
    ...(words ? [{ trained: true, number: 1, words }] : []),
    ...Object.entries(groups).map(([number, list]) => ({ trained: true, number: Number(number), words: list })),
    ...word_sets.map((name) => ({ trained: false, number: SET_NAMES.indexOf(name), words: WORD_SETS[name] })),
  ];
}

/** The vocabulary with most of the first batch of words; among equals, most of the second; and so on. */
export function bestVocabulary(
  vocabularies: readonly Vocabulary[],
  batches: readonly (readonly string[])[],
): Vocabulary | undefined {
  let best = vocabularies;
  for (const batch of batches) {
    const scores = best.map(({ words }) => batch.filter((word) => words.includes(word)).length);
    best = best.filter((_, i) => scores[i] === Math.max(...scores));
  }
  return best[0];
}

export function* easyVrProblems(options: EasyVrOptions, usage: Usage): Generator<OptionProblem> {
  const vocabularies = vocabulariesOf(options);
  if (vocabularies.length === 0) {
    yield { cause: 'This EasyVR has no words.', fix: 'Add words: [jump, run] to train, or word_sets: [directions].' };
  }
  for (const group of Object.keys(options.groups ?? {})) {
    if (!/^(\d|1[0-5])$/.test(group)) {
      yield { option: 'groups', cause: `There is no group "${group}".`, fix: 'Number each group from 0 to 15.' };
    } else if (group === '1' && options.words) {
      yield { option: 'groups', cause: '"words" is group 1 already.', fix: 'Give this group another number.' };
    }
  }
  const base = wordsInUse(usage, '');
  for (const layer of vocabularies.length > 0 ? usage.bound.keys() : []) {
    const inUse = wordsInUse(usage, layer);
    const heard = bestVocabulary(vocabularies, [inUse.filter((word) => !base.includes(word)), inUse])?.words ?? [];
    const unheard = inUse.filter((word) => !heard.includes(word));
    if (unheard.length === 0) continue;
    yield {
      cause: `EasyVR listens to one group or word set at a time, so in ${layerName(layer)} it will not hear ${unheard.join(', ')}.`,
      fix:
        layer === ''
          ? 'Put the words that are used together in one group, or give each group a layer of its own.'
          : 'Make sure that the layer has a way out that can be heard, then bind these words to none in it.',
      warning: true,
    };
  }
}
