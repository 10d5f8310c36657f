import { beforeAll, expect, test } from 'vitest';
import { runCasesInGuest } from '../support/guest.js';

let result;
beforeAll(async () => {
  result = await runCasesInGuest(new URL('faults.guest.js', import.meta.url));
});

test('on a full disk the controls work, and a save fails whole and says what to do', () => {
  expect(result('fullDisk')).toMatchObject({
    whileHeld: ['32:1'],
    result: { error: expect.stringContaining('Free some disk space'), files: ['default.yaml'], whole: true },
    code: 0,
  });
});

test('on a read-only home the controls work, and a change of clock lets go of nothing', () => {
  expect(result('readOnlyHomeAndClockChanges')).toMatchObject({
    whileHeld: ['32:1'],
    said: expect.stringContaining('Check that you may write to its folder'),
    code: 0,
  });
});
