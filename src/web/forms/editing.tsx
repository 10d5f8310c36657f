import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Plain } from '../../profile/tree.js';
import type { Outline } from '../../service/setup/outline.js';
import { profilePath } from '../api.js';
import { useAnswer, useFresh } from '../asking.js';
import { changedFields, isFields, same, valueAt } from '../changes.js';
import { Waiting } from '../parts/controls.js';
import { addressOf } from '../places.js';
import { EditingContext, useEditing } from './context.js';
import { Save } from './draft.js';
import { Form } from './field.js';
import type { Schema } from './schema.js';

export const useSchema = (): Schema | undefined => useAnswer<Schema>('/api/schema').value;

/** Draws what is inside once the profile has been read, with that as the one being edited. */
export function EditingOf({ id, children }: { id: string; children: ComponentChildren }): JSX.Element {
  const { value: outline, error } = useFresh<Outline>(profilePath(id, '/outline'));
  const schema = useSchema();
  if (!outline || !schema) return <Waiting error={error} />;
  if (!outline.sound)
    return (
      <p class="banner">
        This has a mistake in it, so it can be changed only as text.
        <a class="button" href={addressOf('game', id, 'text')}>
          Open the text
        </a>
      </p>
    );
  return <EditingContext.Provider value={{ id, outline, schema }}>{children}</EditingContext.Provider>;
}

/** What is being changed of a value. It starts again whenever the saved value changes. */
export function useDraft(saved: Plain | undefined): [Plain | undefined, (value: Plain | undefined) => void] {
  const [draft, set] = useState({ saved, value: saved });
  return [same(draft.saved, saved) ? draft.value : saved, (value) => set({ saved, value })];
}

interface SettingsProps {
  readonly path: readonly string[];
  readonly schema: Schema;
  readonly first?: readonly string[];
  readonly labels?: Readonly<Record<string, string>>;
  readonly label: string;
  onSaved?(): unknown;
}

/** Settings that a profile merges one by one with those that it is handed. */
export function Settings({ path, schema, first, labels, label, onSaved }: SettingsProps): JSX.Element {
  const { whole, own } = useEditing().outline;
  const saved = valueAt(whole, ...path);
  const [draft, setDraft] = useDraft(saved);
  const written = valueAt(own, ...path);
  const changes = changedFields(path, saved, draft);
  // Such as "overlay: off", which has no settings to add one to.
  const edits = changes.length > 0 && written !== undefined && !isFields(written) ? [{ path, value: draft }] : changes;
  return (
    <>
      <Form
        key={JSON.stringify(saved)}
        schema={schema}
        value={draft}
        first={first}
        labels={labels}
        onChange={setDraft}
      />
      <Save edits={edits} label={label} onSaved={edits.length > 0 ? onSaved : undefined} />
    </>
  );
}
