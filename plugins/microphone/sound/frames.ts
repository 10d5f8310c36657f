import { PITCH_WINDOW, pitchOf } from './pitch.js';
import { RATE } from './resample.js';
import { bandsOf, levelOf, WINDOW } from './spectrum.js';

/** Every length in this plugin that has no unit is in frames. */
export const FRAME_MS = 10;
export const FRAME_SAMPLES = (RATE * FRAME_MS) / 1000;

/** What is kept of a moment of sound. */
export interface Frame {
  readonly bands: Float32Array;
  /** In decibels. */
  readonly level: number;
  /** In Hz, or 0. */
  readonly pitch: number;
}

/** Nothing under this level is the player. */
export const FAINTEST = -72;

/** Cuts sound into frames, however it arrives. */
export class Framer {
  readonly #recent = new Float32Array(PITCH_WINDOW);
  #fresh = 0;
  /** The steady offset that cheap microphones add. */
  #offset: number | undefined;

  push(samples: Float32Array): Frame[] {
    const frames: Frame[] = [];
    const recent = this.#recent;
    for (const sample of samples) {
      this.#offset = (this.#offset ?? sample) * 0.98 + sample * 0.02;
      recent[PITCH_WINDOW - FRAME_SAMPLES + this.#fresh++] = sample - this.#offset;
      if (this.#fresh < FRAME_SAMPLES) continue;
      const bands = bandsOf(recent.subarray(-WINDOW));
      const level = levelOf(bands);
      frames.push({ bands, level, pitch: level > FAINTEST ? pitchOf(recent) : 0 });
      recent.copyWithin(0, FRAME_SAMPLES);
      this.#fresh = 0;
    }
    return frames;
  }
}
