import { KEYS } from 'inroad';
import { beforeAll, describe, expect, test } from 'vitest';
import { runCasesInGuest } from '../support/guest.js';
import { needPackages } from '../support/system.js';

let result;
beforeAll(async () => {
  needPackages('bluez', 'bluez-test-tools', 'dbus');
  const modules = ['evdev', 'uhid', 'hid-generic', 'usbhid', 'hci_vhci', 'dummy_hcd', 'libcomposite', 'usb_f_hid'];
  result = await runCasesInGuest(new URL('hid-outputs.guest.js', import.meta.url), { modules, timeout: 540_000 });
});

describe('bluez', () => {
  const NO_KEYS = 'A1 01 00 00 00 00 00 00 00 00';
  const NO_BUTTONS = 'A1 02 00 00 00 00 00';
  const IDLE_PAD = 'A1 04 00 00 00 00 00 00 08';
  const NEUTRAL = [NO_KEYS, NO_BUTTONS, 'A1 03 00 00', IDLE_PAD];
  const seen = () => result('bluetooth');

  test("says what to do about BlueZ's input plugin, no host, and Bluetooth being off", () => {
    expect(seen().inputPlugin).toContain('--noplugin=input');
    expect(seen().alone).toContain('Choose Player PC');
    expect(seen().off).toContain('bluetoothctl power on');
  });

  test('a second adapter pairs, connects and receives neutral reports, then ours', () => {
    expect(seen().paired).toEqual(['Connected to Tablet.', ...NEUTRAL]);
    expect(seen().reports).toEqual([
      ...[
        'A1 01 02 00 04 00 00 00 00 00',
        'A1 02 02 00 00 00 00',
        'A1 02 02 FF 02 00 00',
        'A1 03 E9 00',
        'A1 03 00 00',
      ],
    ]);
  });

  test('the control channel is answered', () => {
    expect(seen().answers).toEqual(['00', '02', 'A1 01 02 00 04 00 00 00 00 00', 'A0 01']);
  });

  test('the kernel decodes every key as intended', () => {
    expect(seen().kernel.everyKey).toEqual(KEYS.flatMap(({ evdev }) => [`key ${evdev} 1`, `key ${evdev} 0`]));
  });

  // Codes are those of linux/input-event-codes.h.
  test('the kernel decodes the mouse and the absolute pointer', () => {
    expect(seen().kernel.pointing).toEqual([
      ...[0x110, 0x111, 0x112, 0x113, 0x114].flatMap((code) => [`key ${code} 1`, `key ${code} 0`]),
      ...['rel 0 -1', 'rel 1 2', 'rel 8 1', 'rel 11 120', 'rel 6 1', 'rel 12 120', 'abs 0 8192', 'abs 1 32767'],
    ]);
  });

  test('the kernel decodes the gamepad', () => {
    const buttons = [0x130, 0x131, 0x133, 0x134, 0x136, 0x137, 0x13a, 0x13b, 0x13c, 0x13d, 0x13e, 0x138, 0x139];
    expect(seen().kernel.padding).toEqual([
      ...buttons.map((code) => `key ${code} 1`),
      ...['abs 17 -1', 'abs 16 -1', 'abs 0 -127', 'abs 1 127', 'abs 2 64', 'abs 5 -64'],
    ]);
  });

  test('pairing and switching release everything on the host that is left', () => {
    expect(seen().leftForPairing).toEqual([IDLE_PAD, 'closed']);
    expect(seen().switched).toEqual({
      said: 'Connected to Tablet.',
      left: ['A1 01 00 00 05 00 00 00 00 00', 'A1 02 01 00 00 00 00', NO_KEYS, NO_BUTTONS, 'closed'],
      found: NEUTRAL,
    });
  });

  test('it calls its host again after a break and after a restart, and closing releases keys', () => {
    expect([seen().calledBack, seen().reopened]).toEqual([NEUTRAL, NEUTRAL]);
    expect(seen().closing).toEqual(['A1 01 00 00 06 00 00 00 00 00', NO_KEYS, 'closed']);
  });

  test('an unpaired device, or a second host, gets nothing', () => {
    expect([seen().stranger, seen().whileBusy]).toEqual([['closed'], ['closed']]);
  });

  test('hosts are listed, and forgotten when they unplug or are removed', () => {
    expect(seen().hosts).toMatch(/^Tablet \S+\nLaptop \S+ \(connected\)$/);
    expect(seen().afterUnplug).toMatch(/^Laptop \S+$/);
    expect(seen().afterRemoving).toContain('No computer is paired');
  });
});

describe('usb-gadget', () => {
  test('setup makes a device that the USB host reads as a keyboard, mouse and gamepad', () => {
    expect(result('gadget').events).toEqual([
      ...['key 42 1', 'key 35 1', 'key 42 0', 'key 35 0', 'key 23 1', 'key 23 0'],
      ...['rel 0 127', 'rel 0 73', 'key 304 1', 'key 17 1'],
    ]);
  });

  test('closing releases what is held', () => {
    expect(result('gadget').closing).toEqual(['key 17 0', 'key 304 0']);
  });

  test('it is missing before setup and after removal', () => {
    const { before, said, after } = result('gadget');
    expect(before).toContain('setup');
    expect(said).toEqual([...Array(2).fill('The gadget is ready at /dev/hidg0.'), 'The gadget is removed.']);
    expect(after).toMatch(/^missing/);
  });
});
