import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { createCanvas } from '@napi-rs/canvas';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { bestMode, busy, choose } from '../../plugins/camera/capture/camera.ts';
import { jpegsIn } from '../../plugins/camera/capture/motion-jpeg.ts';
import { watchCamera } from '../../plugins/camera/capture/pictures.ts';
import { decode, sizeOf } from '../../plugins/camera/capture/stills.ts';
import { pictureOf } from '../../plugins/camera/capture/yuv.ts';
import { Follower } from '../../plugins/camera/face/follower.ts';
import { readFiles } from '../../plugins/camera/read.ts';
import { tempFolder } from '../support/system.js';

/** Red on the left, and blue on the right. */
function flag(type, width = 32, height = 16) {
  const context = createCanvas(width, height).getContext('2d');
  for (const [i, colour] of ['#f00', '#00f'].entries()) {
    context.fillStyle = colour;
    context.fillRect((i * width) / 2, 0, width / 2, height);
  }
  return context.canvas.toBuffer(type);
}
const colourAt = (picture, x, y) =>
  [...picture.crop({ x, y, size: 1, angle: 0 }, new Float32Array(3))].map((value) => Math.round(value * 20) / 20);
const RED_AND_BLUE = [
  [1, 0, 0],
  [0, 0, 1],
];
const segment = (marker, body) =>
  Buffer.concat([Buffer.of(0xff, marker, (body.length + 2) >> 8, body.length + 2), body]);
const withSegment = (jpeg, added) => Buffer.concat([jpeg.subarray(0, 2), added, jpeg.subarray(2)]);

