import { execFileSync } from 'node:child_process';
import { closeSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { lastValueFrom, map, toArray } from 'rxjs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { readDescriptor } from '../../src/platform/linux/descriptor.ts';
import { openEvdev } from '../../src/platform/linux/evdev.ts';
import { EVENT_SIZE, encodeFrame, FrameReader, SYNC } from '../../src/platform/linux/input-event.ts';
import { libc } from '../../src/platform/linux/libc.ts';
import { eventually, tempFolder } from '../support/system.js';

describe.runIf(process.platform === 'linux')('reading on Linux', () => {
  test('a descriptor that fails with messages still queued gives them all, and then ends', async () => {
    const pair = new Int32Array(2);
    const [AF_UNIX, NONBLOCKING_STREAM] = [1, 1 | 0o4000];
    libc().func('int socketpair(int, int, int, void *)')(AF_UNIX, NONBLOCKING_STREAM, 0, pair);
    const [ours, theirs] = pair;
    // Closing a socket that has unread bytes resets its peer.
    writeSync(ours, 'unread');
    writeSync(theirs, 'ab');
    closeSync(theirs);
    const seen = [];
    const reading = readDescriptor(ours, 1).subscribe({
      next: (bytes) => seen.push(String(bytes)),
      error: ({ code }) => seen.push(code),
    });
    onTestFinished(() => {
      reading.unsubscribe();
      closeSync(ours);
    });
    await eventually(() => expect(seen).toEqual(['a', 'b', 'ECONNRESET']), 5000);
  });

  test('messages that were queued at a hang-up are all given, each by itself', async () => {
    const pair = new Int32Array(2);
    const [AF_UNIX, NONBLOCKING_PACKETS] = [1, 5 | 0o4000];
    libc().func('int socketpair(int, int, int, void *)')(AF_UNIX, NONBLOCKING_PACKETS, 0, pair);
    const [ours, theirs] = pair;
    onTestFinished(() => closeSync(ours));
    for (const message of ['one', 'two', 'six']) writeSync(theirs, message);
    closeSync(theirs);
    expect(await lastValueFrom(readDescriptor(ours).pipe(map(String), toArray()))).toEqual(['one', 'two', 'six']);
  });

  test('a file that cannot be waited on is an error, and does not end the process', async () => {
    const fd = openSync('/dev/null', 'r');
    onTestFinished(() => closeSync(fd));
    await expect(lastValueFrom(readDescriptor(fd))).rejects.toThrow(/EPERM/);
  });

  test('frames are read as they were written, wherever the reads divide them', () => {
    const event = fc.record({ type: fc.integer({ min: 1, max: 0xffff }), code: fc.nat(0xffff), value: fc.integer() });
    const written = fc.array(fc.array(event, { minLength: 1, maxLength: 20, size: 'max' }));
    fc.assert(
      fc.property(written, fc.integer({ min: 1, max: 256 }), (frames, perRead) => {
        const bytes = Buffer.concat(frames.map(encodeFrame));
        const read = [];
        const reader = new FrameReader((frame) => read.push(frame));
        for (let at = 0; at < bytes.length; at += perRead * EVENT_SIZE)
          reader.take(bytes.copy(reader.bytes, 0, at, at + perRead * EVENT_SIZE));
        expect(read).toEqual(frames);
      }),
    );
  });

  test('an input device that is closed emits no more of the frames that were read together', async () => {
    const path = join(tempFolder(), 'event0');
    execFileSync('mkfifo', [path]);
    const device = openEvdev({ path, name: 'Box', keys: [30], absolute: [] });
    const key = (value) => ({ type: 1, code: 30, value });
    const frames = [];
    device.frames.subscribe((frame) => {
      frames.push(frame);
      device.close();
    });
    device.write([key(0), SYNC, key(1)]);
    await eventually(() => expect(frames).not.toEqual([]));
    expect(frames).toEqual([[key(0)]]);
  });
});
