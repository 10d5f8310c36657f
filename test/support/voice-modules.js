import { VirtualScheduler } from 'inroad/testing';

// Stand-ins for the two voice modules, written from their protocols. `write` sends bytes to the driver, and
// `receive` takes the driver's.

export function fakeElechouse(write, { trained = [] } = {}) {
  const reply = (command, ...data) => write(Buffer.from([0xaa, data.length + 2, command, ...data, 0x0a]));
  let pending = Buffer.alloc(0);
  const module = {
    powered: true,
    trained: new Set(trained),
    loaded: [],
    /** How each coming training ends; it succeeds once these run out. */
    trainingResults: [],
    say(record) {
      if (module.loaded.includes(record)) reply(0x0d, 0, 0xff, record, module.loaded.indexOf(record), 0);
    },
    powerCycle() {
      module.loaded = [];
    },
    receive(bytes) {
      pending = module.powered ? Buffer.concat([pending, bytes]) : Buffer.alloc(0);
      while (pending.length >= 2 && pending.length >= pending[1] + 2) {
        const [, , command, ...data] = pending.subarray(0, pending[1] + 1);
        pending = pending.subarray(pending[1] + 2);
        commands[command](data);
      }
    },
  };
  function load(record) {
    if (!module.trained.has(record)) return 0xfe;
    if (module.loaded.includes(record)) return 0xfc;
    if (module.loaded.length === 7) return 0xfd;
    module.loaded.push(record);
    return 0;
  }
  const commands = {
    1() {
      const { length } = module.loaded;
      const slots = Array.from({ length: 7 }, (_, slot) => module.loaded[slot] ?? 0xff);
      reply(1, length, ...slots, length, 2 ** length - 1, 0xff);
    },
    32([record]) {
      const result = module.trainingResults.shift() ?? 0;
      for (const text of result === 0 ? ['Speak now', 'Speak again', 'Success'] : ['Speak now']) {
        reply(0x0a, record, ...Buffer.from(`${text}\r\n`));
      }
      if (result === 0) module.trained.add(record);
      reply(0x20, result === 0 ? 1 : 0, record, result);
    },
    48(records) {
      const results = records.flatMap((record) => [record, load(record)]);
      reply(0x30, module.loaded.length, ...results);
    },
    49() {
      module.loaded = [];
      reply(0x31, 0);
    },
  };
  return module;
}

const ARGUMENT_COUNTS = { b: 0, x: 0, l: 1, o: 1, v: 1, y: 1, i: 1, d: 1, c: 1, f: 2, g: 2, e: 2, t: 2 };

/** `groups` gives the number of trained words in each group. `refuses` lists commands that this model lacks. */
export function fakeEasyVr(write, { groups = {}, refuses = '' } = {}) {
  let asleep = true;
  let command;
  let unread = [];
  function reply(status, ...args) {
    unread = args;
    module.listening = undefined;
    write(Buffer.from(status));
  }
  const module = {
    powered: true,
    /** Such as `d1` for group 1, or `i2` for word set 2. */
    listening: undefined,
    /** Each command that it has carried out, such as `o 5`. */
    log: [],
    groups: Object.fromEntries(
      Object.entries(groups).map(([group, count]) => [group, Array.from({ length: count }, () => ({ passes: 2 }))]),
    ),
    /** The reply to each coming training pass; it is `o` once these run out. */
    trainingResults: [],
    reply,
    say: (index) => module.listening && reply(module.listening[0] === 'd' ? 'r' : 's', index),
    powerCycle() {
      asleep = true;
      command = module.listening = undefined;
      module.log = [];
    },
    receive(bytes) {
      if (module.powered) for (const byte of bytes) take(byte);
    },
  };
  function run(letter, args) {
    if (refuses.includes(letter)) return reply('v');
    module.log.push([letter, ...args].join(' '));
    const [group, index] = args;
    const words = module.groups[group] ?? [];
    if (letter === 'x') return reply('x', 8);
    if (letter === 'c') return reply('c', words.length);
    if (letter === 'd' && words.length === 0) return reply('v');
    if (letter === 'd' || letter === 'i') return Object.assign(module, { listening: letter + group });
    if (letter === 'g' && index > words.length) return reply('v');
    if (letter === 'g') module.groups[group] = words.toSpliced(index, 0, { passes: 0 });
    if (letter === 'e') words[index].passes = 0;
    if (letter === 'n') words[index].label = String.fromCharCode(...args.slice(3).map((code) => code + 0x41));
    if (letter !== 't' || group < 0) return reply('o');
    const result = module.trainingResults.shift() ?? ['o'];
    if ('ors'.includes(result[0])) words[index].passes++;
    return reply(...result);
  }
  function take(byte) {
    const letter = String.fromCharCode(byte);
    if (asleep) {
      asleep = false;
      return reply('w');
    }
    if (module.listening) return letter === 'b' ? reply('i') : undefined;
    if (byte === 0x20 && unread.length > 0) return write(Buffer.of(0x41 + unread.shift()));
    if (command) command.args.push(byte - 0x41);
    else if (letter in ARGUMENT_COUNTS || 'kn'.includes(letter)) command = { letter, args: [] };
    else return reply('v');
    const { args } = command;
    const needed = { ...ARGUMENT_COUNTS, k: args[0] === -1 ? 2 : 1, n: 3 + (args[2] ?? 0) }[command.letter];
    if (args.length < needed) return undefined;
    const whole = command;
    command = undefined;
    return run(whole.letter, args);
  }
  return module;
}

export const bind = (bench, ...words) => bench.bound.next(new Map(words.map((word) => [word, 'space'])));
const byLayer = (lists = {}) => new Map(Object.entries(lists).map(([layer, words]) => [layer, new Set(words)]));
export const usage = (bound, hidden) => ({ bound: byLayer(bound), hidden: byLayer(hidden), forward: false });
export const spoken = (bench) => bench.take().map(({ control }) => control);

/** Runs a driver's `train` command for ten minutes of virtual time. */
export function train(driver, options, wire, args) {
  const scheduler = new VirtualScheduler();
  const lines = [];
  const context = { name: 'voice', scheduler, transports: wire.transports };
  const done = driver.commands.train.run(options, context, args, (line) => lines.push(line));
  scheduler.advance(600_000);
  return { lines, done };
}
