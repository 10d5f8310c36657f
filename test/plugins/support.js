import { openLive } from 'inroad/testing';
import { expect, onTestFinished } from 'vitest';
import { eventually, freePort, tempFolder } from '../support/system.js';

function brief(event) {
  if (event.kind === 'button') return `${event.down ? '+' : '-'}${event.control}`;
  if (event.kind === 'motion') return `move(${event.dx},${event.dy})`;
  if (event.kind === 'point') return `at(${event.x},${event.y})`;
  if (event.kind === 'axes')
    return Object.entries(event.values)
      .map((pair) => pair.join('='))
      .join(' ');
  return event.kind === 'text' ? JSON.stringify(event.text) : event.control;
}

/** The input events since the last call, as in `+ctrl +c -c -ctrl`. */
export const taken = (bench) => bench.take().map(brief).join(' ');

/** Waits until the input events since the last call are `expected`. */
export function arrives(bench, expected) {
  const seen = [];
  return eventually(() => {
    seen.push(...bench.take().map(brief));
    expect(seen.join(' ')).toBe(expected);
  });
}

/** Opens a driver that listens, on a free port and in a folder of its own. */
export async function openListener(driver, options = {}, files = {}) {
  const settings = { port: await freePort(), tap_time: 0, ...options };
  const home = tempFolder(files);
  const bench = openLive(driver, settings, { home, folder: home });
  onTestFinished(bench.close);
  await eventually(() => expect(bench.health().state).toBe('connected'));
  async function command(name, ...args) {
    const printed = [];
    await driver.commands[name].run(settings, bench.context, args, (line) => printed.push(line));
    return printed;
  }
  return { ...bench, port: settings.port, home, command };
}
