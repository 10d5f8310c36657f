import { Background } from './sound/background.js';
import type { Frame } from './sound/frames.js';
import { hissLength, humLength, isPop, isStillHiss, isVoiced } from './sound/shapes.js';
import { type Span, Utterances } from './words/utterances.js';

export type Held = 'hiss' | 'hum';

/** A number of frames for each held sound. */
export type Lengths = Readonly<Record<Held, number>>;

/** How long each must last to be no part of an ordinary word. */
export const USUAL_WAITS: Lengths = { hiss: 35, hum: 40 };

/** Nobody has more breath than this. What goes on is a machine, and becomes the background. */
const LONGEST_HOLD = 1500;
/** A held sound may falter for this long. */
const FALTER = 6;
const REMEMBERED = 450;

/** What one frame turned out to be. */
export interface Moment {
  readonly frame: Frame;
  readonly pop: boolean;
  readonly held?: Held;
  /** How long each sound has lasted, while neither is held. */
  readonly lengths: Lengths;
  /** What may be a word, and has just ended. No pop or held sound is part of one. */
  readonly span?: Span;
}

interface Hold {
  readonly sound: Held;
  length: number;
  faltered: number;
  /** How loud it has lately been. */
  level: number;
}

/** Sorts what is heard into the room, sounds and what may be words, so that nothing is two of those. */
export class Ear {
  waits = USUAL_WAITS;
  readonly room: Background;
  readonly utterances: Utterances;
  readonly #recent: Frame[] = [];
  /** Frames since the last hold ended. */
  #free = Infinity;
  #hold: Hold | undefined;

  /** Give the room if it is known. Otherwise the first moments are taken for it. */
  constructor(room?: Float32Array) {
    this.room = new Background(room);
    this.utterances = new Utterances(this.room);
  }

  push(frame: Frame): Moment {
    const { room, utterances } = this;
    const span = utterances.push(frame);
    if (this.#recent.push(frame) > REMEMBERED) this.#recent.shift();
    if (this.#hold) {
      this.#keepHolding(frame, this.#hold);
      utterances.discard();
      return { frame, pop: false, held: this.#hold?.sound, lengths: { hiss: 0, hum: 0 } };
    }
    const lengths = { hiss: hissLength(this.#recent, room), hum: humLength(this.#recent, room) };
    const held = (['hiss', 'hum'] as const).find((sound) => Math.min(lengths[sound], this.#free) >= this.waits[sound]);
    this.#free++;
    if (held) this.#hold = { sound: held, length: 0, faltered: 0, level: frame.level };
    const pop = isPop(this.#recent, room);
    if (pop) utterances.discard();
    room.push(frame);
    return { frame, pop, held, lengths, span: pop || held ? undefined : span };
  }

  /** What has been heard so far counts for nothing more. */
  forget(): void {
    this.#hold = undefined;
    this.#free = 0;
    this.utterances.discard();
  }

  #keepHolding(frame: Frame, hold: Hold): void {
    const sounding = (hold.sound === 'hiss' ? isStillHiss : isVoiced)(frame, this.room);
    // The player may fade slowly, but an echo or a game is far under the sound that has just stopped.
    const goesOn = sounding && frame.level > hold.level - 15;
    if (goesOn) hold.level += 0.04 * (frame.level - hold.level);
    hold.faltered = goesOn ? 0 : hold.faltered + 1;
    if (++hold.length >= LONGEST_HOLD) this.room.become(this.#recent.slice(-50));
    else if (hold.faltered < FALTER) return;
    this.forget();
  }
}
