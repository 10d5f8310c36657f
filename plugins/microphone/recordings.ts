import { Ear } from './ear.js';
import type { Listener } from './listener.js';
import { roomOf } from './sound/background.js';
import { type Frame, Framer } from './sound/frames.js';
import { RATE } from './sound/resample.js';
import { type Example, ExampleTaker } from './words/examples.js';

// A whole recording goes through the same steps as a microphone's sound.

function play(samples: Float32Array): { ear: Ear; frames: Frame[] } {
  const framer = new Framer();
  const frames = framer.push(samples);
  return { ear: new Ear(roomOf(frames)), frames: [...frames, ...framer.push(new Float32Array(RATE))] };
}

/** The words and sounds in a recording, in order. */
export function heardIn(samples: Float32Array, listener: Listener): string[] {
  const { ear, frames } = play(samples);
  ear.waits = listener.waits;
  listener.rest();
  return frames
    .flatMap((frame) => listener.hear(ear.push(frame), ear))
    .flatMap((event) => (event.kind === 'pulse' || (event.kind === 'button' && event.down) ? [event.control] : []));
}

/** Each saying of a word in a recording. What is far fainter than the loudest is taken to be something else. */
export function examplesIn(samples: Float32Array): Example[] {
  const { ear, frames } = play(samples);
  const taker = new ExampleTaker(ear);
  const taken = frames.map((frame) => taker.push(ear.push(frame))).filter((each) => typeof each === 'object');
  const loudest = Math.max(...taken.map(({ peak }) => peak));
  return taken.filter(({ peak }) => peak > loudest - 12).map(({ example }) => example);
}
