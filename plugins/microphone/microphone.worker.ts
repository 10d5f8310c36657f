import { serveSense } from 'inroad';
import { capture } from './capture/capture.js';
import type { Settings } from './options.js';
import { Session } from './session.js';

serveSense<Settings & { home: string }>({
  run(settings, router) {
    const session = new Session(settings, settings.home, router);
    void capture(settings.name, session);
    return session;
  },
});
