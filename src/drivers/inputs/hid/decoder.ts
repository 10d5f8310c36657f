import type { Collection, Descriptor, Field } from './descriptor.js';
import { type HidElement, type HidSource, isVendorPage, PAGE } from './elements.js';

/** No controller comes near these. They bound the work that a strange descriptor can ask for. */
const ELEMENT_LIMIT = 4096;
const CHOICE_LIMIT = 1024;

/** What a keyboard puts in every slot when it cannot tell which keys are down. */
const ROLL_OVER = PAGE.keyboard * 0x10000 + 1;

/** Reads up to 32 bits, least significant first. */
function readBits(report: Buffer, offset: number, size: number, signed: boolean): number {
  const shift = offset & 7;
  const value = Math.floor(report.readUIntLE(offset >> 3, (shift + size + 7) >> 3) / (1 << shift)) % 2 ** size;
  return signed && value >= 2 ** (size - 1) ? value - 2 ** size : value;
}

function listUsages(field: Field, limit: number): number[] {
  const usages: number[] = [];
  for (const { first, last } of field.usages) {
    for (let usage = first; usage <= last && usages.length < limit; usage++) usages.push(usage);
  }
  return usages;
}

type FieldReader = (report: Buffer, values: Float64Array) => void;

/** Adds a field's elements, and returns what fills in their values. `start` is the field's first bit in a report. */
function addField(field: Field, start: number, elements: HidElement[]): FieldReader | undefined {
  const { reportId, size, count, min, max, array, relative, hasNull } = field;
  const wanted = Math.min(array ? Math.min(max - min + 1, CHOICE_LIMIT) : count, ELEMENT_LIMIT - elements.length);
  const usages = listUsages(field, wanted);
  // The last usage of a variable field also names the values that are left over.
  while (!array && usages.length < wanted) usages.push(usages.at(-1) ?? 0);
  const first = elements.length;
  const button = array || size === 1;
  const indexes = usages.map((full) => {
    const [page, usage] = [full >>> 16, full & 0xffff];
    if (usage === 0 || isVendorPage(page)) return -1;
    const range = button ? { min: 0, max: 1 } : { min, max };
    return elements.push({ reportId, page, usage, ...range, button, relative, hasNull }) - 1;
  });
  const end = elements.length;
  if (end === first) return undefined;
  const slot = (report: Buffer, i: number): number => readBits(report, start + i * size, size, min < 0 && size > 1);
  /** A report that is cut short says nothing of the values that it lacks. */
  const slotsIn = (report: Buffer): number => Math.min(count, Math.floor((report.length * 8 - start) / size));

  if (!array) {
    return (report, values) => {
      const slots = Math.min(slotsIn(report), indexes.length);
      for (let i = 0; i < slots; i++) {
        const index = indexes[i] ?? -1;
        if (index >= 0) values[index] = slot(report, i);
      }
    };
  }
  return (report, values) => {
    const slots = slotsIn(report);
    if (slots <= 0 || usages[slot(report, 0) - min] === ROLL_OVER) return;
    values.fill(0, first, end);
    for (let i = 0; i < slots; i++) {
      const index = indexes[slot(report, i) - min] ?? -1;
      if (index >= 0) values[index] = 1;
    }
  };
}

/** Decodes the reports of one of a descriptor's collections. */
export function decoderOf({ numbered }: Descriptor, { page, usage, fields }: Collection): HidSource {
  const elements: HidElement[] = [];
  const readers = new Map<number, FieldReader[]>();
  for (const field of fields) {
    const reader = field.size <= 32 && addField(field, field.offset + (numbered ? 8 : 0), elements);
    if (reader) readers.set(field.reportId, [...(readers.get(field.reportId) ?? []), reader]);
  }
  const values = new Float64Array(elements.length).fill(Number.NaN);
  return {
    page,
    usage,
    elements,
    values,
    read(report) {
      const id = numbered ? (report[0] ?? -1) : 0;
      const own = readers.get(id);
      if (!own) return undefined;
      for (const reader of own) reader(report, values);
      return id;
    },
  };
}