describe('formats', () => {
  // BT.601: red is Y 81, U 90, V 240, and blue is 41, 240, 110.
  const row = (left, right, count) => [...Array(count).fill(left), ...Array(count).fill(right), 0, 0, 0, 0].flat();
  const rows = (bytes, count) => Array(count).fill(bytes).flat();

  test.each([
    ['yuyv', 20, rows(row([81, 90, 81, 240], [41, 240, 41, 110], 2), 4)],
    ['nv12', 12, [...rows(row(81, 41, 4), 4), ...rows(row([90, 240], [240, 110], 2), 2)]],
  ])('%s with padded rows has its colours, and a short frame is dropped', (format, stride, bytes) => {
    const layout = { format, width: 8, height: 4, stride };
    const picture = pictureOf(Uint8Array.from(bytes), layout);
    expect([colourAt(picture, 2, 2), colourAt(picture, 6, 2)]).toEqual(RED_AND_BLUE);
    expect(pictureOf(Uint8Array.from(bytes.slice(1)), layout)).toBeUndefined();
  });

  test("a webcam's JPEG, which leaves out the standard Huffman tables, is decoded", async () => {
    // Eight by eight of mid grey, by the tables of T.81 annex K: no change of DC (00), and end of block (1010).
    const bare = Buffer.concat([
      Buffer.of(0xff, 0xd8),
      segment(0xdb, Buffer.of(0, ...Array(64).fill(1))),
      segment(0xc0, Buffer.of(8, 0, 8, 0, 8, 1, 1, 0x11, 0)),
      segment(0xda, Buffer.of(1, 1, 0, 0, 63, 0)),
      Buffer.of(0b00101011, 0xff, 0xd9),
    ]);
    expect(colourAt(await decode(bare), 4, 4)).toEqual([0.5, 0.5, 0.5]);
  });

  test("a phone's photograph is turned as its Exif says", async () => {
    // Orientation 6: the stored left is the top.
    const exif = Buffer.from(
      '457869660000' + '4d4d002a00000008' + '0001' + '011200030000000100060000' + '00000000',
      'hex',
    );
    const picture = await decode(withSegment(flag('image/jpeg'), segment(0xe1, exif)));
    expect([colourAt(picture, 8, 4), colourAt(picture, 8, 28)]).toEqual(RED_AND_BLUE);
  });

  test('a turned square is the same of a plain frame as of a PNG', async () => {
    const layout = { format: 'yuyv', width: 8, height: 4, stride: 20 };
    const plain = pictureOf(Uint8Array.from(rows(row([81, 90, 81, 240], [41, 240, 41, 110], 2), 4)), layout);
    // Turned a quarter clockwise, its top row lies on the right.
    const square = { x: 4, y: 2, size: 4, angle: Math.PI / 2 };
    for (const picture of [plain, await decode(flag('image/png', 8, 4))]) {
      const values = [...picture.crop(square, new Float32Array(12), -1)].map(Math.round);
      expect(values).toEqual([-1, -1, 1, -1, -1, 1, 1, -1, -1, 1, -1, -1]);
    }
  });

  test('any square of any frame gives values in range', () => {
    const side = fc.integer({ min: 0, max: 9 });
    const layout = fc.record({
      format: fc.constantFrom('yuyv', 'nv12'),
      width: side,
      height: side,
      stride: side,
    });
    const place = fc.oneof(fc.double({ min: -2, max: 12 }), fc.double());
    const square = fc.record({ x: place, y: place, size: place, angle: place });
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 400, size: 'max' }), layout, square, (bytes, shape, where) => {
        const picture = pictureOf(bytes, shape);
        fc.pre(picture !== undefined);
        expect(picture.crop(where, new Float32Array(48)).every((value) => value >= 0 && value < 1.001)).toBe(true);
      }),
    );
  });

  test('a damaged JPEG or PNG gives a picture or nothing', async () => {
    const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 });
    const whole = fc.constantFrom(flag('image/jpeg'), flag('image/png'));
    await fc.assert(
      fc.asyncProperty(whole, damage, fc.nat(1500), async (sound, changes, length) => {
        const bytes = Buffer.from(sound);
        for (const [at, value] of changes) bytes[at % bytes.length] = value;
        const picture = await decode(bytes.subarray(0, length));
        expect(picture && colourAt(picture, 1, 1).some((value) => !(value >= 0 && value <= 1))).toBeFalsy();
      }),
    );
  });

  test('a stream gives its JPEGs however it is cut, and a thumbnail is not one', async () => {
    const frames = [flag('image/jpeg'), withSegment(flag('image/jpeg', 64), segment(0xe1, flag('image/jpeg', 8)))];
    expect(sizeOf(frames[1])).toEqual({ width: 64, height: 16 });
    const noise = fc.uint8Array({ max: 0xfe });
    await fc.assert(
      fc.asyncProperty(noise, fc.array(fc.nat(3000)), async (between, cuts) => {
        const stream = Buffer.concat(frames.flatMap((frame) => [between, frame]));
        const chunks = [0, ...cuts.sort((a, b) => a - b)].map((from, i) => stream.subarray(from, cuts[i]));
        const found = [];
        for await (const jpeg of jpegsIn(chunks)) found.push(jpeg.toString('hex'));
        expect(found).toEqual(frames.map((frame) => frame.toString('hex')));
      }),
    );
  });
});

test('read refuses the wrong kind, a huge file, huge dimensions and damage, each by name', async () => {
  const vast = flag('image/png');
  vast.writeUInt32BE(60_000, 16);
  vast.writeUInt32BE(60_000, 20);
  const cut = flag('image/png').subarray(0, 30);
  const folder = tempFolder({ 'a.jpg': 'RIFF....WAVE', 'b.jpg': '', 'c.png': vast, 'd.png': cut });
  truncateSync(join(folder, 'b.jpg'), 2 ** 26);
  const read = (name) => expect(readFiles([join(folder, name)], expect.fail)).rejects;
  await read('a.jpg').toThrow(/a\.jpg is not a JPEG or PNG/);
  await read('b.jpg').toThrow(/b\.jpg.*(large|big)/);
  await read('c.png').toThrow(/c\.png is too large, at 60000 by 60000/);
  await read('d.png').toThrow(/d\.png is damaged/);
});

