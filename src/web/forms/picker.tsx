import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Slot } from '../../profile/language.js';
import type { Outline } from '../../service/setup/outline.js';
import { KEYS } from '../../signals/keys.js';
import { GAMEPAD_STICK_AXES, GAMEPAD_TRIGGERS, MOUSE_BUTTONS, MOUSE_WHEELS } from '../../signals/names.js';
import { fieldsOf, valueAt } from '../changes.js';
import { Button, Choice, More, TextBox } from '../parts/controls.js';
import { targetName, targetsIn } from '../words/names.js';
import { Keyboard, ON_KEYBOARD, Pad } from './boards.js';
import { useEditing } from './context.js';

const OTHER_KEYS = KEYS.map(({ name }) => name)
  .filter((name) => !ON_KEYBOARD.includes(name))
  .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
const MOUSE = [...MOUSE_BUTTONS, ...MOUSE_WHEELS].map((name) => `mouse.${name}`);
const OWN = [
  'none',
  ...['pause', 'release_all', 'card', 'overlay', 'stop_macros', 'game_reads_pad'].map((name) => `router.${name}`),
];
const FOLLOWERS: Partial<Record<Slot, readonly string[]>> = {
  axis: [...GAMEPAD_TRIGGERS, ...GAMEPAD_STICK_AXES].map((name) => `gamepad.${name}`),
  stick: ['wasd', 'arrows', 'gamepad.left_stick', 'gamepad.right_stick'],
  point: ['mouse.position'],
  motion: ['mouse.move'],
  text: ['key.text'],
};

/** The lists that a slot can be given something from, by title. Two of them are pictures. */
function shelvesFor(slot: Slot, { moves, targets, layers, whole }: Outline): Map<string, readonly string[]> {
  const kinds = slot === 'axis' ? ['axis', 'level'] : ['button', 'level', 'notch'];
  const ofDevices = Object.keys(targets).filter((name) => kinds.includes(targets[name] ?? ''));
  const game = moves.filter(({ slots }) => slots.includes(slot === 'step' ? 'button' : slot)).map(({ id }) => id);
  const followers = FOLLOWERS[slot];
  if (followers) return new Map([['Choices', [...game, ...followers, ...(slot === 'axis' ? ofDevices : []), 'none']]]);
  const scans = Object.keys(fieldsOf(valueAt(whole, 'scans'))).flatMap((name) =>
    ['select', 'next', 'previous', 'start'].map((verb) => `scan.${name}.${verb}`),
  );
  const shelves: [string, readonly string[]][] = [
    ['Game', game],
    ['Keyboard', OTHER_KEYS],
    ['Mouse', MOUSE],
    ['Gamepad', ['gamepad.a']],
    ['Inroad', [...OWN, ...Object.keys(layers).flatMap((name) => (name ? `layer.${name}` : [])), ...scans]],
    ['Lights and more', ofDevices],
  ];
  return new Map(shelves.filter(([, names]) => names.length > 0));
}

function shelfOf(target: string, shelves: Map<string, readonly string[]>): string | undefined {
  if (target === 'none') return undefined;
  if (/^game\./.test(target) && shelves.has('Game')) return 'Game';
  if (/^gamepad\./.test(target) && shelves.has('Gamepad')) return 'Gamepad';
  return ON_KEYBOARD.includes(target) ? 'Keyboard' : [...shelves].find(([, names]) => names.includes(target))?.[0];
}

interface Props {
  readonly value: string;
  readonly slot: Slot;
  /** `done` is false while more is still being added to it. */
  onChange(value: string, done: boolean): void;
}

/** Chooses a key, a click or anything else that one word names. */
export function Picker({ value, slot, onChange }: Props): JSX.Element {
  const { outline } = useEditing();
  const shelves = shelvesFor(slot, outline);
  const chosen = targetsIn(value);
  const [shelf = '', setShelf] = useState(shelfOf(chosen[0] ?? '', shelves) ?? [...shelves.keys()][0]);
  const [joining, setJoining] = useState(false);

  function choose(target: string): void {
    if (!joining) return onChange(target, true);
    const others = chosen.filter((each) => each !== target && each !== 'none');
    onChange((chosen.includes(target) ? others : [...others, target]).join('+') || 'none', false);
  }
  const options = (shelves.get(shelf) ?? []).map((name) => ({ value: name, label: targetName(name, outline.moves) }));
  const list = (
    <Choice
      legend={shelf === 'Keyboard' ? 'More keys' : 'Choose one'}
      options={options}
      value={chosen}
      onChoose={choose}
    />
  );
  if (shelves.size === 1) return list;
  return (
    <div class="picker">
      <div class="row tabs" data-group>
        {[...shelves.keys()].map((title) => (
          <Button key={title} pressed={title === shelf} onPress={() => setShelf(title)}>
            {title}
          </Button>
        ))}
      </div>
      {shelf === 'Gamepad' ? (
        <Pad chosen={chosen} onChoose={choose} />
      ) : shelf === 'Keyboard' ? (
        <Keyboard chosen={chosen} onChoose={choose} />
      ) : (
        list
      )}
      <More title={shelf === 'Keyboard' ? 'More keys, and several together' : 'Several together'}>
        <Button pressed={joining} onPress={() => setJoining(!joining)}>
          Add to what is chosen, as in Ctrl + S
        </Button>
        {shelf === 'Keyboard' && list}
        <TextBox label="Or write it" value={value} onChange={(text) => onChange(text, false)} />
      </More>
    </div>
  );
}
