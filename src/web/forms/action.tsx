import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Slot } from '../../profile/language.js';
import type { Plain } from '../../profile/tree.js';
import { titled } from '../../text/wording.js';
import { isFields, withField } from '../changes.js';
import { Button, Choice, More, Row } from '../parts/controls.js';
import { forPage } from '../words/messages.js';
import { useEditing } from './context.js';
import { Field, type FieldProps, Form } from './field.js';
import { innerOf, KINDS, type Kind, kindOf, schemaOf, wordsFor } from './kinds.js';
import { Picker } from './picker.js';
import { type Schema, shapeOf, startOf } from './schema.js';

const PLAIN = 'plain';

const LABELS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(
    ['press', 'toggle', 'latch', 'unlatch', 'sticky', 'turbo', 'adjust', 'down', 'up'].map((key) => [key, 'What']),
  ),
  ...Object.fromEntries(
    ['durations', 'stages', 'zones', 'peaks', 'morse', 'cycle', 'together'].map((key) => [key, 'Choice']),
  ),
  ...{ tap: 'A short press', hold: 'A long press', double: 'A double press', macro: 'Step', type: 'Text' },
  ...{
    pointer: 'Speed',
    follow: 'Distance',
    move: 'Speed',
    pointer_speed: 'Speed',
    profile: 'Game',
    pace: 'Time between letters',
  },
};

interface Props {
  readonly value: Plain;
  readonly slot: Slot;
  /** `done` says that one word has been chosen, which may be all that there is to do. */
  onChange(value: Plain, done?: boolean): void;
}

function Ways({ value, slot, onChange }: Props): JSX.Element | null {
  const { calls } = useEditing().outline;
  const isButton = slot === 'button' || slot === 'step';
  const kinds = KINDS.filter(({ slots }) => slots.includes(slot));
  const current = isFields(value) ? (kindOf(value)?.title ?? Object.keys(value)[0]) : PLAIN;
  const optionOf = ({ title, hint }: Kind) => ({ value: title, label: title, hint });
  const plain = {
    value: PLAIN,
    label: isButton ? 'While I hold' : 'Straight through',
    hint: isButton ? 'It is down for as long as I press' : 'It does what is chosen above',
  };
  const ofDevices = Object.entries(isButton ? calls : {}).map(([name, { summary }]) => ({
    value: name,
    label: titled(name.replace('.', ': ')),
    hint: forPage(summary),
  }));
  const others = [...kinds.filter(({ common }) => !common).map(optionOf), ...ofDevices];

  function choose(title: string): void {
    const [kind, call, inner] = [
      kinds.find((each) => each.title === title),
      calls[title],
      isButton ? innerOf(value) : 'none',
    ];
    if (title !== current) onChange(kind ? kind.start(inner) : call ? { [title]: startOf(call.argument) } : inner);
  }
  if (kinds.length === 0) return null;
  return (
    <div data-group>
      <Choice
        legend="How"
        options={[plain, ...kinds.filter((each) => each.common || each.title === current).map(optionOf)]}
        value={current}
        onChoose={choose}
      />
      {others.length > 0 && (
        <More title="More ways">
          <Choice
            legend="Other ways"
            options={others.filter((each) => each.value !== current)}
            value={undefined}
            onChoose={choose}
          />
        </More>
      )}
    </div>
  );
}

/** What an action is made of. */
function Parts({ value, slot, onChange }: Props): JSX.Element {
  const { schema, outline } = useEditing();
  if (!isFields(value)) return <Picker value={String(value)} slot={slot} onChange={onChange} />;
  const kind = kindOf(value);
  const own = kind && schemaOf(schema, kind);
  if (own)
    return (
      <Form
        key={kind.title}
        schema={own}
        value={value}
        first={[...kind.keys, 'every']}
        labels={LABELS}
        onChange={(next) => onChange(next ?? {})}
        Nested={Nested}
      />
    );
  const [name = '', argument] = Object.entries(value)[0] ?? [];
  const call = outline.calls[name]?.argument as Schema | undefined;
  if (!call) return <p class="muted">This can be changed only under Text. It is kept as it is.</p>;
  return (
    <Field
      required
      label={titled(name.replace(/.*\./, ''))}
      schema={call}
      value={argument}
      onChange={(next) => onChange(withField(value, name, next ?? ''))}
    />
  );
}

export function ActionEditor(props: Props): JSX.Element {
  return (
    <>
      <Parts {...props} />
      <Ways {...props} />
    </>
  );
}

/** An action inside another. It shows as one line until it is opened. */
export function Nested({ label, schema, value, onChange, required, slot = 'button' }: FieldProps): JSX.Element {
  const { moves } = useEditing().outline;
  const [open, setOpen] = useState(false);
  function change(next: Plain, done = false): void {
    onChange(next);
    if (done) setOpen(false);
  }
  return (
    <div class="nested" data-group data-scope={open || undefined}>
      <Row>
        <button type="button" class="summary" aria-expanded={open} onClick={() => setOpen(!open)}>
          <small>{label}</small> {value === undefined ? 'Not used' : wordsFor(value, moves)}
        </button>
        {open && !required && value !== undefined && (
          <Button
            onPress={() => {
              onChange(undefined);
              setOpen(false);
            }}
          >
            Do not use this
          </Button>
        )}
      </Row>
      {open &&
        (shapeOf(schema) === 'word' ? (
          <Picker value={String(value)} slot="button" onChange={change} />
        ) : (
          <ActionEditor value={value ?? 'none'} slot={slot} onChange={change} />
        ))}
    </div>
  );
}
