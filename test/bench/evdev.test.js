import { expect, test } from 'vitest';
import { runInGuest } from '../support/guest.js';
import { needPackages } from '../support/machine.js';
import { compare, compile, here, report, summary } from './rig.js';

test('evdev to uinput, in the guest', async () => {
  needPackages('interception-tools');
  const count = 6000;
  const { ours, theirs } = await runInGuest(here('evdev.guest.js'), {
    input: { meter: compile('key-meter'), count },
    timeout: 900_000,
  });
  compare('evdev to uinput, in the guest', ours, 'interception-tools', theirs, 'µs');
  report(
    '  its first 200 and last 2,000 events',
    `${summary(ours.slice(0, 200), 'µs')}; ${summary(ours.slice(-2000), 'µs')}`,
  );
  expect(ours).toHaveLength(count);
});
