// Stands in for vitest inside the guest, so that scripts there can use router.js, system.js and pty.js.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';

const cleanUps = [];

/** Emulation can be this many times slower than the host, on a busy machine. */
const PATIENCE = 18;

export const onTestFinished = (cleanUp) => void cleanUps.push(cleanUp);

export async function finishTest() {
  while (cleanUps.length > 0) await cleanUps.pop()();
}

export const vi = {
  async waitFor(check, { timeout = 1000, interval = 50 } = {}) {
    const deadline = Date.now() + timeout * PATIENCE;
    for (;;) {
      try {
        return await check();
      } catch (error) {
        if (Date.now() > deadline) throw error;
      }
      await sleep(Math.max(interval, 25));
    }
  },
};

/** Enough to wait for a condition. Return what you saw, and assert on it outside the guest. */
export function expect(actual, note) {
  const noted = (check) => (expected) => {
    try {
      check(expected);
    } catch (error) {
      throw note ? new Error(`${error.message}\n${note}`) : error;
    }
  };
  return {
    toBe: noted((expected) => assert.equal(actual, expected)),
    toEqual: noted((expected) => assert.deepEqual(actual, expected)),
    toMatch: noted((expected) => assert.match(actual, expected)),
    toContain: noted((expected) => assert.ok(actual.includes(expected), `${expected} is not in: ${actual}`)),
  };
}
