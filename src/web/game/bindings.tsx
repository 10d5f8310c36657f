import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Edit } from '../../profile/edit.js';
import type { Plain } from '../../profile/tree.js';
import type { Bindable, Row as Binding } from '../../service/setup/outline.js';
import { titled } from '../../text/wording.js';
import { fieldsOf, same, valueAt } from '../changes.js';
import { ActionEditor } from '../forms/action.js';
import { useEditing } from '../forms/context.js';
import { Save, Sheet } from '../forms/draft.js';
import { wordsFor } from '../forms/kinds.js';
import { Button, More, Panel } from '../parts/controls.js';
import { ControlChoice } from './control-choice.js';

const namesOf = (controls: readonly Bindable[]): string => controls.map(({ label }) => label).join(' + ');
const idsOf = (controls: readonly Bindable[]): string =>
  controls
    .map(({ id }) => id)
    .sort()
    .join(' + ');
const pathOf = (layer: string): string[] => (layer ? ['layers', layer] : ['bindings']);

interface EditorProps {
  readonly layer: string;
  /** Left out for a new one. */
  readonly binding?: Binding;
  onClose(): void;
}

function BindingEditor({ layer, binding, onClose }: EditorProps): JSX.Element {
  const { outline } = useEditing();
  const [controls, setControls] = useState(binding?.controls ?? []);
  const [value, setValue] = useState<Plain>(binding?.value ?? 'none');
  const [choosing, setChoosing] = useState(!binding);
  const slot = controls[0]?.slot;
  const existing = outline.layers[layer]?.find((each) => idsOf(each.controls) === idsOf(controls));
  const at = (key: string): string[] => [...pathOf(layer), key];
  // What is handed down cannot be taken out, only hidden.
  const removal: Edit[] = binding
    ? [{ path: at(binding.key), value: valueAt(outline.own, ...at(binding.key)) === undefined ? 'none' : null }]
    : [];
  const unchanged = existing && existing.key === binding?.key && same(value, existing.value);
  const edits =
    unchanged || !slot
      ? []
      : [
          { path: at(existing?.key ?? controls.map(({ id }) => id).join(' + ')), value },
          ...(existing?.key === binding?.key ? [] : removal),
        ];

  function choose(next: readonly Bindable[], done: boolean): void {
    if (next[0] && slot && next[0].slot !== slot) setValue('none');
    setControls(next);
    setChoosing(!done);
  }
  return (
    <Sheet
      title={slot ? `${namesOf(controls)}: ${wordsFor(value, outline.moves)}` : 'Which control?'}
      onClose={onClose}
    >
      {choosing && <ControlChoice chosen={controls} onChoose={choose} />}
      {existing && existing.key !== binding?.key && (
        <p class="caution">This takes the place of what it does now: {wordsFor(existing.value, outline.moves)}.</p>
      )}
      {slot && <ActionEditor key={slot} value={value} slot={slot} onChange={(next) => setValue(next)} />}
      {!choosing && (
        <More title="Use another control, or remove this">
          <Button onPress={() => setChoosing(true)}>Use another control</Button>
          {binding && <Save quiet edits={removal} label="Remove" look="danger" onSaved={onClose} />}
        </More>
      )}
      <Save edits={edits} onSaved={onClose}>
        <Button onPress={onClose}>Cancel</Button>
      </Save>
    </Sheet>
  );
}

/** One layer's bindings at a glance. Each opens in its place. */
export function Layer({ name }: { name: string }): JSX.Element {
  const { outline } = useEditing();
  const [open, setOpen] = useState<string>();
  const close = (): void => setOpen(undefined);
  const bindings = outline.layers[name] ?? [];
  const forwarded = Object.entries(fieldsOf(valueAt(outline.whole, 'inputs'))).flatMap(([input, device]) =>
    valueAt(device, 'forward') === true ? titled(input) : [],
  );
  return (
    <Panel title={name ? `In the ${titled(name)} layer` : 'What each control does'}>
      <ul class="bindings">
        {bindings.map((binding) => (
          <li key={binding.key} class={open === binding.key ? 'open' : undefined}>
            <button
              type="button"
              aria-expanded={open === binding.key}
              onClick={() => setOpen(open === binding.key ? undefined : binding.key)}
            >
              <kbd>{namesOf(binding.controls)}</kbd> <span>{wordsFor(binding.value, outline.moves)}</span>
            </button>
            {open === binding.key && <BindingEditor layer={name} binding={binding} onClose={close} />}
          </li>
        ))}
      </ul>
      {!name && forwarded.length > 0 && (
        <p class="muted">Everything else on {forwarded.join(' and ')} works as it always does.</p>
      )}
      {open === '' ? (
        <BindingEditor layer={name} onClose={close} />
      ) : (
        <div class="row" data-group>
          <Button icon="add" onPress={() => setOpen('')}>
            Give a control a job{name && ` in ${titled(name)}`}
          </Button>
          {name && valueAt(outline.own, 'layers', name) !== undefined && (
            <Save quiet edits={[{ path: pathOf(name), value: null }]} label={`Remove ${titled(name)}`} look="danger" />
          )}
        </div>
      )}
    </Panel>
  );
}
