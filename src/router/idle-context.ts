import { BehaviorSubject } from 'rxjs';
import type { DriverContext } from '../drivers/contract.js';
import { transports } from '../drivers/transports/index.js';
import { PatientScheduler } from '../signals/patient-scheduler.js';

/** The context of a device that is opened with no profile running. */
export const idleContext = (own: Pick<DriverContext, 'name' | 'folder' | 'home' | 'warn'>): DriverContext => ({
  ...own,
  transports,
  scheduler: new PatientScheduler(),
  bound: new BehaviorSubject(new Map<string, string>()),
  paused: new BehaviorSubject(false),
});
