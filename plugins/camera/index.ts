// Loaded at every start, so the models and the system's calls are imported only when they are needed.
import { resolve } from 'node:path';
import { type Controls, defineDriver, definePlugin, messageOf, openSense } from 'inroad';
import { options, type Settings } from './options.js';

const GESTURES = { mouth: 'Open mouth', smile: 'Smile', brows: 'Raise eyebrows', eyes: 'Close eyes' };

const CONTROLS: Controls = {
  head: { kind: 'stick', axes: ['yaw', 'pitch'], label: 'Head' },
  yaw: { kind: 'axis', label: 'Turn head' },
  pitch: { kind: 'axis', label: 'Nod head' },
  roll: { kind: 'axis', label: 'Tilt head' },
  ...Object.fromEntries(
    Object.entries(GESTURES).flatMap(([gesture, label]) => [
      [gesture, { kind: 'button', label }],
      [`${gesture}_amount`, { kind: 'axis', label: `${label}, how far` }],
    ]),
  ),
};

const cameraNames = async (): Promise<string[]> => (await import('./capture/open.js')).cameraNames();

export const camera = defineDriver({
  type: 'camera',
  summary: 'Your head and face, seen by a webcam.',
  sense: 'camera',
  options,
  controls: () => CONTROLS,
  check: ({ name, video }) =>
    name === undefined || video === undefined
      ? []
      : [{ option: 'video', cause: 'It watches either a camera or a video.', fix: 'Keep "name:" or "video:".' }],
  consent: ({ video }) => [video === undefined ? 'watch your face through the camera' : `watch the video ${video}`],
  open({ name, player, video }, context) {
    const settings: Settings = { name, player, video: video && resolve(context.folder, video), home: context.home };
    return openSense(context, { worker: 'camera', label: 'The camera', settings });
  },
  commands: {
    read: {
      summary: 'Prints the face in each JPEG or PNG FILE, as a line of JSON.',
      harmless: true,
      run: async (_options, _context, files, print) => (await import('./read.js')).readFiles(files, print),
    },
  },
  // doctor() says why none can be listed.
  discover: async () => (await cameraNames().catch(() => [])).map((name) => ({ label: name, options: { name } })),
  async doctor() {
    try {
      const names = await cameraNames();
      return names.length > 0
        ? [{ subject: 'Camera', status: 'ok', message: `Found ${names.join(', ')}.` }]
        : [
            {
              subject: 'Camera',
              status: 'note',
              message: 'No camera was found.',
              fix: 'To play with one, plug it in.',
            },
          ];
    } catch (error) {
      return [{ subject: 'Camera', status: 'note', message: messageOf(error) }];
    }
  },
});

export default definePlugin({ contract: 1, drivers: [camera] });
