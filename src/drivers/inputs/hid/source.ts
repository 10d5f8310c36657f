import { type HidParser, hidParserOf } from '../../../platform/windows/hid.js';
import { DeviceError } from '../../../signals/health.js';
import type { HidLink } from '../../transports/hid.js';
import { decoderOf } from './decoder.js';
import { DescriptorError, parseDescriptor } from './descriptor.js';
import { type HidElement, type HidSource, isVendorPage } from './elements.js';

/** Decodes through Windows' parser, to the same elements and values that `decoderOf` gives. */
export function windowsSource(parser: HidParser): HidSource {
  const elements: HidElement[] = [];
  /** By data index. `range` is how many values its bits can hold. */
  const places = new Map<number, { index: number; range: number; signed: boolean }>();
  const buttons = new Map<number, number[]>();
  for (const { firstUsage, lastUsage, firstIndex, bits, ...shared } of parser.capabilities) {
    if (isVendorPage(shared.page) || bits > 32) continue;
    const range = 2 ** bits;
    // Windows reads a maximum of FF or FFFF as -1.
    const max = shared.max < shared.min ? ((shared.max % range) + range) % range : shared.max;
    const own = buttons.get(shared.reportId) ?? [];
    buttons.set(shared.reportId, own);
    for (let usage = Math.max(1, firstUsage); usage <= lastUsage; usage++) {
      const index = elements.push({ ...shared, usage, max }) - 1;
      places.set(firstIndex + usage - firstUsage, { index, range, signed: shared.min < 0 });
      if (shared.button) own.push(index);
    }
  }
  const values = new Float64Array(elements.length).fill(Number.NaN);
  const next = values.slice();
  const padded = Buffer.alloc(parser.inputLength);
  const numbered = !buttons.has(0);

  function found(dataIndex: number, raw: number): void {
    const place = places.get(dataIndex);
    if (!place) return;
    // Of a button's four bytes only the first is set, and it may be any value but 0.
    const value = elements[place.index]?.button ? 1 : raw % place.range;
    next[place.index] = place.signed && value >= place.range / 2 ? value - place.range : value;
  }

  return {
    page: parser.page,
    usage: parser.usage,
    elements,
    values,
    read(report) {
      const id = numbered ? (report[0] ?? -1) : 0;
      const own = buttons.get(id);
      if (!own) return undefined;
      // node-hid drops the id 0 that Windows puts first, and the parser wants it back.
      report.copy(padded.fill(0), numbered ? 0 : 1);
      next.set(values);
      for (const index of own) next[index] = 0;
      if (!parser.read(padded, found)) return undefined;
      values.set(next);
      return id;
    },
  };
}

/** The decoder for an open device. Throws a DeviceError if its reports cannot be understood. */
export function sourceOf({ info, label }: Pick<HidLink, 'info' | 'label'>): HidSource {
  if (!info.descriptor) {
    const parser = process.platform === 'win32' ? hidParserOf(info.path) : undefined;
    if (parser) return windowsSource(parser);
    throw new DeviceError('failed', `The system does not say how ${label} lays out its reports. Plug it in again.`);
  }
  try {
    const descriptor = parseDescriptor(info.descriptor);
    const collection = descriptor.collections[info.collection - 1];
    if (!collection) throw new DescriptorError(`it has no collection ${info.collection}`);
    return decoderOf(descriptor, collection);
  } catch (error) {
    if (!(error instanceof DescriptorError)) throw error;
    throw new DeviceError(
      'failed',
      `The report descriptor of ${label} cannot be used: ${error.message}. Try another of the device's modes, and report it.`,
    );
  }
}
