// Runs in Windows Node. Wine has no real joystick, but hid.dll reads preparsed data just as it would a device's.
import { readFileSync } from 'node:fs';
import koffi from 'koffi';
import { controlReader } from '../../src/drivers/inputs/hid/controls.ts';
import { sourceOf, windowsSource } from '../../src/drivers/inputs/hid/source.ts';
import { hidParserAt, hidParserOf } from '../../src/platform/windows/hid.ts';
import { preparse } from './preparse.js';

/** The paths of the mouse and keyboard that Wine makes up. */
function devicePaths() {
  const guid = Buffer.alloc(16);
  koffi.load('hid.dll').func('void HidD_GetHidGuid(void *)')(guid);
  const setup = koffi.load('setupapi.dll');
  const set = setup.func('intptr_t SetupDiGetClassDevsW(void *, void *, void *, uint32_t)')(guid, null, null, 0x12);
  const next = setup.func('int SetupDiEnumDeviceInterfaces(intptr_t, void *, void *, uint32_t, void *)');
  const detailOf = setup.func(
    'int SetupDiGetDeviceInterfaceDetailW(intptr_t, void *, void *, uint32_t, void *, void *)',
  );
  const entry = Buffer.alloc(32).fill(32, 0, 1);
  const paths = [];
  while (next(set, null, guid, paths.length, entry)) {
    const detail = Buffer.alloc(1024).fill(8, 0, 1);
    detailOf(set, entry, detail, detail.length, null, null);
    paths.push(detail.toString('utf16le', 4).split('\0')[0]);
  }
  return paths;
}

const decoded = JSON.parse(readFileSync(process.argv[2], 'utf8')).map(({ descriptor, reports }) => {
  const { read } = controlReader(windowsSource(hidParserAt(preparse(Buffer.from(descriptor, 'hex')).address)), true);
  return reports.map((report) => read(Buffer.from(report, 'hex')));
});
const usages = devicePaths().map((path) => sourceOf({ info: { path }, label: path }).usage);
console.log(JSON.stringify({ decoded, usages, gone: hidParserOf('\\\\?\\hid#gone') === undefined }));
