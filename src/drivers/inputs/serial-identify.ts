import { concat, filter, map, merge, mergeMap, type Observable, switchMap, takeWhile } from 'rxjs';
import type { DriverContext, Found, Worked } from '../contract.js';
import { lines } from '../kit/framing.js';
import type { Link } from '../transports/link.js';

/** “Switch B five times” reads better than “Switch 2 five times”. */
const LETTERS = 'abcdefghijklmnopqrstuvwxyz';
const SPEEDS = [9600, 115_200];
/** This many bytes with no line of switches mean another speed, or another kind of board. */
const MOST_NOISE = 200;
/** A board that streams says the same thing again and again. */
const REPEATS = 3;

/** Reads the switches of a board that prints K:0101 lines, and gives nothing once it prints something else. */
function pressesOn(link: Link, options: object): Observable<Worked | undefined> {
  let [noise, repeats, last] = [0, 0, ''];
  const garbled = link.data.pipe(
    filter(({ length }) => {
      noise += length;
      return noise > MOST_NOISE;
    }),
  );
  const presses = link.data.pipe(
    lines(1024, 'latin1'),
    mergeMap((line): Worked[] => {
      const digits = /(?:^|[\s,;])K:([01]{1,64})(?![^\s,;])/i.exec(line)?.[1];
      if (!digits) return [];
      const before = last;
      [noise, last] = [Number.NEGATIVE_INFINITY, digits];
      if (digits === before) repeats++;
      // A switch that is down from the start may be normally closed, so only a change is a press.
      const pressed = [...digits].findIndex((digit, i) => digit === '0' && before[i] === '1');
      if (pressed < 0 || before.length !== digits.length) return [];
      const buttons = digits.length === 1 ? ['switch'] : [...digits].map((_, i) => `switch_${LETTERS[i] ?? i + 1}`);
      const timeout = repeats < REPEATS ? { timeout: 'never' } : {};
      return [{ options: { ...options, buttons, ...timeout }, control: buttons[pressed] ?? '' }];
    }),
  );
  // The lines are subscribed to first, so that a long burst of good ones is not taken for noise.
  return merge(presses, garbled.pipe(map(() => undefined)));
}

/** Learns a board's speed, how many switches it has and whether it streams. It writes nothing to the port. */
export function identifyBoard({ options }: Found, { transports }: DriverContext): Observable<Worked> {
  const port = String(options.port);
  return concat(
    ...SPEEDS.map((baud) =>
      transports.serial({ port, baud }).pipe(
        switchMap((link) => pressesOn(link, baud === SPEEDS[0] ? { port } : { port, baud })),
        takeWhile((worked) => worked !== undefined),
      ),
    ),
  );
}
