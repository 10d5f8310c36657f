// The scout's process: see scout.ts.
import { calibrate, type Observation } from '../fitting/calibration/measure.js';
import { serve } from '../platform/apart/serve.js';
import { openDesktop } from '../platform/open-desktop.js';
import { once } from '../platform/package.js';
import { ownPads } from '../platform/windows/own-pads.js';
import { unpack } from '../profile/pack.js';
import { discoverDevices } from '../router/discover.js';
import { languageAt } from '../router/language.js';
import { loadAgain, loadCatalogue } from '../router/plugins/catalogue.js';
import type { ScoutJobs, ScoutSettings } from './scout.js';

serve(async ({ home, recipe }: ScoutSettings): Promise<ScoutJobs> => {
  const drivers = await loadAgain(recipe);
  let observed: Observation[] = [];
  const setupJobs = once(async () => (await import('./setup/jobs.js')).setupJobs(home, drivers));
  return {
    setup: async (job, args) => Reflect.apply((await setupJobs())[job], undefined, args),
    devices(own) {
      ownPads.clear();
      for (const { hid, slots } of own) ownPads.add({ hid, slots: async () => slots });
      return discoverDevices(drivers);
    },
    programs: () => openDesktop().programs(),
    prove: async () => (await import('./doctor/live.js')).proveMachine(home),
    report: async (status) => (await import('./doctor/report.js')).makeReport(home, await loadCatalogue(home), status),
    observe(observations, first) {
      if (first) observed = [];
      observed.push(...observations);
    },
    calibrate: (profile, rest) => calibrate(unpack(profile, drivers), observed, rest),
    fit: async (request) => (await import('./fit-files.js')).fitToFile(home, languageAt(home, drivers), request).advice,
    card: async (profile) => (await import('../fitting/reach/card.js')).cardFor(unpack(profile, drivers)),
  };
});
