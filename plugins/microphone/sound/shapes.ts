// What a pop, a hiss and a hum look like. Each function is given the latest frames, the newest last.
import { type Background, loudestOf } from './background.js';
import type { Frame } from './frames.js';
import { decibels, powerOf, shareOf, without } from './spectrum.js';

/** A lip noise or a microphone's own hiss is fainter than this. */
const SOFTEST = -58;

/** A pop is known by the quiet after it, which a "p" or a "b" does not have. */
const POP_WAIT = 14;

/**
 * Whether the frame `POP_WAIT` ago was a pop: a burst by itself, shorter than any vowel. The click of a key or a
 * switch is higher, and a knock on the desk lower.
 */
export function isPop(frames: readonly Frame[], room: Background): boolean {
  const at = frames.length - 1 - POP_WAIT;
  const peak = frames[at];
  // Lips part with a faint pop before a word, so a faint one counts only in a silent room.
  if (!peak || peak.level < Math.max(SOFTEST + 8, room.level + (peak.level < -35 ? 25 : 12))) return false;
  const around = (from: number, to: number) => frames.slice(Math.max(at + from, 0), Math.max(at + to + 1, 0));
  const quiet = Math.max(peak.level - 20, room.level + 6);
  return (
    loudestOf(around(-3, -1)) < peak.level &&
    loudestOf(around(1, 5)) <= peak.level &&
    around(-3, 5).filter(({ level }) => level > peak.level - 8).length <= 3 &&
    loudestOf([...around(-22, -4), ...around(6, POP_WAIT)]) < quiet &&
    // The last consonant of a word can come well after the rest.
    loudestOf(around(-45, -23)) < peak.level + 3 &&
    shareOf(without(peak.bands, room.bands), 450, 2500) > 0.55
  );
}

const highLevel = (bands: Float32Array): number => decibels(powerOf(bands, 2000, Infinity));

/** How hissy a frame is, 0..1. Breath on the microphone is under 300 Hz, and is left out. */
function hissiness({ bands }: Frame, room: Background, over: number): number {
  if (highLevel(bands) < Math.max(SOFTEST - 10 + over, highLevel(room.bands) + over)) return 0;
  const own = without(bands, room.bands);
  return powerOf(own, 2000, Infinity) / powerOf(own, 300, Infinity);
}

/** For how many frames there has been a hiss. One that follows a voice is the end of a word, and counts for none. */
export function hissLength(frames: readonly Frame[], room: Background): number {
  let first = frames.length;
  for (let at = first - 1; at >= Math.max(first - 3, 0); at--) {
    if (hissiness(frames[at] as Frame, room, 10) > 0.55) first = at;
  }
  if (first === frames.length) return 0;
  const run = frames.slice(first);
  const [peak, before] = [loudestOf(run), frames.slice(Math.max(first - 25, 0), first)];
  const spoken = before.filter(({ pitch, level }) => pitch > 0 && level > Math.max(peak - 6, room.level + 6));
  const dying = (run.at(-1) as Frame).level < peak - 15;
  return spoken.length > 2 || dying || loudestOf(before) > peak + 10 ? 0 : run.length;
}

export const isStillHiss = (frame: Frame, room: Background): boolean => hissiness(frame, room, 6) > 0.3;

export const semitonesOf = (hz: number): number => 12 * Math.log2(hz / 440);

export const isVoiced = ({ pitch, level }: Frame, room: Background): boolean =>
  pitch > 0 && level > Math.max(SOFTEST, room.level + 8);

/** The balance of the spectrum, too coarse for a change of note to move it much. */
const colourOf = ({ bands }: Frame): number[] =>
  [600, 1200, 2400].map((hz) => decibels(shareOf(bands, hz, 2 * hz) + 0.02));

/** For how many frames there has been one steady voiced sound. Its note may glide. A word changes sooner. */
export function humLength(frames: readonly Frame[], room: Background): number {
  const latest = frames.at(-1);
  if (!latest || !isVoiced(latest, room)) return 0;
  const lows = [latest.level, ...colourOf(latest)];
  const highs = [...lows];
  let [first, note] = [frames.length - 1, semitonesOf(latest.pitch)];
  for (let at = first - 1; at >= Math.max(first - 3, 0); at--) {
    const frame = frames[at] as Frame;
    if (!isVoiced(frame, room) || Math.abs(semitonesOf(frame.pitch) - note) > 1.5) continue;
    for (const [i, value] of [frame.level, ...colourOf(frame)].entries()) {
      lows[i] = Math.min(lows[i] as number, value);
      highs[i] = Math.max(highs[i] as number, value);
      if ((highs[i] as number) - (lows[i] as number) > 8) return frames.length - first;
    }
    [first, note] = [at, semitonesOf(frame.pitch)];
  }
  return frames.length - first;
}
