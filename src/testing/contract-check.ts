import type { Driver, DriverContext } from '../drivers/contract.js';
import { driverFault, eventFault } from '../drivers/faults.js';
import { messageOf } from '../signals/health.js';
import { openScripted } from './bench.js';

/**
 * Opens a driver on a scripted transport, feeds it noise, unplugs and closes it.
 * Returns the ways in which it broke the contract: none, if all is well.
 */
export function checkContract(
  driver: Driver,
  options: Record<string, unknown> = {},
  context: Partial<DriverContext> = {},
): string[] {
  const malformed = driverFault(driver);
  if (malformed) return [malformed];
  const faults: (string | undefined)[] = [];
  try {
    const controls = driver.controls?.(options) ?? {};
    const targets = Object.keys(driver.targets?.(options) ?? {});
    for (const name of [...Object.keys(controls), ...targets]) {
      if (!/^[^\sA-Z+=<>*]+$/.test(name))
        faults.push(`the name "${name}" must be lower case, without spaces or + = < > *`);
    }
    const { device, events, wire, time, health, close } = openScripted(driver, options, context);
    if (targets.length > 0 && !device.send) faults.push('it declares targets but has no send()');
    if (driver.actions && !device.act) faults.push('it declares actions but has no act()');
    for (let i = 0; i < 64; i++) {
      wire.receive(Buffer.from(Array.from({ length: 37 }, (_, j) => (i * 151 + j * j * 29) % 256)));
      time.advance(50);
    }
    if (!health()) faults.push('it reports no health');
    const usesWire = wire.isOpen;
    wire.unplug();
    if (usesWire && health()?.state === 'connected') faults.push('it stays connected when unplugged');
    const attempts = wire.opened.length;
    wire.plugIn();
    time.advance(10_000);
    if (usesWire && wire.opened.length === attempts) faults.push('it does not reconnect; use keepConnected()');
    close();
    time.advance(1000);
    if (wire.isOpen) faults.push('it leaves its transport open when closed');
    if (time.pending > 0) faults.push('it leaves a timer running when closed');
    faults.push(...events.map((event) => eventFault(event, controls)));
  } catch (error) {
    faults.push(`it throws: ${messageOf(error)}`);
  }
  return [...new Set(faults)].filter((fault) => fault !== undefined);
}
