// The kernel's own test camera, vivid, through the real V4L2 calls.
import { writeFileSync } from 'node:fs';
import { cameraNames, openSource } from '../../plugins/camera/capture/open.ts';

const NOBODY = 65534;

async function failure(work) {
  try {
    await work();
  } catch ({ state, message }) {
    return `${state}: ${message}`;
  }
}

async function picture(camera) {
  for (;;) {
    const next = await camera.next();
    if (next) return next;
  }
}

/** The middle of each of the test card's eight bars, as which of red, green and blue are lit. */
function bars(seen) {
  const colour = (x) => seen.crop({ x, y: seen.height * 0.75, size: 1, angle: 0 }, new Float32Array(3));
  const lit = (values) => [...'rgb'].filter((_, i) => values[i] > 0.4).join('');
  return Array.from({ length: 8 }, (_, i) => lit(colour(((i + 0.5) * seen.width) / 8)));
}

export async function cameraOverV4l2() {
  const names = cameraNames();
  openSource({}).close();
  process.seteuid(NOBODY);
  const refused = await failure(() => openSource({}));
  process.seteuid(0);

  const camera = openSource({ name: 'vivid' });
  const busy = await failure(() => openSource({}));
  const listedMeanwhile = cameraNames();
  // More than it has buffers.
  for (let i = 0; i < 5; i++) await picture(camera);
  const seen = await picture(camera);
  const shown = { width: seen.width, bars: bars(seen) };

  writeFileSync('/sys/bus/platform/drivers/vivid/unbind', 'vivid.0');
  const unplugged = await failure(async () => {
    for (;;) await camera.next();
  });
  camera.close();
  return { names, listedMeanwhile, shown, refused, busy, unplugged, gone: await failure(() => openSource({})) };
}
