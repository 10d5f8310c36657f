import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { type Health, health, healthOf, printable } from 'inroad';
import { DEAD } from '../sound/background.js';
import { type Frame, Framer } from '../sound/frames.js';
import { Recorder } from './recorder.js';

export interface Capture {
  /** Frames follow a `connected` health, until one of another state. */
  tell(health: Health): void;
  warn(message: string): void;
  hear(frame: Frame): void;
}

const RETRY_MS = 1000;
/** A microphone starts with silence or a thump, and neither is the room. */
const WARMING = 15;
/** Some headsets are dead silent between words, so this earns a hint and never a disconnect. */
const MUTED = { atFirst: 300, later: 6000 };

async function record(recorder: Recorder, { tell, warn, hear }: Capture): Promise<never> {
  const label = `The microphone "${printable(recorder.name)}"`;
  const listening = health('connected', `${label} is listening.`);
  const muted = health('connected', `${label} is silent. If it is muted, unmute it and turn its volume up.`);
  const framer = new Framer();
  for (let [count, silent, patience] = [0, 0, MUTED.atFirst]; ; await setImmediate()) {
    for (const frame of framer.push(recorder.read())) {
      if (++count === WARMING) tell(listening);
      if (count < WARMING) continue;
      if (frame.level > DEAD) {
        if (silent >= patience) tell(listening);
        [silent, patience] = [0, MUTED.later];
      } else if (++silent === patience) {
        tell(muted);
        if (patience === MUTED.atFirst) warn(muted.message);
      }
      hear(frame);
    }
  }
}

/** Records from a microphone for as long as the process lasts, waiting for it whenever it is away. */
export async function capture(name: string | undefined, to: Capture): Promise<never> {
  for (let told = ''; ; await sleep(RETRY_MS)) {
    try {
      const recorder = new Recorder(name);
      told = '';
      await record(recorder, to);
    } catch (error) {
      const trouble = healthOf(error);
      if (trouble.message !== told) to.tell(trouble);
      told = trouble.message;
    }
  }
}
