import { statSync } from 'node:fs';
import { join } from 'node:path';
import { StoredFile, UserError } from 'inroad';
import type { Range, Ranges } from './axes.js';
import { decibels } from './sound/spectrum.js';
import type { Example } from './words/examples.js';
import { WORD_BANDS } from './words/outline.js';
import type { Taught } from './words/vocabulary.js';

/** All that has been learnt of the player. */
export interface Voice {
  readonly words: Taught;
  readonly ranges: Ranges;
}

/** `room` and `rows` are base64, a byte for each band: half-decibels above -100. The lengths are in frames. */
interface StoredExample {
  readonly word: string;
  readonly room: string;
  readonly rows: string;
  readonly hiss: number;
  readonly hum: number;
  readonly pause: number;
}

interface Stored extends Ranges {
  readonly version: number;
  readonly examples: readonly StoredExample[];
}

const VERSION = 1;
/** A word keeps its newest examples, as a voice changes. */
const MOST_EXAMPLES = 12;
const MOST_ROWS = 300;

const pack = (rows: readonly Float32Array[]): string =>
  Buffer.from(
    Uint8ClampedArray.from(rows.flatMap((row) => [...row].map((power) => 2 * (decibels(power) + 100)))),
  ).toString('base64');

function unpack(text: string): Float32Array[] {
  const powers = Float32Array.from(Buffer.from(text, 'base64'), (byte) => 10 ** ((byte / 2 - 100) / 10));
  return Array.from({ length: powers.length / WORD_BANDS }, (_, i) =>
    powers.subarray(i * WORD_BANDS, (i + 1) * WORD_BANDS),
  );
}

function isRows(text: unknown, most: number): boolean {
  const rows = typeof text === 'string' ? Buffer.from(text, 'base64').length / WORD_BANDS : 0;
  return Number.isInteger(rows) && rows >= 1 && rows <= most;
}

const isExample = (value: Partial<Record<keyof StoredExample, unknown>> | null): boolean =>
  typeof value?.word === 'string' &&
  isRows(value.room, 1) &&
  isRows(value.rows, MOST_ROWS) &&
  [value.hiss, value.hum, value.pause].every((length) => typeof length === 'number' && length >= 0 && length < 1000);

const asExamples = (value: unknown): StoredExample[] | undefined =>
  Array.isArray(value) ? (value.every(isExample) ? value : value.filter(isExample)) : undefined;

const asRange = (value: unknown): Range | undefined =>
  Array.isArray(value) && value.length === 2 && value.every(Number.isFinite) && value[0] < value[1]
    ? (value as [number, number])
    : undefined;

/** A player's file in `data/microphone/`, which all their profiles share. */
export class VoiceFile {
  /** What to tell the player, if the last `read` could not use all of the file. */
  trouble: string | undefined;
  readonly #file: StoredFile<Stored>;
  #isNewer = false;
  #stamp: string | undefined;

  constructor(home: string, player = 'voice') {
    this.#file = new StoredFile<Stored>(join(home, 'data', 'microphone', `${player.toLowerCase()}.json`), {
      advice: 'Teach again any word that is no longer heard.',
      mode: 0o600,
      fields: {
        version: (value) => (typeof value === 'number' ? value : undefined),
        examples: asExamples,
        pitch: asRange,
        loudness: asRange,
      },
    });
  }

  /** Whether the file has changed since this was last asked. */
  hasChanged(): boolean {
    const last = this.#stamp;
    try {
      const { mtimeMs, size, ino } = statSync(this.#file.path);
      this.#stamp = `${mtimeMs} ${size} ${ino}`;
    } catch {
      this.#stamp = '';
    }
    return this.#stamp !== last;
  }

  read(): Voice {
    const { examples = [], pitch, loudness } = this.#stored();
    const words = new Map<string, Example[]>();
    for (const { word, room, rows, hiss, hum, pause } of examples) {
      const example = { room: unpack(room)[0] as Float32Array, rows: unpack(rows), hiss, hum, pause };
      words.set(word, [...(words.get(word) ?? []), example].slice(-MOST_EXAMPLES));
    }
    return { words, ranges: { pitch, loudness } };
  }

  /** Throws a UserError if saving would spoil the file. */
  checkWritable(): Partial<Stored> {
    const stored = this.#stored();
    if (this.#isNewer) throw new UserError(this.trouble);
    return stored;
  }

  /** Replaces a word's examples, or with `more` adds to them. Throws a UserError. */
  saveWord(word: string, examples: readonly Example[], more: boolean): void {
    const { examples: all = [] } = this.checkWritable();
    const fresh = examples.map(({ room, rows, ...lengths }) => ({
      word,
      ...lengths,
      room: pack([room]),
      rows: pack(rows),
    }));
    const own = [...(more ? all.filter((example) => example.word === word) : []), ...fresh].slice(-MOST_EXAMPLES);
    this.#file.update({ examples: [...all.filter((example) => example.word !== word), ...own] });
  }

  saveRanges(ranges: Ranges): void {
    this.checkWritable();
    this.#file.update(ranges);
  }

  #stored(): Partial<Stored> {
    const stored = this.#file.read();
    this.#isNewer = (stored.version ?? VERSION) > VERSION;
    this.trouble = this.#isNewer
      ? `${this.#file.path} was made by a newer Inroad, so it is left alone and no word is heard. Update Inroad.`
      : this.#file.trouble;
    return this.#isNewer ? {} : stored;
  }
}
