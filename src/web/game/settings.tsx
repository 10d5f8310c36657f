import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Document } from '../../library/editor.js';
import type { Here } from '../../service/setup/shelf.js';
import type { ProfileStatus } from '../../service/status-shape.js';
import { call, download, profilePath } from '../api.js';
import { refresh, useAnswer } from '../asking.js';
import { changedFields, fitGame, listOf, save, valueAt, withField } from '../changes.js';
import { useEditing } from '../forms/context.js';
import { Save } from '../forms/draft.js';
import { Settings, useDraft } from '../forms/editing.js';
import { Form } from '../forms/field.js';
import type { Schema } from '../forms/schema.js';
import { createProfile } from '../games/creating.js';
import type { Ready } from '../live.js';
import { attempt } from '../news.js';
import { Button, Choice, More, Panel, Row, TextBox } from '../parts/controls.js';
import { addressOf, go } from '../places.js';

interface Props {
  readonly profile: ProfileStatus;
  readonly live: Ready;
}

const NAMES: Schema = { type: 'array', items: { type: 'string' } };

function Programs({ profile }: Pick<Props, 'profile'>): JSX.Element {
  const { whole } = useEditing().outline;
  // A game's own file may say, and then the profile does not.
  const saved = valueAt(whole, 'match') ?? { process: profile.programs };
  const [draft = {}, setDraft] = useDraft(saved);
  const { value: here = [] } = useAnswer<readonly Here[]>('/api/here');
  const running = here.flatMap(({ process, name }) => (process ? { value: process, label: name } : []));
  const chosen = listOf(valueAt(draft, 'process')).map(String);
  const toggle = (process: string): void =>
    setDraft(
      withField(
        draft,
        'process',
        chosen.includes(process) ? chosen.filter((each) => each !== process) : [...chosen, process],
      ),
    );
  const ownPad = async (on: boolean): Promise<string> =>
    (await call<{ message: string }>('/api/own-pad', { process: chosen[0], on })).message;
  return (
    <Panel title="When it is used">
      <p>Inroad changes to these controls while one of these programs is in front.</p>
      <Form
        schema={{ properties: { process: NAMES, title: NAMES } }}
        first={['process']}
        value={draft}
        onChange={setDraft}
      />
      {running.length > 0 && <Choice legend="Running now" options={running} value={chosen} onChoose={toggle} />}
      <Save edits={changedFields([], { match: saved }, { match: draft })} label="Save the programs" />
      {chosen.length > 0 && (
        <More title="The game acts twice on each press of my pad">
          <Row>
            <Button work={() => ownPad(true)}>It reads the pad itself</Button>
            <Button work={() => ownPad(false)}>It needs keys</Button>
          </Row>
        </More>
      )}
    </Panel>
  );
}

function Using({ profile: { id }, live: { status, trial } }: Props): JSX.Element {
  async function makeUsual(): Promise<string> {
    // Undoing the trial takes the pin away, and would leave the player on this same profile.
    if (trial || status.profile !== id)
      throw new Error(
        'First choose “Use it everywhere, for now”, check that you can still work the computer, and keep that change.',
      );
    await call('/api/use', { profile: id, default: true });
    await call('/api/use', { profile: 'auto' });
    return 'It is now used whenever no game is in front.';
  }
  return (
    <Panel title="Outside its game">
      <Row>
        <Button
          pressed={status.pinned === id}
          work={() => call('/api/use', { profile: status.pinned === id ? 'auto' : id, trial: true })}
        >
          Use it everywhere, for now
        </Button>
        {status.default !== id && <Button work={makeUsual}>Make it the usual one</Button>}
      </Row>
    </Panel>
  );
}

export function GameSettings({ profile, live }: Props): JSX.Element {
  const { id, outline, schema } = useEditing();
  const [name, setName] = useState(profile.name);
  const game = valueAt(outline.own, 'game');

  async function copy(): Promise<string> {
    const { text } = await call<Document>(profilePath(id));
    go('game', await createProfile(`${profile.name} copy`, text, live.status, true), 'settings');
    return 'This is the copy.';
  }
  async function remove(): Promise<unknown> {
    const { text } = await call<{ text: string }>(profilePath(id, '/delete'), {});
    go('games');
    return { text: `${profile.name} was deleted.`, undo: () => call(profilePath(id), { text }, 'PUT').then(refresh) };
  }
  async function share(): Promise<string> {
    download(`${id}.yaml`, (await call<{ text: string }>(profilePath(id, '/export'))).text);
    return `It is with your downloads, as ${id}.yaml.`;
  }
  const refit = async (): Promise<string> => {
    await fitGame(id, true);
    return 'It has been fitted afresh. What it was before is among your backups.';
  };
  return (
    <div class="columns">
      <div>
        <Panel title="Name and sharing">
          <TextBox label="Name" value={name} onChange={setName} />
          <Row>
            <Button
              onPress={() => attempt(() => save(id, [{ path: ['name'], value: name.trim() || null }], 'Renamed.'))}
            >
              Rename
            </Button>
            <Button work={copy}>Make a copy</Button>
            <Button work={share}>Export</Button>
            <Button look="danger" work={remove}>
              Delete
            </Button>
          </Row>
        </Panel>
        {game === id && (
          <Panel title="Fitting">
            <Row>
              <a class="button" href={addressOf('keys', id)}>
                Change the game’s keys
              </a>
              <Button work={refit}>Fit it afresh, without my changes</Button>
            </Row>
          </Panel>
        )}
        <Using profile={profile} live={live} />
      </div>
      <div>
        <Programs profile={profile} />
        <div class="panel">
          <More title="Timing of short, long and double presses">
            <Settings path={['timing']} schema={schema.properties?.timing ?? {}} label="Save the timing" />
          </More>
        </div>
      </div>
    </div>
  );
}

export function OverlaySettings(): JSX.Element {
  const { id, outline, schema } = useEditing();
  const isOff = ['false', 'off', 'no'].includes(String(valueAt(outline.whole, 'overlay')).toLowerCase());
  const settings = schema.properties?.overlay?.anyOf?.find(({ properties }) => properties) ?? {};
  const options = [
    { value: 'on', label: 'Show it' },
    { value: 'off', label: 'Hide it' },
  ];
  return (
    <Panel title="Above the game">
      <p>The overlay shows your lists, layers and what is being held, over the game itself. Practise to see it.</p>
      <Choice
        legend="The overlay"
        options={options}
        value={isOff ? 'off' : 'on'}
        onChoose={(word) =>
          (word === 'off') !== isOff && attempt(() => save(id, [{ path: ['overlay'], value: isOff }]))
        }
      />
      {!isOff && <Settings path={['overlay']} schema={settings} label="Save the overlay" />}
    </Panel>
  );
}
