import { openPty } from './pty.js';

const MOUSE_BUTTONS = { l: 'left', r: 'right', m: 'middle', b: 'back', f: 'forward' };
const VOLUME_KEYS = { 127: 'mute', 128: 'volume_up', 129: 'volume_down' };
const isModifier = (usage) => usage >= 0xe0;

/**
 * Plays a RelayKeys dongle's firmware, and the computers paired with it. `write` sends to the driver, `later(work, ms)`
 * sets a timer, and `pause` is the firmware's sleep after each command that it knows. Feed it with `receive`.
 */
export function relayKeysFirmware({ write, later = setTimeout, pause = 30, hosts = ['iPad'], host = hosts[0] }) {
  let input = '';
  let asleep = false;
  let pairing = false;
  const dongle = {
    hosts: [...hosts],
    /** The connected computer, or null. Set it to connect or disconnect one. */
    host: host ?? null,
    /** Computers that do not come when they are called. */
    absent: [],
    /** Every line that arrived. */
    commands: [],
    /** The most lines that were ever waiting at once. */
    mostWaiting: 0,
    /** What the connected computer holds: keyboard usages (modifiers from 0xe0), and a mouse button or null. */
    keys: [],
    button: null,
    /** The sum of all motion: x, y, wheel, pan. */
    moved: [0, 0, 0, 0],
    /** What computers saw, in order: `{ host, usage | button, down, at: [x, y] }` or `{ host, tap }`. */
    changes: [],
    /** Set it to misbehave. Given a line, it returns a reply to send instead, 'mute' to act without one, or nothing. */
    fault: undefined,
    /** True when no key or button is down. */
    get idle() {
      return dongle.keys.length === 0 && dongle.button === null;
    },
    /** A new computer tries to pair. */
    pair(name) {
      if (!pairing) return;
      pairing = false;
      dongle.hosts.push(name);
      dongle.host = name;
    },
    receive(bytes) {
      input += Buffer.from(bytes).toString('latin1').replaceAll('\n', '');
      dongle.mostWaiting = Math.max(dongle.mostWaiting, input.split('\r').length - 1);
      run();
    },
    /** Loses power. */
    reset() {
      input = '';
      Object.assign(dongle, { keys: [], button: null });
    },
  };
  const saw = (change) => dongle.changes.push({ host: dongle.host, ...change, at: dongle.moved.slice(0, 2) });
  const report = (apply) => (argument) => {
    if (dongle.host === null) return 'ERROR 0';
    apply(argument);
    return 'OK';
  };
  const unquoted = (argument) => /"(.*)"/.exec(argument)?.[1];

  const after = (name) => dongle.hosts[(dongle.hosts.indexOf(name) + 1) % dongle.hosts.length];

  /** It lets in only the computer that it is waiting for, and after 30 seconds waits for the next. */
  function call(name) {
    if (dongle.absent.includes(name)) later(() => call(after(name)), 30_000);
    else later(() => Object.assign(dongle, { host: name }), 100);
  }

  const handlers = {
    'at+blekeyboardcode': report((argument) => {
      const [modifiers, , ...slots] = argument.split('-').map((byte) => Number.parseInt(byte, 16));
      if (VOLUME_KEYS[slots[0]]) return saw({ tap: VOLUME_KEYS[slots[0]] });
      const held = [0, 1, 2, 3, 4, 5, 6, 7].filter((bit) => modifiers & (1 << bit)).map((bit) => 0xe0 + bit);
      const keys = [...held, ...slots.filter(Boolean)];
      const gone = dongle.keys.filter((usage) => !keys.includes(usage));
      for (const usage of gone.sort((a, b) => isModifier(a) - isModifier(b))) saw({ usage, down: false });
      for (const usage of keys) if (!dongle.keys.includes(usage)) saw({ usage, down: true });
      dongle.keys = keys;
    }),
    'at+blehidmousemove': report((argument) => {
      // Each number is cut to a signed byte, and empty fields are skipped.
      const steps = Int8Array.from(argument.split(',').filter(Boolean), Number);
      dongle.moved = dongle.moved.map((total, i) => total + (steps[i] ?? 0));
    }),
    'at+blehidmousebutton': report((argument) => {
      const button = MOUSE_BUTTONS[argument[0]] ?? null;
      if (button === dongle.button) return;
      if (dongle.button) saw({ button: dongle.button, down: false });
      if (button) saw({ button, down: true });
      dongle.button = button;
    }),
    'at+blecurrentdevicename': () => `at+blecurrentdevicename\n${dongle.host ?? 'NONE'}`,
    'at+printdevlist': () => ['at+printdevlist', ...dongle.hosts.map((name, i) => `${i + 1}:${name}`)].join('\n'),
    'at+bleaddnewdevice': () => {
      if (dongle.hosts.length >= 3) return 'at+bleaddnewdevice\nERROR: Device list is full';
      [dongle.host, pairing] = [null, true];
      return 'at+bleaddnewdevice\nConnect your device with AceRK';
    },
    'at+bleremovedevice': (argument) => {
      const name = unquoted(argument);
      if (!dongle.hosts.includes(name)) return 'at+bleremovedevice\nERROR: Name not found in the list';
      dongle.hosts = dongle.hosts.filter((other) => other !== name);
      if (dongle.host === name) dongle.host = null;
      return 'at+bleremovedevice\nSUCCESS';
    },
    'at+switchconn': (argument) => {
      if (dongle.host === null) return 'at+switchconn\nERROR: No device connected now';
      const name = unquoted(argument) ?? after(dongle.host);
      dongle.host = null;
      call(name);
      return `at+switchconn\nTrying to connect with - ${name}`;
    },
  };

  function run() {
    while (!asleep && input.includes('\r')) {
      const end = input.indexOf('\r');
      const line = Buffer.from(input.slice(0, end), 'latin1').toString();
      input = input.slice(end + 1);
      dongle.commands.push(line);
      const [name, argument = ''] = line.split(/=(.*)/);
      const handler = handlers[name.toLowerCase()];
      const fault = dongle.fault?.(line);
      const reply = fault && fault !== 'mute' ? fault : (handler?.(argument) ?? 'OK');
      if (handler && pause > 0) {
        asleep = true;
        later(() => {
          asleep = false;
          run();
        }, pause);
      }
      if (fault !== 'mute') write(`${reply}\n`);
    }
  }
  return dongle;
}

/**
 * A RelayKeys dongle on a pty: give `dongle.path` as a profile's `port`. It takes 33 commands a second, as a real one
 * does, and keeps what is held when the port closes. See `relayKeysFirmware` for its settings and what it records.
 */
export function openRelayKeys(settings = {}) {
  const pty = openPty();
  const dongle = relayKeysFirmware({ write: pty.write, ...settings });
  pty.onData = dongle.receive;
  return Object.assign(dongle, {
    pty,
    path: pty.path,
    plugIn: pty.plugIn,
    unplug() {
      pty.unplug();
      dongle.reset();
    },
  });
}
