import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Plain } from '../../profile/tree.js';
import { titled } from '../../text/wording.js';
import { changedEntry, isFields, listOf, valueAt, withField } from '../changes.js';
import { ActionEditor } from '../forms/action.js';
import { useEditing } from '../forms/context.js';
import { Save, Sheet } from '../forms/draft.js';
import { useDraft } from '../forms/editing.js';
import { Form } from '../forms/field.js';
import { innerOf, wordsFor } from '../forms/kinds.js';
import { only } from '../forms/schema.js';
import { Button, More, Panel, Row, TextBox } from '../parts/controls.js';
import { Icon } from '../parts/icon.js';

const LABELS = { every: 'Move on by itself, every', first: 'Extra time on the first choice' };

const isGroup = (item: Plain | undefined): boolean => valueAt(item, 'items') !== undefined;
const isLabelled = (item: Plain | undefined): boolean => isFields(item) && ('do' in item || 'items' in item);
const actionOf = (item: Plain): Plain => (isLabelled(item) ? (valueAt(item, 'do') ?? 'none') : item);

interface ItemsProps {
  readonly name: string;
  readonly items: readonly Plain[];
  /** The whole scan, were these items changed. */
  scanWith(items: readonly Plain[]): Plain;
  readonly title: string;
}

function ItemEditor({
  name,
  items,
  scanWith,
  index,
  start,
  onClose,
}: ItemsProps & { index: number; start: Plain; onClose(): void }): JSX.Element {
  const { outline } = useEditing();
  const [item, setItem] = useState(start);
  const [place, setPlace] = useState(index);
  const others = items.toSpliced(index, 1);
  const editsFor = (list: readonly Plain[]) => changedEntry(outline, ['scans', name], scanWith(list));
  const label = String(valueAt(item, 'label') ?? '');
  function rename(text: string): void {
    const named = withField(isLabelled(item) ? item : { label: '', do: item }, 'label', text || undefined);
    setItem(text || isGroup(item) ? named : actionOf(item));
  }
  function change(next: Plain): void {
    const [was, now] = [actionOf(item), next].map((action) => wordsFor(innerOf(action), outline.moves));
    // A name that only said what it did goes on saying so.
    setItem(isLabelled(item) ? withField(label === was ? withField(item, 'label', now) : item, 'do', next) : next);
  }
  const move = (by: number): void => setPlace(Math.max(0, Math.min(others.length, place + by)));
  return (
    <Sheet title={`Choice ${place + 1}: ${label || wordsFor(actionOf(item), outline.moves)}`} onClose={onClose}>
      {!isGroup(item) && <ActionEditor value={actionOf(item)} slot="button" onChange={change} />}
      <div data-group>
        <TextBox label="What it is called" value={label} onChange={rename} />
        <Row>
          <Button icon="back" again onPress={() => move(-1)}>
            Sooner
          </Button>
          <Button icon="next" again onPress={() => move(1)}>
            Later
          </Button>
          {index < items.length && (
            <Save quiet edits={editsFor(others)} label="Remove" look="danger" onSaved={onClose} />
          )}
        </Row>
      </div>
      <Save edits={editsFor(others.toSpliced(place, 0, item))} onSaved={onClose}>
        <Button onPress={onClose}>Cancel</Button>
      </Save>
    </Sheet>
  );
}

/** One level of a scan as it looks on the overlay, and then each of its groups. */
function Items(props: ItemsProps): JSX.Element {
  const { name, items, scanWith, title } = props;
  const { moves } = useEditing().outline;
  const [open, setOpen] = useState<{ index: number; start: Plain }>();
  const labelOf = (item: Plain): string => String(valueAt(item, 'label') ?? wordsFor(actionOf(item), moves));
  return (
    <>
      <div class="level" data-group>
        <h3>{title}</h3>
        <ol class="menu">
          {items.map((item, index) => (
            <li key={index}>
              <button
                type="button"
                aria-expanded={open?.index === index}
                onClick={() => setOpen(open?.index === index ? undefined : { index, start: item })}
              >
                {labelOf(item)}
                {isGroup(item) && <Icon name="next" />}
              </button>
            </li>
          ))}
          <li>
            <Button
              icon="add"
              label={`Add a choice to ${title}`}
              onPress={() => setOpen({ index: items.length, start: 'none' })}
            />
            <Button
              icon="add"
              label={`Add a group to ${title}`}
              onPress={() => setOpen({ index: items.length, start: { label: 'More', items: ['none'] } })}
            >
              group
            </Button>
          </li>
        </ol>
        {open && <ItemEditor key={JSON.stringify(open)} {...props} {...open} onClose={() => setOpen(undefined)} />}
      </div>
      {items.map(
        (item, i) =>
          isGroup(item) && (
            <Items
              key={i}
              name={name}
              title={labelOf(item)}
              items={listOf(valueAt(item, 'items'))}
              scanWith={(inner) => scanWith(items.with(i, withField(item, 'items', inner)))}
            />
          ),
      )}
    </>
  );
}

export function Scan({ name }: { name: string }): JSX.Element {
  const { outline, schema } = useEditing();
  const saved = valueAt(outline.whole, 'scans', name);
  const [draft = {}, setDraft] = useDraft(saved);
  return (
    <Panel title={`The list “${titled(name)}”`}>
      <Items
        name={name}
        title="First"
        items={listOf(valueAt(saved, 'items'))}
        scanWith={(items) => withField(saved, 'items', items)}
      />
      <More title={`Speed of ${titled(name)}`}>
        <Form
          schema={only(schema.definitions?.scan, ['every', 'first', 'loops', 'speak'])}
          labels={LABELS}
          value={draft}
          onChange={setDraft}
        />
        <Save edits={changedEntry(outline, ['scans', name], draft)} label="Save the speed" />
        {valueAt(outline.own, 'scans', name) !== undefined && (
          <Save quiet edits={[{ path: ['scans', name], value: null }]} label="Remove this list" look="danger" />
        )}
      </More>
    </Panel>
  );
}
