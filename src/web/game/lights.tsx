import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Plain } from '../../profile/tree.js';
import { fieldsOf, listOf, valueAt } from '../changes.js';
import { useEditing } from '../forms/context.js';
import { Save, Sheet } from '../forms/draft.js';
import { Picker } from '../forms/picker.js';
import { Button, Choice, More, Panel } from '../parts/controls.js';
import { targetName } from '../words/names.js';

function FollowerEditor({ target: saved, onClose }: { target: string; onClose(): void }): JSX.Element {
  const { whole, own, layers, targets, moves } = useEditing().outline;
  const [target, setTarget] = useState(saved);
  const [state, setState] = useState(String(valueAt(whole, 'feedback', saved) ?? 'router.paused'));
  const namesIn = (section: string): string[] => Object.keys(fieldsOf(valueAt(whole, section)));
  const itemsOf = (scan: string): readonly Plain[] => listOf(valueAt(whole, 'scans', scan, 'items'));
  const states = [
    'router.paused',
    ...Object.keys(layers).flatMap((name) => (name ? `layer.${name}` : [])),
    ...namesIn('inputs').map((name) => `${name}.connected`),
    ...['gamepad.rumble_large', 'gamepad.rumble_small'],
    ...namesIn('scans').flatMap((scan) => itemsOf(scan).map((_, i) => `scan.${scan}.${i + 1}`)),
  ];
  const optionsOf = (names: readonly string[]) => names.map((value) => ({ value, label: targetName(value, moves) }));
  const lights = Object.keys(targets).filter(
    (name) => /level|button/.test(targets[name] ?? '') && !/\.(key|mouse|gamepad)\./.test(name),
  );
  const removal = valueAt(own, 'feedback', saved) === undefined ? [] : [{ path: ['feedback', saved], value: null }];
  return (
    <Sheet
      title={target ? `${targetName(target)} shows: ${targetName(state, moves)}` : 'Which light or sound?'}
      onClose={onClose}
    >
      {lights.length === 0 ? (
        <p>Add lights or sounds above first.</p>
      ) : (
        <Choice legend="This one" options={optionsOf(lights)} value={target} onChoose={setTarget} />
      )}
      <Choice legend="Is on while" options={optionsOf(states)} value={state} onChoose={setState} />
      <More title="Or while a key is down">
        <Picker value={state} slot="button" onChange={setState} />
      </More>
      <Save
        edits={target ? [...(target === saved ? [] : removal), { path: ['feedback', target], value: state }] : []}
        onSaved={onClose}
      >
        <Button onPress={onClose}>Cancel</Button>
        {removal.length > 0 && <Save quiet edits={removal} label="Remove" look="danger" onSaved={onClose} />}
      </Save>
    </Sheet>
  );
}

/** What each light or sound follows. */
export function Followers(): JSX.Element {
  const { whole, moves } = useEditing().outline;
  const [open, setOpen] = useState<string>();
  return (
    <Panel title="What lights and sounds show">
      <ul class="bindings">
        {Object.entries(fieldsOf(valueAt(whole, 'feedback'))).map(([target, state]) => (
          <li key={target}>
            <button type="button" aria-expanded={open === target} onClick={() => setOpen(target)}>
              <kbd>{targetName(target)}</kbd> <span>{targetName(String(state), moves)}</span>
            </button>
          </li>
        ))}
      </ul>
      {open === undefined ? (
        <Button icon="add" onPress={() => setOpen('')}>
          Make one show something
        </Button>
      ) : (
        <FollowerEditor key={open} target={open} onClose={() => setOpen(undefined)} />
      )}
    </Panel>
  );
}
