import { isModifier, type KeyStep, MOUSE_BUTTONS, relayKeysKey } from 'inroad';

/** A request that cannot be carried out. `result` is the daemon's word for it; the message never quotes the request. */
export class Refusal extends Error {
  constructor(
    readonly result: 'FAIL' | 'UNEXPECTED_INPUT',
    message: string,
  ) {
    super(message);
  }
}

export const malformed = (shape: string): Refusal => new Refusal('UNEXPECTED_INPUT', `Write it as ${shape}.`);

/** The controls for a key and its modifiers, in the order to press them. Undefined stands for an unknown name. */
function controlsOf(key: unknown, modifiers: unknown): (string | undefined)[] {
  const listed = modifiers ?? [];
  if (!Array.isArray(listed) || listed.length > 8) throw malformed('a key and a list of modifiers');
  const find = (name: unknown) =>
    typeof name === 'string' || typeof name === 'number' ? relayKeysKey(`${name}`.trim()) : undefined;
  const held = listed
    .filter((name) => name !== '')
    .map(find)
    .map((found) => (found && isModifier(found) ? found.name : undefined));
  return key === null || key === '' ? held : [...held, find(key)?.name];
}

function known(controls: readonly (string | undefined)[]): string[] {
  const found = controls.filter((control) => control !== undefined);
  if (found.length === controls.length) return found;
  throw new Refusal(
    'FAIL',
    'A key or modifier is unknown. Give a key such as A, ENTER or F5 first, and then modifiers such as LCTRL or LSHIFT.',
  );
}

export const keypress = (key: unknown, modifiers: unknown): KeyStep[] => [{ tap: known(controlsOf(key, modifiers)) }];

export function keyevent([key, modifiers, down]: readonly unknown[]): KeyStep[] {
  const controls = controlsOf(key, modifiers);
  if (down === true || down === 1) return known(controls).map((control) => ({ down: control }));
  if (down !== false && down !== 0) throw malformed('a key, its modifiers, and 1 for down or 0 for up');
  // One bad name must not keep the other keys down.
  return controls.reverse().flatMap((up) => (up ? [{ up }] : []));
}

const FURTHEST = 2500;

export function mousemove(args: readonly unknown[]): KeyStep[] {
  const numbers = args.map((value) =>
    typeof value === 'string' && value.trim() !== '' ? Number(value) : (value ?? 0),
  );
  if (args.length < 2 || args.length > 4 || !numbers.every(Number.isFinite)) throw malformed('x,y or x,y,wheel,pan');
  const [dx = 0, dy = 0, wheel = 0, pan = 0] = numbers.map((value) =>
    Math.trunc(Math.max(-FURTHEST, Math.min(FURTHEST, Number(value)))),
  );
  const steps: KeyStep[] = dx || dy ? [{ move: [dx, dy] }] : [];
  return wheel || pan ? [...steps, { scroll: [pan, wheel] }] : steps;
}

const CLICKS = new Map(Object.entries({ '': 0, press: 0, hold: 0, click: 1, doubleclick: 2 }));

/** As on the dongle, one button is down at a time, and a click ends a drag. */
export function mousebutton([letter, action]: readonly unknown[]): KeyStep[] {
  const word = (value: unknown): string =>
    typeof value === 'object' && value ? '?' : `${value ?? ''}`.trim().toLowerCase();
  const button = MOUSE_BUTTONS.find((name) => name[0] === word(letter));
  const clicks = CLICKS.get(word(action));
  if (word(letter) !== '0' && (!button || clicks === undefined)) {
    throw malformed('L, R, M, B, F or 0, and then click, doubleclick or press');
  }
  const others = MOUSE_BUTTONS.filter((name) => name !== button).map((name) => ({ up: `mouse_${name}` }));
  if (!button) return others;
  const down = { down: `mouse_${button}` };
  const up = { up: down.down };
  return [...others, ...[down, up, down, up].slice(0, clicks ? clicks * 2 : 1)];
}
