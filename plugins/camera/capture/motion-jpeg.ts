import { createReadStream } from 'node:fs';
import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { printable } from 'inroad';
import { type Camera, ended, noVideo, WANTED } from './camera.js';
import { decode, JPEG_START, walkJpeg } from './stills.js';

const LARGEST_FRAME = 8 * 2 ** 20;

/** Cuts a stream into its JPEGs, dropping whatever lies between them. It ends if it finds none for too long. */
export async function* jpegsIn(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer, void> {
  let waiting = Buffer.alloc(0);
  for await (const chunk of chunks) {
    waiting = Buffer.concat([waiting, chunk]);
    for (let start = waiting.indexOf(JPEG_START); start >= 0; start = waiting.indexOf(JPEG_START)) {
      const { end } = walkJpeg(waiting.subarray(start));
      if (end === undefined) break;
      yield waiting.subarray(start, start + end);
      waiting = waiting.subarray(start + end);
    }
    if (waiting.length > LARGEST_FRAME) return;
  }
}

/** Plays a file or a pipe of JPEGs as a camera would give them. */
export function openMotionJpeg(path: string): Camera {
  const label = printable(basename(path));
  const stream = createReadStream(path);
  const frames = jpegsIn(stream);
  let due: number | undefined;
  return {
    label,
    close: () => stream.destroy(),
    async next() {
      const { value } = await frames.next().catch(() => ({ value: undefined }));
      if (!value) throw due === undefined ? noVideo(label) : ended(label);
      due = Math.max((due ?? 0) + 1000 / WANTED.rate, performance.now());
      await sleep(Math.max(due - performance.now(), 0));
      return decode(value);
    },
  };
}
