import { expect } from 'vitest';
import { eventually } from './system.js';

/** A switch on a pty that holds W. It reports only changes, so a press lasts until the test ends it. */
export const holdingProfile = (port, target = 'w', outputs = '{}') => `
inputs: { box: { type: serial-buttons, port: ${port}, buttons: [sw], timeout: never } }
outputs: ${outputs}
bindings: { box.sw: ${target} }
`;

/**
 * Holds a key, does `harm`, and checks that the key comes up and that the next press works.
 * `letGo` releases the switch after the harm, for when the router should live and the key should stay down until then.
 * Resolves to the milliseconds from the harm to the key being up.
 */
export async function survives({ pty, isDown }, harm, { letGo = false, patience = 30_000 } = {}) {
  const until = (line, down) =>
    eventually(async () => {
      if (line) pty.write(line);
      expect(await isDown()).toBe(down);
    }, patience);
  await until('K:0\n', true);
  const start = performance.now();
  await harm();
  if (letGo) expect(await isDown()).toBe(true);
  await until(letGo && 'K:1\n', false);
  const took = performance.now() - start;
  await until('K:0\n', true);
  await until('K:1\n', false);
  return took;
}
