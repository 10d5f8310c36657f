import { setTimeout as sleep } from 'node:timers/promises';
import { homeFolder } from '../service/home.js';
import { isClaimed } from '../service/instance.js';
import { UserError } from '../signals/text.js';
import { callService, NotRunning } from './support/client.js';
import { say } from './support/console.js';

export default async function stop(): Promise<void> {
  try {
    await callService('/api/stop', {});
  } catch (error) {
    if (!(error instanceof NotRunning)) throw error;
    if (await isClaimed(homeFolder()))
      throw new UserError(
        'Inroad is running but cannot be reached. Try again in a moment, or choose Quit on its tray icon.',
      );
    return say('Inroad was not running.');
  }
  for (let tries = 0; await isClaimed(homeFolder()); tries++) {
    if (tries > 200) throw new UserError('Inroad was asked to stop, but has not. Choose Quit on its tray icon.');
    await sleep(50);
  }
  say('Inroad has stopped.');
}
