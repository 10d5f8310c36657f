import { beforeAll, expect, test } from 'vitest';
import { runCasesInGuest } from '../support/guest.js';
import { needPackages } from '../support/system.js';

const USB_MIDI = ['snd-seq', 'snd-seq-midi', 'snd-usb-audio', 'dummy_hcd', 'usb_f_midi'];
const BLUETOOTH = ['hci_vhci', 'cmac', 'ecb', 'algif_hash', 'algif_skcipher'];
// Its capture node, and a node for metadata such as real webcams have.
const CAMERA = 'vivid node_types=0x20001 num_inputs=1 input_types=0';

let result;
beforeAll(async () => {
  needPackages('libasound2', 'bluez', 'bluez-test-tools', 'dbus', 'python3-dbus', 'python3-gi');
  result = await runCasesInGuest(new URL('plugins.guest.js', import.meta.url), {
    modules: [...USB_MIDI, ...BLUETOOTH, CAMERA],
    timeout: 550_000,
  });
});

test('a USB MIDI controller is found, read and lit, and what it held is let go each time it is unplugged', () => {
  const { lights, found, trace, exit } = result('midiOverUsb');
  // The light that was on at the unplug is turned off when the device returns.
  expect(lights).toEqual(['902415b0147fb01400', '902400902415b0147fb01400']);
  expect(found).toContainEqual(expect.objectContaining({ options: { name: 'Practice Pads:Practice Pads MIDI 1' } }));
  const round = ['pads.light.note36 1', 'pads.light.cc20 1', 'pads.light.cc20 0', 'pads.light.note36 0'];
  expect(trace).toEqual([...round, ...round]);
  expect(exit).toBe(0);
});

test("a note that was played while the router was held up keeps its length, by the sequencer's timestamps", () => {
  const [down, up] = result('midiHeldUp');
  expect(up).toBeGreaterThan(200);
  expect(down - up).toBeGreaterThan(200);
});

test('a paired VibeKeys is heard and written to through BlueZ, before and after its link drops', () => {
  const { writes, stored, trace, exit } = result('vibeKeysOverBluetooth');
  const write = (uuid) => (text) => `${uuid} ${Buffer.from(text).toString('hex')}`;
  const shown = ['Inroad', 'Drive', 'Inroad', 'Drive'].map(write('cdaa6472-67a8-4241-93cf-145051608573'));
  const keymap = '{"NEXT":{"type":"combo","modifiers":["ctrl","alt"],"key":"1","raw":"Ctrl+Alt+1"}}';
  expect(writes).toEqual([...shown, write('6f2a291c-0e4d-4f0f-9446-50bcd0b73bb0')(keymap)]);
  expect(trace).toEqual(['down', 'up', 'down', 'up'].map((change) => `keypad.status.driving ${change}`));
  expect([stored, exit]).toEqual([0, 0]);
});

test('a V4L2 camera is listed and read, and says when it is refused, busy or unplugged', () => {
  expect(result('cameraOverV4l2')).toEqual({
    names: ['vivid-000-vid-cap'],
    listedMeanwhile: ['vivid-000-vid-cap'],
    // The standard colour bars: white, yellow, cyan, green, magenta, red, blue and black.
    shown: { width: 640, bars: ['rgb', 'rg', 'gb', 'g', 'rb', 'r', 'b', ''] },
    refused: expect.stringMatching(/^no-permission: .*group "video"/),
    busy: expect.stringMatching(/^failed: .*another program/),
    unplugged: expect.stringMatching(/^missing: .*unplugged/),
    gone: expect.stringMatching(/^missing: No camera was found/),
  });
});
