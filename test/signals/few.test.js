import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Few } from '../../src/signals/few.ts';

test('Few has what a Set would, in the same order', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(5), fc.boolean()), { maxLength: 30, size: 'max' }), (changes) => {
      const [few, set] = [new Few(), new Set()];
      for (const [item, present] of changes) {
        expect(few.set(item, present)).toBe(set.has(item) !== present);
        set[present ? 'add' : 'delete'](item);
        expect([few.has(item), few.size]).toEqual([present, set.size]);
      }
      expect([few.takeAll(), few.takeAll()]).toEqual([[...set], []]);
    }),
  );
});
