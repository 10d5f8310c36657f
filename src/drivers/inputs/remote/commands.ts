import {
  CHARACTER_KEYS,
  type Command,
  type Hello,
  type Layout,
  MEDIA_KEYS,
  MODIFIERS,
  MOVE_LIMIT,
  NAMED_KEYS,
  SCROLL_LIMIT,
  TEXT_LIMIT,
} from './protocol.js';

type Fields = Record<string, unknown>;

const TOUCHPAD_BUTTONS = ['mouse_left', 'mouse_right'];
const KEYS = [...NAMED_KEYS, ...MEDIA_KEYS, ...CHARACTER_KEYS];

const among = (list: readonly unknown[], value: unknown): boolean => list.includes(value);
const within = (value: unknown, limit: number): boolean => typeof value === 'number' && Math.abs(value) <= limit;
const whole = (value: unknown, limit: number): boolean => Number.isInteger(value) && within(value, limit);

function fieldsOf(json: string): Fields {
  try {
    return Object(JSON.parse(json));
  } catch {
    return {};
  }
}

export function readHello(json: string): Hello | undefined {
  const { kind, token, code, name } = fieldsOf(json);
  const text = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);
  return kind === 'hello' ? { kind, token: text(token), code: text(code), name: text(name) } : undefined;
}

/** Returns a reader that passes only well-formed commands, and only those that the layout offers. */
export function commandReader({ pages, tapToClick }: Layout): (json: string) => Command | undefined {
  const touchpad = pages.some((page) => page.touchpad);
  const keyboard = pages.some((page) => page.keyboard);
  const buttons = pages.flatMap((page) => page.buttons.map(({ control }) => control));
  if (touchpad) buttons.push(...TOUCHPAD_BUTTONS);
  const sticks = pages.flatMap((page) => page.sticks.map(({ control }) => control));

  const rules: Record<Command['kind'], (fields: Fields) => boolean> = {
    beat: () => true,
    stop: () => true,
    button: ({ control, down }) => among(buttons, control) && typeof down === 'boolean',
    stick: ({ control, x, y }) => among(sticks, control) && within(x, 1) && within(y, 1),
    move: ({ dx, dy }) => touchpad && whole(dx, MOVE_LIMIT) && whole(dy, MOVE_LIMIT),
    click: () => touchpad && tapToClick,
    scroll: ({ right, up }) => touchpad && whole(right, SCROLL_LIMIT) && whole(up, SCROLL_LIMIT),
    key: ({ key, modifiers }) =>
      keyboard &&
      among(KEYS, key) &&
      Array.isArray(modifiers) &&
      modifiers.every((modifier, i) => among(MODIFIERS, modifier) && modifiers.indexOf(modifier) === i),
    text: ({ erase, text }) =>
      keyboard &&
      whole(erase, TEXT_LIMIT) &&
      Number(erase) >= 0 &&
      typeof text === 'string' &&
      text.length <= TEXT_LIMIT,
    snippet: ({ page, index }) =>
      Number.isInteger(page) && Number.isInteger(index) && pages[Number(page)]?.snippets[Number(index)] !== undefined,
  };
  const byKind = new Map<unknown, (fields: Fields) => boolean>(Object.entries(rules));

  return (json) => {
    const fields = fieldsOf(json);
    return byKind.get(fields.kind)?.(fields) ? (fields as Command) : undefined;
  };
}
