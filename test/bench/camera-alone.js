// Follows and measures a face in YUYV frames made of the photographs that it is given, a second of each.
import { setImmediate } from 'node:timers/promises';
import { createCanvas, loadImage } from '@napi-rs/canvas';
import { pictureOf } from '../../plugins/camera/capture/yuv.ts';
import { loadModels } from '../../plugins/camera/face/finder.ts';
import { Follower } from '../../plugins/camera/face/follower.ts';
import { measure } from '../../plugins/camera/face/measures.ts';

const [width, height] = [640, 480];

async function frameOf(file) {
  const canvas = createCanvas(width, height);
  canvas.getContext('2d').drawImage(await loadImage(file), 0, 0, width, height);
  const [rgba, bytes] = [canvas.data(), new Uint8Array(width * height * 2)];
  for (let i = 0; i < width * height; i++) {
    const [r, g, b] = rgba.subarray(4 * i, 4 * i + 3);
    bytes[2 * i] = 16 + 0.257 * r + 0.504 * g + 0.098 * b;
    bytes[2 * i + 1] = 128 + (i % 2 ? 0.439 * r - 0.368 * g - 0.071 * b : 0.439 * b - 0.148 * r - 0.291 * g);
  }
  return pictureOf(bytes, { format: 'yuyv', width, height });
}

const frames = await Promise.all(process.argv.slice(2).map(frameOf));
const follower = new Follower(await loadModels());
const [WARM_UP, COUNT] = [300, 900];
let [before, seen] = [undefined, 0];
for (let i = 0; i < WARM_UP + COUNT; i++) {
  if (i === WARM_UP) before = process.cpuUsage();
  const face = await follower.see(frames[Math.floor(i / 30) % frames.length], (i * 1000) / 30);
  if (face && measure(face.points)) seen++;
  await setImmediate();
}
const { user, system } = process.cpuUsage(before);
console.log(JSON.stringify({ ms: (user + system) / 1000 / COUNT, seen: seen / (WARM_UP + COUNT) }));
