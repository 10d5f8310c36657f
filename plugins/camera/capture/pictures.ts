import { DeviceError, type Health, healthOf } from 'inroad';
import { Observable } from 'inroad/rxjs';
import type { Picture } from '../picture.js';
import type { Camera } from './camera.js';

const RETRY_MS = 2000;
/** A camera that gives nothing for this long is opened again. Some take seconds to start. */
const STOPPED_MS = 8000;

/**
 * Keeps a camera open, and gives what `look` makes of each picture, or the camera's health when it fails. The next
 * picture is not asked for until `look` is done.
 */
export function watchCamera<T>(
  open: () => Camera,
  look: (picture: Picture, label: string) => Promise<T>,
): Observable<T | Health> {
  return new Observable((subscriber) => {
    let camera: Camera | undefined;
    let timer: NodeJS.Timeout | undefined;

    function fail(error: unknown): void {
      stop();
      timer = setTimeout(start, RETRY_MS);
      subscriber.next(healthOf(error));
    }
    function stop(): void {
      clearTimeout(timer);
      camera?.close();
      camera = undefined;
    }
    async function read(own: Camera): Promise<void> {
      const stopped = `${own.label} is sending no pictures. Close other programs that use it, or plug it in again.`;
      timer = setTimeout(() => fail(new DeviceError('missing', stopped)), STOPPED_MS);
      while (camera === own) {
        const picture = await own.next();
        if (!picture || camera !== own) continue;
        timer.refresh();
        const seen = await look(picture, own.label);
        if (camera === own) subscriber.next(seen);
      }
    }
    function start(): void {
      try {
        const own = open();
        camera = own;
        read(own).catch((error: unknown) => camera === own && fail(error));
      } catch (error) {
        fail(error);
      }
    }

    start();
    return stop;
  });
}
