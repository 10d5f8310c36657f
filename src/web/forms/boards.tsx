import type { JSX } from 'preact';
import { targetName } from '../words/names.js';

// Pictures of a keyboard and a pad, whose keys can be chosen.

export interface BoardProps {
  readonly chosen: readonly string[];
  onChoose(target: string): void;
}

/** A name, and after a colon what is printed on it and after another how wide it is. */
const KEYBOARD = [
  'esc f1 f2 f3 f4 f5 f6 f7 f8 f9 f10 f11 f12',
  'backquote:` 1 2 3 4 5 6 7 8 9 0 minus:- equals:= backspace::2',
  'tab::1.5 q w e r t y u i o p leftbracket:[ rightbracket:] backslash:\\:1.5',
  "capslock::2 a s d f g h j k l semicolon:; quote:' enter::2",
  'shift::2.5 z x c v b n m comma:, period:. slash:/ rshift::2.5',
  'ctrl::1.3 win::1.7 alt space::4 ralt::1.5 rctrl::1.5 left:← up:↑ down:↓ right:→',
].map((row) => row.split(' ').map((key) => key.split(':')));

export const ON_KEYBOARD = KEYBOARD.flat().map(([name]) => name);

function Key({
  name,
  print,
  width,
  chosen,
  onChoose,
}: BoardProps & { name: string; print?: string; width?: string }): JSX.Element {
  const label = targetName(name);
  return (
    <button
      type="button"
      data-key={name}
      style={{ flexGrow: width }}
      aria-label={label}
      aria-pressed={chosen.includes(name)}
      onClick={() => onChoose(name)}
    >
      {print ? <span data-print={print} /> : label}
    </button>
  );
}

export function Keyboard(props: BoardProps): JSX.Element {
  return (
    <div class="keyboard">
      {KEYBOARD.map((row) => (
        <div key={row} data-group>
          {row.map(([name = '', print, width]) => (
            <Key key={name} name={name} print={print} width={width} {...props} />
          ))}
        </div>
      ))}
    </div>
  );
}

/** Each cluster has a place on the picture, and its keys go up, left, middle, right, down. */
const PAD = {
  'left-top': 'lt:LT lb:LB',
  middle: 'back:Back guide:◉ start:Start',
  'right-top': 'rb:RB rt:RT',
  'left-stick': 'left_y=-1:↑ left_x=-1:← ls:L left_x=1:→ left_y=1:↓',
  dpad: 'dpad_up:▲ dpad_left:◀ - dpad_right:▶ dpad_down:▼',
  'right-stick': 'right_y=-1:↑ right_x=-1:← rs:R right_x=1:→ right_y=1:↓',
  face: 'y:Y x:X - b:B a:A',
};

export function Pad(props: BoardProps): JSX.Element {
  return (
    <div class="pad">
      {Object.entries(PAD).map(([place, keys]) => (
        <div key={place} class={keys.split(' ').length === 5 ? `${place} cross` : place} data-group>
          {keys.split(' ').map((key) => {
            const [name, print] = key.split(':');
            return print ? <Key key={name} name={`gamepad.${name}`} print={print} {...props} /> : <span key={key} />;
          })}
        </div>
      ))}
    </div>
  );
}
