import { FAINTEST, type Frame } from './frames.js';
import { BANDS, levelOf, meanOf } from './spectrum.js';

/** Frames are averaged in blocks, and the quietest of the last few are the room. */
const BLOCK = 12;
const BLOCKS = 20;

/** No room is this quiet: the sound has been muted, gated or edited. */
export const DEAD = -90;

/** The steady sound of the room. It falls at once, and rises to what has lasted a few seconds. */
export class Background {
  bands: Float32Array = new Float32Array(BANDS);
  /** Until the room has been heard, nothing stands out from it. */
  level = 0;
  readonly #blocks: { bands: Float32Array; level: number }[] = [];
  #block: Float32Array[] = [];

  constructor(bands?: Float32Array) {
    if (bands) this.#add(bands);
  }

  push(frame: Frame): void {
    if (this.#block.push(frame.bands) < BLOCK) return;
    this.#add(meanOf(this.#block));
    this.#block = [];
  }

  /** These frames are the room from now on. */
  become(frames: readonly Frame[]): void {
    this.#blocks.length = 0;
    this.#add(meanOf(frames.map(({ bands }) => bands)));
  }

  #add(bands: Float32Array): void {
    if (this.#blocks.push({ bands, level: levelOf(bands) }) > BLOCKS) this.#blocks.shift();
    const least = Math.min(...this.#blocks.map(({ level }) => level));
    this.bands = meanOf(this.#blocks.filter(({ level }) => level < least + 3).map((block) => block.bands));
    this.level = levelOf(this.bands);
  }
}

const STRETCH = 8;

export const loudestOf = (frames: readonly Frame[]): number =>
  frames.reduce((most, { level }) => Math.max(most, level), -Infinity);

/** The quietest steady stretch of some frames that is under `ceiling`. Dead silence is passed over. */
function quietOf(frames: readonly Frame[], ceiling: number): Float32Array {
  let quietest: readonly Frame[] = [];
  for (let at = 0, best = ceiling; at + STRETCH <= frames.length; at++) {
    const stretch = frames.slice(at, at + STRETCH);
    const high = loudestOf(stretch);
    if (high < best && stretch.every(({ level }) => level > Math.max(high - 7, DEAD)))
      [quietest, best] = [stretch, high];
  }
  return meanOf(quietest.map(({ bands }) => bands));
}

/** Sound this short may be all word, and sound this long cannot be all hiss or hum. */
const [SHORT, LONG] = [90, 800];

/** The room around a word: what is steady and `under` it by so many decibels. One that is cut tight has none. */
export function roomAround(frames: readonly Frame[], under: number): Float32Array {
  const isShort = frames.filter(({ level }) => level > DEAD).length < SHORT;
  return quietOf(frames, loudestOf(frames) - (isShort ? 25 : under));
}

/** The room in which a recording begins. */
export function roomOf(frames: readonly Frame[]): Float32Array {
  const opening = frames.slice(0, LONG);
  if (opening.filter(({ level }) => level < FAINTEST).length > STRETCH) return quietOf(opening, FAINTEST);
  return frames.length > LONG ? quietOf(opening, 0) : roomAround(opening, 6);
}
