import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { DriverLayout } from '../../service/describe.js';
import type { Errand, ErrandStep } from '../../service/setup/lessons.js';
import { titled } from '../../text/wording.js';
import { useAnswer } from '../asking.js';
import { changedEntry, listOf, refitGames, save, valueAt } from '../changes.js';
import { useEditing } from '../forms/context.js';
import { Save } from '../forms/draft.js';
import { Settings, useDraft } from '../forms/editing.js';
import { only } from '../forms/schema.js';
import type { Ready } from '../live.js';
import { attempt } from '../news.js';
import { Button, Choice, More, Panel, Row, TextBox } from '../parts/controls.js';
import { addressOf } from '../places.js';
import type { Role } from '../words/devices.js';
import { lacksPort, NO_PORT, Options } from './add.js';
import { Advice, ErrandView } from './errand.js';
import { Phones } from './phones.js';
import { removal, whyItStays } from './removal.js';
import { Gauges, Health, Presses } from './state.js';

interface Props {
  readonly side: Role;
  readonly name: string;
  readonly live: Ready;
}

const COMMANDS: Readonly<Record<string, string>> = {
  ...{ train: 'Teach it my words', pair: 'Pair', hosts: 'Show what is paired', host: 'Change to the next computer' },
  ...{ setup: 'Store these settings in it', keymap: 'Store its keys in it', unhide: 'Show hidden pads to games again' },
};

/** The settings that suit each kind of control, the most wanted first. */
const FEEL: Readonly<Record<string, readonly string[]>> = {
  button: ['accept_after', 'cooldown', 'debounce', 'release_after', 'invert', 'latching'],
  stick: ['deadzone', 'gain', 'smooth', 'curve', 'jitter', 'anti_deadzone', 'threshold', 'diagonals'],
  axis: ['deadzone', 'gain', 'smooth', 'curve', 'jitter', 'anti_deadzone', 'invert', 'range', 'recentre', 'notch'],
  motion: ['jitter', 'gain', 'smooth', 'stick'],
  point: ['smooth', 'grace', 'dwell'],
};
const FIRST = ['accept_after', 'cooldown', 'debounce', 'deadzone', 'gain', 'smooth'];
const ONE_ONLY = ['invert', 'latching', 'range', 'notch', 'stick', 'dwell'];

function Feel({ name, live }: Omit<Props, 'side'>): JSX.Element {
  const { outline, schema } = useEditing();
  const [chosen, setChosen] = useState(`${name}.*`);
  const own = outline.bindable.filter(({ input, id }) => input === name && id.split('.').length === 2);
  const slots = own.filter(({ id }) => chosen.endsWith('*') || id === chosen).map(({ slot }) => slot);
  const keys = [...new Set(slots.flatMap((slot) => FEEL[slot] ?? []))].filter(
    (key) => !chosen.endsWith('*') || !ONE_ONLY.includes(key),
  );
  const options = [{ value: `${name}.*`, label: 'All of it' }, ...own.map(({ id, label }) => ({ value: id, label }))];
  return (
    <Panel title="How it feels">
      <More title={`These are for: ${options.find(({ value }) => value === chosen)?.label}`}>
        <Choice legend="Settings for" options={options} value={chosen} onChoose={setChosen} />
      </More>
      <Settings
        key={chosen}
        path={['controls', chosen]}
        schema={only(schema.definitions?.settings, keys)}
        first={FIRST}
        label="Try these settings"
      />
      <h3>What your presses do now</h3>
      <Presses live={live} input={name} />
    </Panel>
  );
}

function Errands({ side, name, live, driver }: Props & { driver: DriverLayout }): JSX.Element {
  const { id, outline } = useEditing();
  const [errand, setErrand] = useState<Errand>();
  const [last, setLast] = useState<ErrandStep>();
  const [host, setHost] = useState('');
  const device = `${side === 'input' ? 'in' : 'out'}:${name}`;
  const words = listOf(valueAt(outline.whole, 'inputs', name, 'words')).map(String);
  function end(step?: ErrandStep): void {
    setErrand(undefined);
    setLast(step);
    const { edits = [] } = step ?? {};
    if (edits.length > 0)
      void attempt(() =>
        save(id, edits)
          .then(() => refitGames())
          .then((left) => `That is learnt.${left}`),
      );
  }
  if (errand) return <ErrandView errand={errand} live={live} onEnd={end} />;
  return (
    <div data-group class="form">
      {last && <Advice step={last} />}
      <Row>
        {driver.sense && (
          <Button look="primary" onPress={() => setErrand({ device })}>
            {driver.sense === 'camera' ? 'Teach it my face' : 'Teach it my voice'}
          </Button>
        )}
        {side === 'input' && !driver.sense && driver.type !== 'virtual' && (
          <a class="button" href={addressOf('start', 'try', name)}>
            Measure me with it again
          </a>
        )}
        {Object.keys(driver.commands).map(
          (command) =>
            COMMANDS[command] &&
            driver.type !== 'remote' && (
              <Button key={command} onPress={() => setErrand({ device, command })}>
                {COMMANDS[command]}
              </Button>
            ),
        )}
      </Row>
      {driver.sense === 'microphone' && words.length > 0 && (
        <More title="It often misses one word">
          <Choice
            legend="Give it more examples of"
            options={words.map((value) => ({ value, label: titled(value) }))}
            value={undefined}
            onChoose={(word) => setErrand({ device, only: [word.toLowerCase().replaceAll(' ', '_')], more: true })}
          />
        </More>
      )}
      {driver.commands.remove && (
        <More title="Forget a paired computer">
          <TextBox label="Its name" value={host} onChange={setHost} />
          <Button look="danger" onPress={() => setErrand({ device, command: 'remove', args: [host] })}>
            Forget it
          </Button>
        </More>
      )}
    </div>
  );
}

/** One device: how it is, how it feels, and its own settings. */
export function Device({ side, name, live, onGone }: Props & { onGone(): void }): JSX.Element {
  const { outline } = useEditing();
  const path = [`${side}s`, name];
  const saved = valueAt(outline.whole, ...path);
  const [draft = {}, setDraft] = useDraft(saved);
  const { value: drivers } = useAnswer<readonly DriverLayout[]>('/api/drivers');
  const driver = drivers?.find(({ type, role }) => role === side && type === valueAt(saved, 'type'));
  const device = live.status.devices.find((each) => each.name === name && each.role === side);
  const refit = (): Promise<string> | undefined => (side === 'input' ? refitGames() : undefined);
  return (
    <div class={side === 'input' ? 'columns' : undefined}>
      <div>
        <Panel title="Right now">
          <Health device={device} />
          {side === 'input' && <Gauges name={name} live={live} />}
          {driver?.type === 'remote' && device && <Phones input={name} health={device.message} />}
          {driver && device && <Errands side={side} name={name} live={live} driver={driver} />}
        </Panel>
        <Panel title="Its own settings">
          <Options side={side} value={draft} onChange={setDraft} />
          <Save
            edits={draft === saved ? [] : changedEntry(outline, path, draft)}
            refusal={lacksPort(draft) ? NO_PORT : undefined}
          />
          <Save
            quiet
            edits={removal(outline, side, name)}
            label={`Remove ${titled(name)}`}
            look="danger"
            refusal={whyItStays(outline, side, name)}
            onSaved={() => {
              onGone();
              return refit();
            }}
          />
        </Panel>
      </div>
      {side === 'input' && <Feel name={name} live={live} />}
    </div>
  );
}
