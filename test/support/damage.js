// Ways to spoil a sound input. Random bytes seldom get past a parser's first check, and these do.
import fc from 'fast-check';

const pathsIn = (value) =>
  typeof value === 'object' && value !== null
    ? Object.keys(value).flatMap((key) => [[key], ...pathsIn(value[key]).map((rest) => [key, ...rest])])
    : [];

export const oddValues = fc.oneof(
  fc.constantFrom(null, true, 0, -1, 0.5, 1e99, '', ' ', '*', '#', '0s', 'never', 'none', '__proto__', 'constructor'),
  fc.constantFrom([], [null], [[]], {}, { odd: null }, { toString: 1 }, 'a\nb', '\0', '../x', 'x'.repeat(1100)),
  fc.jsonValue({ maxDepth: 1 }),
);

/** `sound` with one to three of its parts removed, renamed, or replaced by an odd value or by another of its parts. */
export function damaged(sound) {
  const path = fc.constantFrom(...pathsIn(sound));
  const at = (value, keys) => keys.reduce((inner, key) => inner?.[key], value);
  const part = path.map((keys) => at(sound, keys));
  const harm = fc.oneof(
    { weight: 4, arbitrary: fc.record({ value: fc.oneof(oddValues, part) }) },
    fc.record({ name: oddValues.filter((name) => typeof name === 'string') }),
    fc.constant({}),
  );
  return fc.array(fc.tuple(path, harm), { minLength: 1, maxLength: 3 }).map((harms) => {
    const copy = structuredClone(sound);
    for (const [keys, { value, name }] of harms) {
      const [holder, key] = [at(copy, keys.slice(0, -1)), keys.at(-1)];
      if (typeof holder !== 'object' || holder === null) continue;
      if (name !== undefined && !Array.isArray(holder))
        Object.defineProperty(holder, name, {
          value: holder[key],
          enumerable: true,
          configurable: true,
          writable: true,
        });
      if (value !== undefined) holder[key] = structuredClone(value);
      else if (Array.isArray(holder)) holder.splice(key, 1);
      else delete holder[key];
    }
    return copy;
  });
}

/** `sound` with a few bytes changed, and perhaps cut short. */
export const damagedBytes = (sound) =>
  fc
    .tuple(
      fc.array(fc.tuple(fc.nat(sound.length - 1), fc.oneof(fc.constantFrom(0, 1, 4, 8, 255), fc.nat(255))), {
        maxLength: 3,
      }),
      fc.option(fc.nat(sound.length), { freq: 2, nil: undefined }),
    )
    .map(([changes, length]) => {
      const copy = Buffer.from(sound);
      for (const [at, byte] of changes) copy[at] = byte;
      return copy.subarray(0, length);
    });
