// Photographs of faces from the samples, and videos made of them.
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createCanvas, loadImage } from '@napi-rs/canvas';
import { expect } from 'vitest';
import { Reader } from '../../plugins/camera/player/reader.ts';
import { startInroad } from './router.js';
import { sampleData, tempFolder } from './system.js';

/** Pointing'04. Its authors' `pan` is positive to the sitter's right, and `tilt` upwards. */
export function poses(context) {
  const folder = sampleData(context, 'senses/faces/pose');
  return readdirSync(folder).map((name) => {
    const [person, tilt, pan] = name
      .match(/^person(\d\d)\d{3}([+-]\d+)([+-]\d+)/)
      .slice(1)
      .map(Number);
    return { person, tilt, pan, file: join(folder, name) };
  });
}

export const pose = (context, person, pan = 0, tilt = 0) =>
  poses(context).find((each) => each.person === person && each.pan === pan && each.tilt === tilt).file;

/** The London set: each sitter's two files. */
export function smiles(context) {
  const folder = sampleData(context, 'senses/faces/smile');
  const neutrals = readdirSync(folder).filter((name) => name.includes('neutral'));
  return neutrals.sort().map((name) => ({
    neutral: join(folder, name),
    smiling: join(folder, name.replace('neutral', 'smiling')),
  }));
}

/** Every threshold was chosen on the others. */
export const heldOut = (context) => ({
  poses: poses(context).filter(({ person }) => person > 4),
  smiles: smiles(context).filter((_, i) => i % 2 === 1),
});

/** A camera's 640 by 480 view of photographs. Each is `{ file, x, height, degrees }`, with `x` its middle. */
export async function scene(photographs, background = '#999') {
  const canvas = createCanvas(640, 480);
  const context = canvas.getContext('2d');
  context.fillStyle = background;
  context.fillRect(0, 0, 640, 480);
  for (const { file, x = 320, height = 480, degrees = 0 } of photographs) {
    const image = await loadImage(readFileSync(file));
    const width = (image.width * height) / image.height;
    context.setTransform(1, 0, 0, 1, x, 240);
    context.rotate((degrees * Math.PI) / 180);
    context.drawImage(image, -width / 2, -height / 2, width, height);
  }
  return canvas;
}

/** The JPEGs of a video at 30 a second, from a list of `[file, seconds]`. With no file the room is dark. */
export async function film(shots) {
  const frames = [];
  for (const [file, seconds] of shots) {
    const canvas = await (file ? scene([{ file }]) : scene([], '#050505'));
    frames.push(...Array(Math.round(seconds * 30)).fill(canvas.toBuffer('image/jpeg')));
  }
  return frames;
}

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

/**
 * Scores `inroad device ... read` on photographs. Each is compared with the same person at rest, and a press is
 * whatever an untaught camera makes of the difference.
 */
export async function score({ poses, smiles }) {
  const files = [...poses.map(({ file }) => file), ...smiles.flatMap(({ neutral, smiling }) => [neutral, smiling])];
  const profile = join(tempFolder({ 'face.yaml': 'inputs: { face: { type: camera } }' }), 'face.yaml');
  const reading = startInroad(['device', profile, 'face', 'read', ...files]);
  await once(reading.child, 'close');
  expect(reading.stderr).toBe('');
  const lines = reading.stdout.trim().split('\n');
  const read = new Map(files.map((file, i) => [file, JSON.parse(lines[i])]));
  const rests = new Map(poses.filter(({ pan, tilt }) => !pan && !tilt).map(({ person, file }) => [person, file]));
  const turns = poses.map((each) => ({ ...each, seen: read.get(each.file), rest: read.get(rests.get(each.person)) }));
  const presses = (rest, seen) => {
    const reader = new Reader({ rest, moves: {} });
    const { buttons } = [0, 500, 1000].map((ms) => reader.read(seen, ms)).at(-1);
    return Object.keys(buttons).filter((name) => buttons[name]);
  };
  const found = turns.filter(({ seen }) => seen.face);
  const nods = found.filter(({ tilt }) => Math.abs(tilt) === 30);
  return {
    files: files.length,
    found: files.filter((file) => read.get(file).face).length,
    yawError: mean(found.map(({ pan, seen, rest }) => Math.abs(seen.yaw - rest.yaw - pan))),
    rawYawError: mean(found.map(({ pan, seen }) => Math.abs(seen.yaw - pan))),
    pitchShare: mean(nods.map(({ tilt, seen, rest }) => (rest.pitch - seen.pitch) / tilt)),
    bySmiles: smiles.map(({ neutral, smiling }) => presses(read.get(neutral), read.get(smiling))),
    byTurns: found
      .filter(({ pan, tilt }) => pan || tilt)
      .map((turn) => ({ ...turn, presses: presses(turn.rest, turn.seen) })),
  };
}

/** An AVI file of 640 by 480 JPEGs, at 30 a second. */
export function avi(frames) {
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  function chunk(name, ...parts) {
    const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
    return Buffer.concat([Buffer.from(name), words(body.length), body, Buffer.alloc(body.length % 2)]);
  }
  const { length } = frames;
  const stream = [
    chunk('strh', 'vidsMJPG', words(0, 0, 0, 1, 30, 0, length, 0, 0, 0, 0, 0)),
    chunk('strf', words(40, 640, 480, 1 | (24 << 16)), 'MJPG', words(0, 0, 0, 0, 0)),
  ];
  const header = chunk('avih', words(33_333, 0, 0, 0, length, 0, 1, 0, 640, 480, 0, 0, 0, 0));
  const movie = chunk('LIST', 'movi', ...frames.map((frame) => chunk('00dc', frame)));
  return chunk('RIFF', 'AVI ', chunk('LIST', 'hdrl', header, chunk('LIST', 'strl', ...stream)), movie);
}
