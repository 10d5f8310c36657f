import { map, Observable, type SchedulerLike } from 'rxjs';
import { inX11 } from '../../../platform/host.js';
import type { Aim } from './aim.js';
import { type Backend, type DirectEvent, KEY_OF_TARGET, type Pace } from './backend.js';
import { KEYCODE_OFFSET } from './x-keymap.js';
import { connectXServer, FAKE, type XServer } from './x-server.js';
import { XTypist } from './x-typist.js';

const BUTTONS: Readonly<Record<string, number>> = {
  'mouse.left': 1,
  'mouse.middle': 2,
  'mouse.right': 3,
  'mouse.wheel_up': 4,
  'mouse.wheel_down': 5,
  'mouse.wheel_left': 6,
  'mouse.wheel_right': 7,
  'mouse.back': 8,
  'mouse.forward': 9,
};

/** Past this many unsent bytes the server is frozen, and only presses and releases are kept for it. */
const LARGEST_BACKLOG = 1 << 16;

export interface XSettings {
  readonly env: NodeJS.ProcessEnv;
  readonly scheduler: SchedulerLike;
  readonly pace: Pace;
  readonly aim: Aim;
}

function inject(server: XServer, event: DirectEvent, aim: Aim): void {
  const number = BUTTONS[event.target];
  if (event.kind === 'button') {
    const key = KEY_OF_TARGET.get(event.target);
    if (key) server.press(FAKE.key, key.evdev + KEYCODE_OFFSET, event.down);
    else if (number) server.press(FAKE.button, number, event.down);
  } else if (event.kind === 'notch' && number) {
    server.press(FAKE.button, number, true);
    server.press(FAKE.button, number, false);
  } else if (event.kind === 'motion') {
    server.move(event.dx, event.dy, true);
  } else if (event.kind === 'position') {
    const pixel = aim(server.monitors, event.x, event.y);
    if (pixel) server.move(...pixel, false);
  }
}

/** Emits the X server and a typist for it, while there is one. */
export function connectTypist({ env, scheduler, pace }: XSettings): Observable<[XServer, XTypist]> {
  return new Observable((subscriber) => {
    let typist: XTypist | undefined;
    // Added first, so that it runs while the connection is still open.
    subscriber.add(() => typist?.close());
    return connectXServer(env, scheduler).subscribe({
      next(server) {
        typist = new XTypist(server, pace, scheduler);
        subscriber.next([server, typist]);
      },
      error: (error: unknown) => subscriber.error(error),
    });
  });
}

export function connectXtest(settings: XSettings): Observable<Backend> {
  const description = !inX11(settings.env)
    ? 'Sending keys and mouse with XTEST, which under Wayland reaches only X programs. Run "inroad doctor" to reach all.'
    : 'Sending keys and mouse with XTEST.';
  return connectTypist(settings).pipe(
    map(([server, typist]) => ({
      description,
      send(events) {
        const frozen = server.client.backlog() > LARGEST_BACKLOG;
        server.client.together(() => {
          for (const event of events) if (!frozen || event.kind === 'button') inject(server, event, settings.aim);
        });
      },
      type: (characters) => typist.type(characters),
      flush: () => server.sync(),
    })),
  );
}
