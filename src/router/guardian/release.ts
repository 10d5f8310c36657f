import { BehaviorSubject, delay, filter, firstValueFrom, merge, ReplaySubject, timer } from 'rxjs';
import * as builtIn from '../../drivers/built-in.js';
import type { Driver, DriverContext } from '../../drivers/contract.js';
import { isDownOn } from '../../drivers/outputs/pc/windows-mouse.js';
import { transports } from '../../drivers/transports/index.js';
import { injector } from '../../platform/windows/input/injector.js';
import type { HealthState } from '../../signals/health.js';
import { LiveScheduler } from '../../signals/live-scheduler.js';
import { loadCatalogue } from '../plugins/catalogue.js';
import { isReserved } from '../plugins/reserved.js';
import { Port, releaseOf } from '../port.js';
import { type DeviceNote, HELD, NEVER_HELD, RELEASED } from './protocol.js';

/** A device that has not connected by then is left to the next router, which starts it from neutral. */
const CONNECT_MS = 2000;
/** One that says it cannot open gets two more tries, since the dead router's hold on it may not yet have ended. */
const RETRIES_MS = 400;
const LAST_TRY_MS = 600_000;

function find(drivers: readonly Driver[], { type, isInput }: DeviceNote): Driver | undefined {
  const named = drivers.filter((driver) => driver.type === type);
  return named.find((driver) => Boolean(driver.controls) === isInput) ?? named[0];
}

async function release(
  note: DeviceNote,
  driver: Driver,
  record: Buffer | undefined,
  context: DriverContext,
): Promise<void> {
  await driver.recover?.(note.options, context).catch(() => {});
  const targets = Object.entries(driver.targets?.(note.options) ?? {}).map(([name, kind], i) => ({
    name,
    kind,
    state: record ? (record[note.offset + i] ?? NEVER_HELD) : HELD,
  }));
  // On Windows a release is noted as it is queued, and may have died waiting for another program's hook.
  const queues = driver.type === 'pc' && process.platform === 'win32';
  const isHeld = (name: string, state: number): boolean =>
    state === HELD || (queues && state === RELEASED && isDownOn(injector, name));
  const held = targets.filter(
    ({ name, kind, state }) => isHeld(name, state) && ['button', 'axis', 'level'].includes(kind),
  );
  // A virtual pad, and the rumble of a real one, end with their process. A slow device may have had a release in its queue.
  const mayHold = driver.type === 'pc' ? held.length > 0 : targets.some(({ state }) => state !== NEVER_HELD);
  if (!mayHold || (driver.type === 'gamepad' && !note.isInput)) return;
  const states = new ReplaySubject<HealthState>(1);
  const port = new Port(driver, note.options, context, { input: () => {}, health: ({ state }) => states.next(state) });
  const connected = states.pipe(filter((state) => state === 'connected'));
  const refused = states.pipe(
    filter((state) => state !== 'connecting'),
    delay(RETRIES_MS),
  );
  async function letGo(): Promise<void> {
    // Modifiers are last in the key table, and so go up last.
    if (held.length > 0) port.send(held.map(({ name, kind }) => releaseOf(name, kind === 'button')));
    await port.close();
  }
  port.open();
  await firstValueFrom(merge(connected, refused, timer(CONNECT_MS)));
  if (port.connected || driver.type !== 'pc') return letGo();
  // An X server keeps its keys down for whoever connects next, so it is waited for while the next router gets on.
  void firstValueFrom(merge(connected, timer(LAST_TRY_MS))).then(letGo);
}

/** Undoes whatever a dead router left on. */
export async function releaseEverything(
  devices: readonly DeviceNote[],
  record: Buffer | undefined,
  home: string,
): Promise<void> {
  let catalogue: ReturnType<typeof loadCatalogue> | undefined;
  await Promise.allSettled(
    devices.map(async (note) => {
      let driver = isReserved(note.type) ? find(Object.values(builtIn), note) : undefined;
      if (!driver) {
        catalogue ??= loadCatalogue(home);
        driver = find((await catalogue).drivers, note);
      }
      const { name, folder } = note;
      const lent = {
        bound: new BehaviorSubject(new Map<string, string>()),
        paused: new BehaviorSubject(true),
        warn: () => {},
      };
      if (driver)
        await release(note, driver, record, {
          name,
          folder,
          home,
          transports,
          scheduler: new LiveScheduler(),
          ...lent,
        });
    }),
  );
}
