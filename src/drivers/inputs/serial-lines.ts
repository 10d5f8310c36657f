import type { Report } from '../kit/reports.js';

const [K, COLON, PRESSED, RELEASED] = Buffer.from('K:01');

/** Reads the usual line, `K:0110` alone, without making anything: its one report is changed and given again. */
export function plainLineReader(names: readonly string[]): (line: Buffer, length: number) => Report | undefined {
  const buttons = Object.fromEntries(names.map((name) => [name, false]));
  const digits = Buffer.alloc(names.length, RELEASED);
  const report = { buttons };
  return (line, length) => {
    if (length !== names.length + 2 || length === 2 || line[0] !== K || line[1] !== COLON) return undefined;
    for (let i = 0; i < names.length; i++) {
      const digit = line[i + 2] as number;
      if (digit === digits[i]) continue;
      if (digit !== PRESSED && digit !== RELEASED) return undefined;
      digits[i] = digit;
      buttons[names[i] as string] = digit === PRESSED;
    }
    return report;
  };
}

/**
 * Reads `K:0110` (a digit for each button, 0 is pressed) and `name:value` fields, split by blanks, commas or
 * semicolons. A line with any malformed field is noise, and gives nothing.
 */
export function lineReader(buttons: readonly string[], axes: readonly string[]): (line: string) => Report | undefined {
  function readButtons(digits: string): Record<string, boolean> | undefined {
    if (digits.length !== buttons.length || !/^[01]+$/.test(digits)) return undefined;
    const state: Record<string, boolean> = {};
    buttons.forEach((name, i) => {
      state[name] = digits[i] === '0';
    });
    return state;
  }

  // Bare digits carry no mark, and a stray byte often reads as one digit. A few of them are too likely to be noise.
  const bareAllowed = buttons.length >= 4;

  return (line) => {
    const report: { buttons?: Report['buttons']; axes?: Record<string, number> } = {};
    // Bluetooth modules print AT commands, with no line end, ahead of the first report.
    const text = line.startsWith('AT') ? line.slice(Math.max(0, line.lastIndexOf('K:'))) : line;
    for (const field of text.trim().split(/[\s,;]+/)) {
      const colon = field.indexOf(':');
      const name = field.slice(0, Math.max(0, colon)).toLowerCase();
      const value = field.slice(colon + 1);
      if (name === 'k' || (field === text && colon < 0 && bareAllowed)) {
        report.buttons = readButtons(value);
        if (!report.buttons) return undefined;
      } else if (axes.includes(name)) {
        if (!/^[-+]?\d{1,6}(\.\d+)?$/.test(value)) return undefined;
        report.axes = { ...report.axes, [name]: Number(value) };
      } else if (field !== '' && !/^\w+:/.test(field)) {
        return undefined;
      }
    }
    return report.buttons || report.axes ? report : undefined;
  };
}

/**
 * A board that prints only changes, left with a timeout, falls silent between presses and returns with one. Only a
 * board that has repeated its switches is known to stream, and so to return with its state.
 */
export function changeSpotter(): (report: Report) => Report {
  let last: Report['buttons'];
  let streams = false;
  return (report) => {
    const [before, { buttons }] = [last, report];
    if (streams || !buttons) return report;
    last = { ...buttons };
    if (!before) return report;
    streams = Object.keys(buttons).every((name) => buttons[name] === before[name]);
    if (streams) return report;
    return { ...report, initial: false };
  };
}
