import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { titled } from '../../text/wording.js';
import { listOf, refitGames, valueAt } from '../changes.js';
import { useEditing } from '../forms/context.js';
import { Save } from '../forms/draft.js';
import { EditingOf, Settings, useDraft } from '../forms/editing.js';
import { only } from '../forms/schema.js';
import type { Ready } from '../live.js';
import { Button, Choice, More, Panel, Row } from '../parts/controls.js';
import { Heading } from '../parts/heading.js';
import { Icon } from '../parts/icon.js';
import { addressOf, go } from '../places.js';
import { AddDevice } from './add.js';
import { Device } from './device.js';
import { DeviceTiles, Outputs } from './devices.js';

const ABILITIES = ['pace', 'timing', 'longest', 'shortest', 'together', 'morse', 'speak'];
const LABELS = { together: 'How many I can work at once', pace: 'The time that I need for each press' };

const bare = (id: unknown): string => String(id).toLowerCase().replaceAll(' ', '');

/** What games are fitted to. */
function Abilities(): JSX.Element {
  const { outline, schema } = useEditing();
  const saved = valueAt(outline.whole, 'player', 'controls');
  const [draft, setDraft] = useDraft(saved);
  const chosen = listOf(draft).map(bare);
  // Whole controls, and not a stick's directions or a point's regions.
  const others = outline.bindable.filter(
    ({ id, slot }) => /^[^.]+\.[^. ]+$/.test(id) && slot !== 'text' && !chosen.includes(id),
  );
  const labelOf = (id: string): string => outline.bindable.find((each) => bare(each.id) === id)?.label ?? id;
  const toggle = (id: string): void =>
    setDraft(chosen.includes(id) ? chosen.filter((each) => each !== id) : [...chosen, id]);
  return (
    <div class="columns">
      <Panel title="What I can work">
        <Choice
          legend="The easiest first. Choose one to take it out"
          options={chosen.map((id, i) => ({ value: id, label: `${i + 1}. ${labelOf(id)}` }))}
          value={chosen}
          onChoose={toggle}
        />
        {[...new Set(others.map(({ input }) => input))].map((input) => (
          <More key={input} title={`Add from ${titled(input)}`}>
            <Choice
              legend={titled(input)}
              options={others.flatMap((each) => (each.input === input ? { value: each.id, label: each.label } : []))}
              value={undefined}
              onChoose={toggle}
            />
          </More>
        ))}
        <Save
          edits={draft === saved ? [] : [{ path: ['player', 'controls'], value: draft }]}
          label="Save, and fit my games again"
          refusal={draft !== saved && chosen.length === 0 ? 'Keep at least one.' : undefined}
          onSaved={draft === saved ? undefined : refitGames}
        />
      </Panel>
      {saved !== undefined && (
        <Panel title="My pace">
          <Settings
            path={['player']}
            schema={only(schema.properties?.player, ABILITIES)}
            first={ABILITIES.slice(0, 3)}
            labels={LABELS}
            label="Save my pace"
            onSaved={refitGames}
          />
        </Panel>
      )}
    </div>
  );
}

function Overview({ live }: { live: Ready }): JSX.Element {
  const [adding, setAdding] = useState(false);
  return (
    <>
      <DeviceTiles side="input" live={live} />
      {adding ? (
        <AddDevice side="input" onClose={() => setAdding(false)} />
      ) : (
        <Row>
          <a class="button primary" href={addressOf('start')}>
            <Icon name="add" />
            Add a control
          </a>
          <Button onPress={() => setAdding(true)}>Add one by hand</Button>
        </Row>
      )}
      <Abilities />
      <More title="Lights, sounds and other computers, for every game">
        <Outputs live={live} />
      </More>
    </>
  );
}

/** The player's own devices, which every fitted game is built on. `name` opens one of them. */
export function MyControls({ live, name }: { live: Ready; name?: string }): JSX.Element {
  return (
    <>
      {name ? (
        <Heading title={titled(name)} back={['controls', 'My controls']} />
      ) : (
        <Heading title="My controls">What you play with. A change here reaches all your games.</Heading>
      )}
      <EditingOf id={live.status.mine}>
        {name ? (
          <Device key={name} side="input" name={name} live={live} onGone={() => go('controls')} />
        ) : (
          <Overview live={live} />
        )}
      </EditingOf>
    </>
  );
}
