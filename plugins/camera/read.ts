import { resolve } from 'node:path';
import { printable, readUserFile, UserError } from 'inroad';
import { decode, isHuge, MOST_PIXELS, sizeOf } from './capture/stills.js';
import { findFace, loadModels, type Models } from './face/finder.js';
import { byName, MEASURES, measure } from './face/measures.js';
import type { Picture } from './picture.js';

const LARGEST_FILE = 32 * 2 ** 20;

/** Throws a UserError. */
async function readPicture(file: string): Promise<Picture> {
  const bytes = readUserFile(resolve(file), LARGEST_FILE);
  const [size, name] = [sizeOf(bytes), printable(file)];
  if (!size) throw new UserError(`${name} is not a JPEG or PNG picture. Save it as one of those.`);
  if (isHuge(size)) {
    const most = `${MOST_PIXELS / 1e6} million`;
    throw new UserError(`${name} is too large, at ${size.width} by ${size.height} pixels. Shrink it to under ${most}.`);
  }
  const picture = await decode(bytes);
  if (!picture) throw new UserError(`${name} is damaged. Save the picture again.`);
  return picture;
}

/** Prints a line of JSON for each picture, and stops at the first that cannot be read. */
export async function readFiles(files: readonly string[], print: (line: string) => void): Promise<void> {
  if (files.length === 0) throw new UserError('Name one or more JPEG or PNG pictures after "read".');
  let models: Models | undefined;
  for (const file of files) {
    const picture = await readPicture(file);
    models ??= await loadModels();
    const face = await findFace(models, picture);
    const measures = face && measure(face.points);
    const shown = measures && byName(MEASURES, (name) => Number(measures[name].toFixed(3)));
    print(JSON.stringify({ face: face !== undefined, ...shown }));
  }
}
