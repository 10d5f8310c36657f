import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Bindable } from '../../service/setup/outline.js';
import type { Shared } from '../../service/setup/sharing.js';
import { call } from '../api.js';
import { fitGame, listOf, valueAt } from '../changes.js';
import { useEditing } from '../forms/context.js';
import { EditingOf } from '../forms/editing.js';
import type { Ready } from '../live.js';
import { attempt } from '../news.js';
import { Button, Choice, More, Panel, Row } from '../parts/controls.js';
import { Heading } from '../parts/heading.js';
import { go } from '../places.js';
import { createProfile } from './creating.js';

/** What the service takes in one request, less what its encoding adds. */
const LIMIT_BYTES = 700 * 1024;

async function read(file: File): Promise<Shared> {
  if (file.size > LIMIT_BYTES)
    throw new Error('That file is too large to be a set of controls. Choose one that ends in .yaml or .amgp.');
  const bytes = new Uint8Array(await file.arrayBuffer());
  return call('/api/shared', {
    file: file.name,
    base64: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join('')),
  });
}

const plain = (id: string): string => id.replaceAll(' ', '').replace(/^[^.]*\./, '');

/** A control of the same name if there is one, and else the easiest of its kind that is still free. */
function guess({ theirs }: Shared, mine: readonly Bindable[]): Record<string, string> {
  const chosen: Record<string, string> = {};
  for (const fits of [(a: string, b: string): boolean => plain(a) === plain(b), (): boolean => true])
    for (const { id, slot } of theirs) {
      const free = mine.find(
        (each) => each.slot === slot && fits(each.id, id) && !Object.values(chosen).includes(each.id),
      );
      if (free) chosen[id] ??= free.id;
    }
  return chosen;
}

function StandIns({ shared, live }: { shared: Shared; live: Ready }): JSX.Element {
  const { bindable, whole } = useEditing().outline;
  const able = listOf(valueAt(whole, 'player', 'controls')).map((id) => String(id).replaceAll(' ', ''));
  const rank = ({ id }: Bindable): number => able.findIndex((each) => id.replaceAll(' ', '').startsWith(each));
  const mine =
    able.length > 0 ? bindable.filter((each) => rank(each) >= 0).sort((a, b) => rank(a) - rank(b)) : bindable;
  const [chosen, setChosen] = useState(() => guess(shared, mine));
  const [open, setOpen] = useState<string>();

  function choose(theirs: string, own: string): void {
    // One control can stand in for only one of theirs.
    const others = Object.entries(chosen).filter(([id, each]) => id !== theirs && each !== own);
    setChosen(Object.fromEntries(own ? [...others, [theirs, own]] : others));
    setOpen(undefined);
  }
  async function add(adapted: boolean): Promise<string> {
    const { text } = adapted
      ? await call<{ text: string }>('/api/shared/adopt', { text: shared.text, standIns: chosen })
      : shared;
    go('game', await createProfile(shared.name, text, live.status));
    return `${shared.name} has been added. Under Settings, check when it is used.`;
  }
  return (
    <Panel title={`Which of your controls stands in for each in ${shared.name}?`}>
      <ul class="bindings">
        {shared.theirs.map(({ id, label, slot, does }) => (
          <li key={id} class={open === id ? 'open' : undefined}>
            <button type="button" aria-expanded={open === id} onClick={() => setOpen(open === id ? undefined : id)}>
              <kbd>{mine.find((each) => each.id === chosen[id])?.label ?? 'Left out'}</kbd>{' '}
              <span>
                for their {label} <small>{does}</small>
              </span>
            </button>
            {open === id && (
              <div class="sheet" data-scope>
                <Choice
                  legend={`In place of their ${label}`}
                  options={[
                    ...mine.filter((each) => each.slot === slot).map((each) => ({ value: each.id, label: each.label })),
                    { value: '', label: 'Leave it out' },
                  ]}
                  value={chosen[id] ?? ''}
                  onChoose={(own) => choose(id, own)}
                />
              </div>
            )}
          </li>
        ))}
      </ul>
      {shared.lost.length > 0 && (
        <More title={`${shared.lost.length} could not be carried over`}>
          {shared.lost.map((line) => (
            <p key={line}>{line}.</p>
          ))}
        </More>
      )}
      <Row>
        <Button look="primary" work={() => add(true)}>
          Add it, on my controls
        </Button>
        <Button work={() => add(false)}>Add it with their devices</Button>
      </Row>
    </Panel>
  );
}

export function Import({ live }: { live: Ready }): JSX.Element {
  const [shared, setShared] = useState<Shared>();
  const input = useRef<HTMLInputElement>(null);

  async function take(file: File): Promise<void> {
    const found = await read(file);
    if (found.kind === 'profile') return setShared(found);
    const { id } = await call<{ id: string }>(
      `/api/games/${encodeURIComponent(found.name)}`,
      { text: found.text },
      'PUT',
    );
    await fitGame(id);
    go('start', 'play', id);
  }
  return (
    <>
      <Heading title="Import a shared game" back={['games', 'My games']}>
        From Inroad or from AntiMicroX. It cannot start programs or use the network unless you allow that.
      </Heading>
      <input
        ref={input}
        type="file"
        hidden
        onChange={({ currentTarget: { files } }) => files?.[0] && attempt(() => take(files[0] as File))}
      />
      <Row>
        <Button look={shared ? undefined : 'primary'} onPress={() => input.current?.click()}>
          Choose a file
        </Button>
      </Row>
      {shared && (
        <EditingOf id={live.status.mine}>
          <StandIns key={shared.text} shared={shared} live={live} />
        </EditingOf>
      )}
    </>
  );
}
