import { once, serveSense } from 'inroad';
import { asyncScheduler, type SchedulerLike } from 'inroad/rxjs';
import { openSource } from './capture/open.js';
import { watchCamera } from './capture/pictures.js';
import { loadModels, type Models } from './face/finder.js';
import { Follower } from './face/follower.js';
import { measure, sketch } from './face/measures.js';
import { keepMemoryLow } from './memory.js';
import type { Settings } from './options.js';
import { brightness, type Picture } from './picture.js';
import { Store } from './player/store.js';
import { type Look, Session } from './session.js';

const DARK = 0.1;

/** Setting the computer's clock must not look like a lost face. */
const scheduler: SchedulerLike = {
  now: () => performance.now(),
  schedule: asyncScheduler.schedule.bind(asyncScheduler),
};

/** They take over 100 MB, so they wait until there is a camera. */
const loaded = once(loadModels);
const models: Models = {
  detect: async (picture, area) => (await loaded()).detect(picture, area),
  mesh: async (picture, square) => (await loaded()).mesh(picture, square),
};

serveSense<Settings>({
  run(settings, router) {
    const store = new Store(settings.home, settings.player);
    const follower = new Follower(models, store.read().seat);
    let width = 1;
    const seat = { forget: () => follower.startAgain(), take: () => follower.settle(width) };
    const session = new Session({ scheduler, store, seat, warn: router.warn });

    async function look(picture: Picture, label: string): Promise<Look> {
      const { height } = picture;
      width = picture.width;
      const face = await follower.see(picture, scheduler.now());
      if (face) return { label, measures: measure(face.points), dots: () => sketch(face.points, width, height) };
      return { label, lack: brightness(picture) < DARK ? 'light' : follower.seesOthers ? 'player' : 'face' };
    }

    keepMemoryLow();
    session.events.subscribe(router.tell);
    watchCamera(() => openSource(settings), look).subscribe((seen) => session.take(seen));
    return session;
  },
});
