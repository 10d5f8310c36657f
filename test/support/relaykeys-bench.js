import { openScripted, ScriptedTransport } from 'inroad/testing';
import { relayKeys } from '../../src/drivers/outputs/relaykeys.ts';
import { relayKeysFirmware } from './relaykeys.js';

/** The RelayKeys driver and a stand-in dongle on virtual time. `play` sends each step, then lets time pass. */
export function relayKeysBench(options = {}, settings = {}, context = {}) {
  const wire = new ScriptedTransport();
  wire.unplug();
  const bench = openScripted(relayKeys, options, context, wire);
  const later = (work, ms) => bench.time.schedule(work, ms);
  const dongle = relayKeysFirmware({ write: (reply) => later(() => wire.receive(reply), 0.25), later, ...settings });
  wire.onWrite = dongle.receive;
  wire.plugIn();
  bench.time.advance(300);
  return {
    ...bench,
    dongle,
    greeting: dongle.commands.splice(0),
    play(...steps) {
      for (const step of steps) bench.device.send(step);
      bench.time.advance(5000);
      return dongle.commands.splice(0);
    },
    /** Runs an action while `ms` pass. */
    act(action, argument, ms = 5000) {
      const result = bench.device.act(action, argument, new AbortController().signal);
      bench.time.advance(ms);
      return result;
    },
  };
}
