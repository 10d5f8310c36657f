import { expect, test } from 'vitest';
import { trace } from '../support/engine.js';

test('an axis that switches the layer that hides it stops until it moves, and the rest go on working', () => {
  const profile = `
inputs: { p: { type: virtual, axes: [x], buttons: [a] } }
bindings:
  p.x: { turbo: { together: [{ latch: layer.one, timeout: 30ms }, layer.one] }, every: 200ms }
  p.a: a
layers: { one: { p.x: none } }`;
  const lines = trace(profile, '0 p.x 0.9\n500 p.a down\n600 p.a up\n700 p.x 0.3\n1000 end');
  const changes = lines.filter((line) => line.includes(' layers '));
  expect([...new Set(changes.map((line) => line.split(' ')[1]))]).toEqual(['0', '700']);
  // Two moves, each with a few turns on and off.
  expect(changes.length).toBeLessThanOrEqual(2 * 4 * 2);
  expect(changes.at(-1)).toBe('# 700 layers (none)');
  expect(lines.filter((line) => !line.startsWith('#'))).toEqual(['500 key.a down', '600 key.a up']);
});