describe('choosing', () => {
  test('a mode: plain 640 by 480 if it is fast, and otherwise JPEG', () => {
    const mode = (format, width, height, rate) => ({ format, width, height, rate });
    const others = [mode('yuyv', 160, 120, 30), mode('yuyv', 1280, 720, 10), mode('jpeg', 1920, 1080, 30)];
    const [plain, jpeg] = [mode('yuyv', 640, 480, 30), mode('jpeg', 1280, 720, 30)];
    expect(bestMode([...others, mode('jpeg', 640, 480, 30), plain])).toBe(plain);
    expect(bestMode([...others, jpeg])).toBe(jpeg);
  });

  test('a camera: by part of its name', () => {
    const cameras = [{ name: 'Integrated Camera' }, { name: 'HD Pro Webcam C920' }];
    expect([choose(cameras), choose(cameras, 'c920')]).toEqual(cameras);
    expect(() => choose(cameras, 'Brio')).toThrow(/choose one of: Integrated Camera, HD Pro/);
  });
});

test('a camera that is busy, and then one that hangs, is closed and tried again', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const [seen, close] = [[], vi.fn()];
  const open = vi.fn(() => ({ label: 'Cam', close, next: () => new Promise(() => {}) }));
  open.mockImplementationOnce(() => {
    throw busy('Cam');
  });
  const watching = watchCamera(open, expect.fail).subscribe(({ message }) => seen.push(message));
  await vi.advanceTimersByTimeAsync(13_000);
  watching.unsubscribe();
  expect(seen).toEqual([expect.stringMatching(/another program/), expect.stringMatching(/no pictures/)]);
  expect([open.mock.calls.length, close.mock.calls.length, vi.getTimerCount()]).toEqual([3, 2, 0]);
});

describe('whose face is followed', () => {
  const [player, carer] = [
    { x: 200, y: 240, size: 150, angle: 0 },
    { x: 480, y: 200, size: 220, angle: 0 },
  ];

  /** A picture here is the list of its faces. With `ghost`, the mesh goes on seeing one that has gone. */
  function follow(seat) {
    const inside = (square) => (face) => Math.hypot(face.x - square.x, face.y - square.y) < square.size / 2;
    const follower = new Follower(
      {
        detect: async ({ faces }, area) => faces.filter(inside(area)),
        mesh: async ({ faces, ghost }, square) =>
          ghost ? { square } : faces.filter(inside(square)).map((face) => ({ square: face }))[0],
      },
      seat,
    );
    let now = 0;
    /** Gives the faces that were followed, in turn. */
    return async (faces, ms, ghost = false) => {
      const followed = new Set();
      for (const end = now + ms; now < end; now += 33)
        followed.add((await follower.see({ width: 640, height: 480, faces, ghost }, now))?.square);
      return [...followed];
    };
  }

  test('a larger face never takes over, even while the player is gone', async () => {
    const show = follow();
    expect(await show([player], 500)).toEqual([player]);
    expect(await show([carer, player], 3000)).toEqual([player]);
    expect(await show([carer], 60_000)).toEqual([undefined]);
    expect((await show([carer, player], 200)).at(-1)).toBe(player);
  });

  test('a player who has moved is found again after ten seconds, and a stranger then gives way', async () => {
    const show = follow();
    await show([player], 500);
    expect(await show([carer], 9000)).toEqual([undefined]);
    expect(await show([carer], 2000)).toEqual([undefined, carer]);
    expect((await show([carer, player], 1500)).at(-1)).toBe(player);
  });

  test('a player who was taken for someone else gets back in by sitting in their place', async () => {
    const show = follow();
    await show([player], 500);
    await show([carer, player], 1500);
    for (let x = carer.x; x > player.x; x -= 10) await show([{ ...player, x, size: 170 }], 200);
    expect((await show([player], 200)).at(-1)).toBe(player);
  });

  test('the place where it was taught counts for more than size', async () => {
    const seat = { x: player.x / 640, y: player.y / 640, size: player.size / 640 };
    expect(await follow(seat)([carer, player], 2000)).toEqual([player]);
    expect(await follow(seat)([carer], 100)).toEqual([carer]);
  });

  test('a face that only the mesh still sees is dropped', async () => {
    const show = follow();
    await show([player], 500);
    expect((await show([], 150, true)).at(-1)).toBeUndefined();
  });
});
