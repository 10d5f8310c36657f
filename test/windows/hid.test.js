import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { hex } from 'inroad/testing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { controlReader } from '../../src/drivers/inputs/hid/controls.ts';
import { decoderOf } from '../../src/drivers/inputs/hid/decoder.ts';
import { parseDescriptor } from '../../src/drivers/inputs/hid/descriptor.ts';
import { readSavedDevice } from '../../src/drivers/inputs/hid/saved.ts';
import * as layouts from '../../src/platform/windows/hid.ts';
import { root, sampleData, tempFolder } from '../support/system.js';
import { compileC, startWine, windowsPath } from '../support/wine.js';

let wine;
beforeAll(async () => {
  wine = await startWine();
});
afterAll(() => wine?.stop());

async function inWindows(devices) {
  const asHex = devices.map(({ descriptor, reports }) => ({
    descriptor: descriptor.toString('hex'),
    reports: reports.map((report) => report.toString('hex')),
  }));
  const file = join(tempFolder({ 'devices.json': JSON.stringify(asHex) }), 'devices.json');
  return JSON.parse(await wine.script(join(root, 'test/windows/hid.wine.js'), { args: [windowsPath(file)] }).output());
}

test("structure sizes and offsets are those of Windows' headers", () => {
  const { HasNull, BitSize, LogicalMin, LogicalMax, ...HIDP_BUTTON_CAPS } = layouts.HIDP_VALUE_CAPS;
  const { HIDP_CAPS, HIDP_VALUE_CAPS, HIDP_DATA, HIDP_STATUS_SUCCESS } = layouts;
  const facts = Object.entries({ HIDP_CAPS, HIDP_VALUE_CAPS, HIDP_BUTTON_CAPS, HIDP_DATA }).flatMap(([type, fields]) =>
    Object.entries(fields).map(
      ([name, at]) => `${name === 'size' ? `sizeof(${type})` : `offsetof(${type}, ${name})`} == ${at}`,
    ),
  );
  facts.push(`HIDP_STATUS_SUCCESS == ${HIDP_STATUS_SUCCESS}`, 'HidP_Input == 0');
  facts.push('offsetof(HIDP_VALUE_CAPS, NotRange.Usage) == offsetof(HIDP_VALUE_CAPS, Range.UsageMin)');
  facts.push('offsetof(HIDP_VALUE_CAPS, NotRange.DataIndex) == offsetof(HIDP_VALUE_CAPS, Range.DataIndexMin)');
  const includes = ['windows', 'stddef', 'hidsdi', 'hidpi'].map((name) => `#include <${name}.h>`);
  const source = [...includes, ...facts.map((fact) => `_Static_assert(${fact}, "${fact}");`), 'int main(void) {}'];
  expect(() => compileC(source.join('\n'), { name: 'hid-layouts' })).not.toThrow();
});

test('hid.dll gives buttons, signed odd-width axes, a hat and an array, with and without report ids', async () => {
  const items = [
    '0930 0931 1600F8 26FF07 750C 9502 8102',
    '0939 1500 2507 7504 9501 8142',
    '0509 1901 2904 2501 7501 9504 8102',
    '1905 2907 1501 2503 7508 9501 8100',
  ].join(' ');
  const { decoded, usages, gone } = await inWindows([
    { descriptor: hex(`0501 0904 A101 ${items} C0`), reports: [hex('00 F8 7F 92 02'), hex('00 00 00 08 00')] },
    {
      descriptor: hex(`0501 0904 A101 8507 ${items} C0`),
      reports: [hex('07 00 F8 7F 92 02'), hex('09 00 00 00 08 00')],
    },
  ]);
  const seen = decoded.flat().map(
    ([report]) =>
      report && [
        Object.keys(report.buttons)
          .filter((name) => report.buttons[name])
          .sort(),
        report.axes,
      ],
  );
  const worked = [['button1', 'button4', 'button6', 'hat_right'], { x: -1, y: 1 }];
  expect(seen).toEqual([worked, [[], { x: 0, y: 0 }], worked, undefined]);
  expect([usages.sort(), gone]).toEqual([[2, 6], true]);
});

test('real descriptors decode alike through hid.dll and through our own parser', async (context) => {
  const folder = sampleData(context, 'hid');
  const names = readdirSync(folder).filter((name) => /\.(bin|hid)$/.test(name) && name !== 'zeroplus.bin');
  const devices = names
    .map((name) => ({ name, ...readSavedDevice(join(folder, name)) }))
    .map((device) => ({ ...device, parsed: parseDescriptor(device.descriptor) }))
    // Wine does not split a device into its collections, as Windows does.
    .filter(({ parsed }) => parsed.collections.length === 1)
    .map(({ parsed, ...device }) => {
      const reports = [...parsed.inputLengths].flatMap(([id, length]) =>
        fc
          .sample(fc.uint8Array({ minLength: length, maxLength: length }), 20)
          .map((bytes) => Buffer.from(id ? bytes.with(0, id) : bytes)),
      );
      const { read } = controlReader(decoderOf(parsed, parsed.collections[0]), true);
      return { ...device, reports, expected: JSON.parse(JSON.stringify(reports.map(read))) };
    });
  expect(devices.length).toBeGreaterThan(20);
  const { decoded } = await inWindows(devices);
  for (const [i, { name, expected }] of devices.entries()) expect.soft(decoded[i], name).toEqual(expected);
});
