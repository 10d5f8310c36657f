import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { canonical, type Plain } from '../../profile/tree.js';
import { titled } from '../../text/wording.js';
import { call, download } from '../api.js';
import { useAnswer } from '../asking.js';
import { changedFields, type Fields, fieldsOf, fitGame, isFields, listOf, valueAt, withField } from '../changes.js';
import { Nested } from '../forms/action.js';
import { EditingContext, withoutProfile } from '../forms/context.js';
import { Sheet } from '../forms/draft.js';
import { useSchema } from '../forms/editing.js';
import { wordsFor } from '../forms/kinds.js';
import { Button, Choice, Panel, Row, TextBox, Waiting } from '../parts/controls.js';
import { Heading } from '../parts/heading.js';
import { go } from '../places.js';
import { targetName } from '../words/names.js';

// A game's own actions and keys, which name no device.

const optionsOf = (labels: Record<string, string>) =>
  Object.entries(labels).map(([value, label]) => ({ value, label }));
const KINDS = optionsOf({ do: 'A button', directions: 'Four directions', look: 'Looking round', point: 'Pointing' });
const STARTS: Readonly<Record<string, Plain>> = { do: 'space', directions: 'wasd', look: 'mouse', point: 'mouse' };
const NEEDS = optionsOf({ tap: 'Tapped', hold: 'Held', mash: 'Pressed rapidly' });
const SETS = optionsOf({
  wasd: 'W, A, S and D',
  arrows: 'The arrow keys',
  'gamepad.left_stick': 'A pad’s left stick',
  own: 'Other keys',
});
const LOOKS = optionsOf({ mouse: 'The mouse', 'gamepad.right_stick': 'A pad’s right stick' });
const WAYS = ['Up', 'Left', 'Down', 'Right'];

const kindIn = (action: Plain | undefined): string | undefined =>
  KINDS.find(({ value }) => valueAt(action, value) !== undefined)?.value;
const inFull = (action: Plain): Fields => (isFields(action) && kindIn(action) ? action : { do: action });

function keysOf(action: Fields): string {
  if (action.do !== undefined) return wordsFor(action.do);
  if (action.directions)
    return listOf(action.directions)
      .map((each) => targetName(String(each)))
      .join(', ');
  return (action.look ?? 'mouse') === 'mouse' ? 'The mouse' : targetName(String(action.look));
}

function ActionSheet({
  name,
  start,
  onDone,
}: {
  name: string;
  start: Fields;
  onDone(name?: string, action?: Plain): void;
}): JSX.Element {
  const [title, setTitle] = useState(titled(name));
  const [action, setAction] = useState(start);
  const set = (key: string, value: Plain | undefined): void => setAction(withField(action, key, value));
  const { directions, label, optional } = action;
  const word = { $ref: '#/definitions/word' };
  return (
    <Sheet title={title || 'A new action'} onClose={() => onDone()}>
      {!name && <TextBox label="What is it called?" value={title} empty="Jump" onChange={setTitle} />}
      <Choice
        legend="It is"
        options={KINDS}
        value={kindIn(action)}
        onChoose={(kind) =>
          kind !== kindIn(action) &&
          setAction(withField(withField({ [kind]: STARTS[kind] ?? '' }, 'label', label), 'optional', optional))
        }
      />
      {action.do !== undefined && (
        <Nested required label="Its key" schema={word} value={action.do} onChange={(key) => set('do', key)} />
      )}
      {action.do !== undefined && (
        <Choice
          legend="The game wants it"
          options={NEEDS}
          value={String(action.needs ?? 'tap')}
          onChoose={(needs) => setAction(withField(withField(action, 'usually', undefined), 'needs', needs))}
        />
      )}
      {directions && (
        <Choice
          legend="Its keys"
          options={SETS}
          value={Array.isArray(directions) ? 'own' : String(directions)}
          onChoose={(keys) => set('directions', keys === 'own' ? ['w', 'a', 's', 'd'] : keys)}
        />
      )}
      {Array.isArray(directions) &&
        WAYS.map((way, i) => (
          <Nested
            key={way}
            required
            label={way}
            schema={word}
            value={directions[i]}
            onChange={(key) => set('directions', directions.with(i, key))}
          />
        ))}
      {action.look && (
        <Choice legend="By" options={LOOKS} value={String(action.look)} onChoose={(look) => set('look', look)} />
      )}
      <Row>
        <Button pressed={optional === true} onPress={() => set('optional', optional ? undefined : true)}>
          I can play without it
        </Button>
      </Row>
      <Row>
        <Button
          look="primary"
          onPress={() => onDone(name || canonical(title.replace(/[^\p{L}\p{N} ]/gu, '')) || 'action', action)}
        >
          Done
        </Button>
        <Button onPress={() => onDone()}>Cancel</Button>
        {name && (
          <Button look="danger" onPress={() => onDone(name)}>
            Remove
          </Button>
        )}
      </Row>
    </Sheet>
  );
}

