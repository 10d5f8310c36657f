// As much of FlatBuffers and FlexBuffers as cutting the face model needs. See flatbuffers.dev/internals.

/** Reads the table at `at`, or the root one. Fields are asked for by their place in the schema. */
export function readTable(bytes, at = bytes.readUInt32LE(0)) {
  const vtable = at - bytes.readInt32LE(at);
  const follow = (from) => from + bytes.readUInt32LE(from);
  function place(field) {
    const offset = 4 + 2 * field < bytes.readUInt16LE(vtable) ? bytes.readUInt16LE(vtable + 4 + 2 * field) : 0;
    return offset && at + offset;
  }
  const target = (field) => follow(place(field));
  const length = (field) => (place(field) ? bytes.readUInt32LE(target(field)) : 0);
  const items = (field) => Array.from({ length: length(field) }, (_, i) => target(field) + 4 + 4 * i);
  return {
    at,
    target,
    number: (field) => (place(field) ? bytes.readUInt32LE(place(field)) : 0),
    numbers: (field) => items(field).map((item) => bytes.readInt32LE(item)),
    tables: (field) => items(field).map((item) => readTable(bytes, follow(item))),
    bytes: (field) => bytes.subarray(target(field) + 4, target(field) + 4 + length(field)),
  };
}

/**
 * Puts a new root in front of `old`. Offsets only point forwards, so the new part can share anything in the old.
 * A value is a number, a string, an array of values, `{ fields }` for a table or `{ at }` for a place in `old`.
 */
export function withNewRoot(old, root) {
  const words = [0, old.readUInt32LE(4)];
  const shared = [];

  function put(slot, value) {
    if (typeof value === 'number') words[slot] = value;
    else if (typeof value?.at === 'number') shared.push([slot, value.at]);
    else if (value !== undefined) words[slot] = 4 * (append(value) - slot);
  }

  function appendBytes(bytes) {
    for (let i = 0; i < bytes.length; i += 4) words.push(Buffer.concat([bytes.subarray(i)], 4).readUInt32LE());
  }

  function appendList(head, values) {
    const start = words.length;
    words.push(head, ...values.map(() => 0));
    for (const [i, value] of values.entries()) put(start + 1 + i, value);
    return start;
  }

  function append(value) {
    if (Array.isArray(value)) return appendList(value.length, value);
    const start = words.length;
    if (typeof value === 'string') {
      words.push(Buffer.byteLength(value));
      appendBytes(Buffer.from(`${value}\0`));
      return start;
    }
    const { fields } = value;
    const offsets = fields.map((field, i) => (field === undefined ? 0 : 4 + 4 * i));
    appendBytes(Buffer.from(Uint16Array.of(4 + 2 * fields.length, 4 + 4 * fields.length, ...offsets).buffer));
    return appendList(4 * (words.length - start), fields);
  }

  put(0, root);
  // Weights are aligned to 16 bytes.
  while (words.length % 4) words.push(0);
  for (const [slot, at] of shared) words[slot] = 4 * (words.length - slot) + at;
  return Buffer.concat([Buffer.from(Uint32Array.from(words).buffer), old]);
}

const FLEX = { int: 1, float: 3, vectorOfInt: 11 };

/** Reads a FlexBuffer map of numbers and lists of whole numbers. */
export function readFlexMap(bytes) {
  const back = (at, width) => at - bytes.readUIntLE(at, width);
  const list = (at, width) => Array.from({ length: bytes.readUIntLE(at - width, width) }, (_, i) => at + i * width);
  const map = back(bytes.length - 2 - bytes.at(-1), bytes.at(-1));
  const width = 1 << (bytes.at(-2) & 3);
  const keyWidth = bytes.readUIntLE(map - 2 * width, width);
  const keys = list(back(map - 3 * width, width), keyWidth).map((at) => back(at, keyWidth));

  function valueAt(at, packed) {
    const [type, itemWidth] = [packed >> 2, 1 << (packed & 3)];
    if (type === FLEX.int) return bytes.readIntLE(at, width);
    if (type === FLEX.float) return bytes.readFloatLE(at);
    if (type !== FLEX.vectorOfInt) throw new Error(`FlexBuffer type ${type} is not read.`);
    return list(back(at, width), itemWidth).map((item) => bytes.readIntLE(item, itemWidth));
  }

  return Object.fromEntries(
    keys.map((key, i) => [
      bytes.toString('utf8', key, bytes.indexOf(0, key)),
      valueAt(map + i * width, bytes[map + keys.length * width + i]),
    ]),
  );
}