/** Takes an action out, and out of what the others must go with. */
function without(actions: Fields, name: string): Fields {
  const tidy = (action: Plain): Plain => {
    const partners = listOf(valueAt(action, 'with')).filter((each) => String(each).split('.')[0] !== name);
    return valueAt(action, 'with') === undefined
      ? action
      : withField(action, 'with', partners.length > 0 ? partners : undefined);
  };
  return Object.fromEntries(
    Object.entries(actions).flatMap(([key, action]) => (key === name ? [] : [[key, tidy(action)]])),
  );
}

interface Props {
  /** The game to change, or else the template to start from. */
  readonly id: string;
  /** For a new game: its name, and its program if that is known. */
  readonly fresh?: { readonly name: string; readonly process?: string };
}

function Actions({ id, fresh, saved, text }: Props & { saved: Plain; text: string }): JSX.Element {
  const [name, setName] = useState(fresh?.name ?? '');
  const [actions, setActions] = useState(fieldsOf(valueAt(saved, 'actions')));
  const [open, setOpen] = useState<string>();

  function done(key?: string, action?: Plain): void {
    if (key !== undefined) setActions(action === undefined ? without(actions, key) : withField(actions, key, action));
    setOpen(undefined);
  }
  async function fit(): Promise<void> {
    const edits = changedFields(['actions'], valueAt(saved, 'actions'), actions);
    if (fresh && !name.trim()) throw new Error('Give the game its name first.');
    const own: Fields = {
      game: name.trim(),
      template: null,
      match: fresh?.process ? { process: fresh.process } : { title: name.trim() },
    };
    const body = fresh
      ? { text: text.replace(/^(#.*\n)+/, ''), edits: [...changedFields([], {}, own), ...edits] }
      : { edits };
    const { id: game } = await call<{ id: string }>(`/api/games/${encodeURIComponent(fresh ? name : id)}`, body, 'PUT');
    // One that the player has changed by hand names the same actions, and so gets the new keys as it is.
    await fitGame(game).catch((error: unknown) => (fresh ? Promise.reject(error) : undefined));
    go('start', 'play', game);
  }
  return (
    <>
      {fresh && (
        <TextBox
          label="The game’s name"
          hint={fresh.process ? undefined : 'As it is in the title of its window.'}
          value={name}
          onChange={setName}
        />
      )}
      <Panel title="Its actions and keys">
        <p class="muted">Check them against the game’s own settings.</p>
        <ul class="bindings">
          {Object.entries(actions).map(([key, action]) => (
            <li key={key} class={open === key ? 'open' : undefined}>
              <button
                type="button"
                aria-expanded={open === key}
                onClick={() => setOpen(open === key ? undefined : key)}
              >
                <kbd>{keysOf(inFull(action))}</kbd> <span>{String(valueAt(action, 'label') ?? titled(key))}</span>
              </button>
              {open === key && <ActionSheet name={key} start={inFull(action)} onDone={done} />}
            </li>
          ))}
        </ul>
        {open === '' ? (
          <ActionSheet name="" start={{ do: 'space' }} onDone={done} />
        ) : (
          <Button icon="add" onPress={() => setOpen('')}>
            Add an action
          </Button>
        )}
      </Panel>
      <Row>
        <Button look="primary" work={fit}>
          Fit it to my controls
        </Button>
        {!fresh && <Button onPress={() => download(`${id}.game.yaml`, text)}>Export these keys</Button>}
      </Row>
    </>
  );
}

export function GameKeys({ id, fresh }: Props): JSX.Element {
  const { value: file, error } = useAnswer<{ text: string; value: Plain }>(`/api/games/${encodeURIComponent(id)}`);
  const schema = useSchema();
  return (
    <>
      <Heading
        title={fresh ? 'Tell Inroad about your game' : `The keys of ${valueAt(file?.value, 'game') ?? 'this game'}`}
        back={['games', 'My games']}
      />
      {!file || !schema ? (
        <Waiting error={error} />
      ) : (
        <EditingContext.Provider value={withoutProfile(schema)}>
          <Actions id={id} fresh={fresh} saved={file.value} text={file.text} />
        </EditingContext.Provider>
      )}
    </>
  );
}
