import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Slot } from '../../profile/language.js';
import type { Plain } from '../../profile/tree.js';
import { titled } from '../../text/wording.js';
import { fieldsOf, isFields, listOf, valueAt, withField } from '../changes.js';
import { Button, Choice, More, Row, TextBox } from '../parts/controls.js';
import { forPage } from '../words/messages.js';
import { HINTS, settingName } from '../words/names.js';
import { branchFor, choicesOf, entrySchema, placesOf, type Schema, shapeOf, startOf, typedValue } from './schema.js';
import { stepNumber, stepTime, usualIn } from './steps.js';

export interface FieldProps {
  readonly label: string;
  readonly schema: Schema;
  readonly value: Plain | undefined;
  /** Undefined leaves it out, so that the usual applies. */
  onChange(value: Plain | undefined): void;
  readonly required?: boolean;
  /** What an action here must fit. */
  readonly slot?: Slot;
  /** Draws a field that holds an action or a target, each of which holds fields in its turn. */
  readonly Nested?: (props: FieldProps) => JSX.Element;
}

const PLACES: Readonly<Record<number, readonly string[]>> = {
  2: ['Across', 'Down'],
  3: ['Least', 'Rest', 'Most'],
  4: ['First', 'Second', 'Third', 'Fourth'],
};

const hintOf = ({ description }: Schema): string | undefined =>
  description && forPage(description.replace(/ ?Default: \S+?\.?$/, '').replace('Default:', 'Usually:'));

function hinted(key: string, schema: Schema): Schema {
  const [hint, usual] = [HINTS.get(key), usualIn(schema)];
  return hint ? { ...schema, description: usual ? `${hint} Default: ${usual}.` : hint } : schema;
}

function Typed({ label, schema, value, onChange, required }: FieldProps): JSX.Element {
  const shape = shapeOf(schema);
  const step = (by: number, word: string): JSX.Element => (
    <Button
      icon={by > 0 ? 'add' : 'less'}
      label={`${label}: ${word}`}
      again
      onPress={() => onChange((shape === 'duration' ? stepTime : stepNumber)(schema, value, by))}
    />
  );
  return (
    <TextBox
      label={label}
      hint={hintOf(schema)}
      value={String(value ?? '')}
      empty={usualIn(schema) ?? (required ? undefined : 'usual')}
      onChange={(text) =>
        onChange(text === '' && !required ? undefined : schema.type === 'string' ? text : typedValue(text))
      }
      around={shape === 'text' ? undefined : [step(-1, 'less'), step(1, 'more')]}
    />
  );
}

function Chosen({ label, schema, value, onChange, required }: FieldProps): JSX.Element {
  const isFlag = schema.type === 'boolean';
  const words = isFlag ? ['true', 'false'] : choicesOf(schema);
  const options = words.map((word) => ({
    value: word,
    label: isFlag ? (word === 'true' ? 'Yes' : 'No') : titled(word),
  }));
  return (
    <Choice
      legend={label}
      hint={hintOf(schema)}
      options={required ? options : [{ value: '', label: 'As usual' }, ...options]}
      value={String(value ?? '').toLowerCase()}
      onChoose={(word) =>
        onChange(word === '' ? undefined : word === 'true' || word === 'false' ? word === 'true' : typedValue(word))
      }
    />
  );
}

function Group({
  label,
  schema,
  children,
}: Pick<FieldProps, 'label' | 'schema'> & { children: JSX.Element | readonly unknown[] }): JSX.Element {
  return (
    <fieldset class="nested">
      <legend>{label}</legend>
      {schema.description && <small>{hintOf(schema)}</small>}
      {children}
    </fieldset>
  );
}

function List(props: FieldProps): JSX.Element {
  const { label, schema, value, onChange, required } = props;
  const [items, each] = [listOf(value), schema.items as Schema];
  const set = (list: readonly Plain[]): void => onChange(list.length > 0 || required ? list : undefined);
  const swapped = (i: number): Plain[] => items.toSpliced(i - 1, 2, items[i] ?? null, items[i - 1] ?? null);
  return (
    <Group label={label} schema={schema}>
      {items.map((item, i) => (
        <div key={i} class="entry" data-group>
          <Field
            {...props}
            required
            label={`${label} ${i + 1}`}
            schema={{ ...each, description: undefined }}
            value={item}
            onChange={(next) => set(items.with(i, next ?? ''))}
          />
          <Row>
            {i > 0 && <Button icon="up" label={`Move ${label} ${i + 1} up`} onPress={() => set(swapped(i))} />}
            <Button icon="cross" label={`Remove ${label} ${i + 1}`} onPress={() => set(items.toSpliced(i, 1))} />
          </Row>
        </div>
      ))}
      <Button icon="add" label={`Add to ${label}`} onPress={() => set([...items, startOf(each)])}>
        Add
      </Button>
    </Group>
  );
}

/** Its entries are kept as a list while it is open, so that a name can pass through another's as it is typed. */
function Entries(props: FieldProps): JSX.Element {
  const { label, schema, value, onChange, required } = props;
  const each = entrySchema(schema) ?? {};
  const [entries, setEntries] = useState(Object.entries(fieldsOf(value)));
  function set(next: [string, Plain][]): void {
    setEntries(next);
    onChange(next.length > 0 || required ? Object.fromEntries(next) : undefined);
  }
  const keyLabel = shapeOf(each) === 'action' ? 'When' : 'Name or number';
  return (
    <Group label={label} schema={schema}>
      {entries.map(([key, item], i) => (
        <div key={i} class="entry" data-group>
          <div>
            <TextBox
              label={`${keyLabel} ${i + 1}`}
              value={key}
              onChange={(name) => set(entries.with(i, [name, item]))}
            />
            <Field
              {...props}
              required
              label={`${label} ${i + 1}`}
              schema={each}
              value={item}
              onChange={(next) => set(entries.with(i, [key, next ?? '']))}
            />
          </div>
          <Button icon="cross" label={`Remove ${label} ${i + 1}`} onPress={() => set(entries.toSpliced(i, 1))} />
        </div>
      ))}
      <Button icon="add" label={`Add to ${label}`} onPress={() => set([...entries, ['', startOf(each)]])}>
        Add
      </Button>
    </Group>
  );
}

/** Something that is either simple or has parts, such as a speed that may differ across and down. */
function Either(props: FieldProps): JSX.Element {
  const { label, schema, value, onChange } = props;
  const branch = branchFor(schema, value) ?? {};
  const detailed = schema.anyOf?.find(({ type }) => type === 'object' || type === 'array') ?? {};
  const simple = schema.anyOf?.find((each) => each !== detailed) ?? {};
  const spread = (): Plain =>
    detailed.type !== 'array'
      ? startOf(detailed)
      : (placesOf(detailed)?.map((place) => value ?? startOf(place)) ?? listOf(value));
  return (
    <div data-group>
      <Field {...props} schema={{ ...branch, description: schema.description }} />
      <Button
        look="quiet"
        onPress={() => onChange(branch !== detailed ? spread() : Array.isArray(value) ? value[0] : startOf(simple))}
      >
        {label}: {branch === detailed ? 'keep it simple' : 'in more detail'}
      </Button>
    </div>
  );
}

type FormProps = Omit<FieldProps, 'label' | 'required'> & {
  /** Those to show at once, beside any that are needed or set. Left out, all are. */
  readonly first?: readonly string[];
  readonly labels?: Readonly<Record<string, string>>;
};

/** A field for each setting of a schema. A setting that the schema lacks is left as it is. */
export function Form({ schema, value, onChange, first, labels, ...rest }: FormProps): JSX.Element {
  const keys = Object.keys(schema.properties ?? {});
  const [shown] = useState(() =>
    keys.filter(
      (key) => !first || first.includes(key) || schema.required?.includes(key) || valueAt(value, key) !== undefined,
    ),
  );
  const fieldFor = (key: string): JSX.Element => (
    <Field
      {...rest}
      key={key}
      label={labels?.[key] ?? settingName(key)}
      slot={key === 'macro' ? 'step' : 'button'}
      schema={hinted(key, schema.properties?.[key] ?? {})}
      required={schema.required?.includes(key)}
      value={valueAt(value, key)}
      onChange={(next) => onChange(withField(value, key, next))}
    />
  );
  const others = keys.filter((key) => !shown.includes(key));
  return (
    <div class="form">
      {shown.map(fieldFor)}
      {others.length > 0 && <More title="More settings">{others.map(fieldFor)}</More>}
    </div>
  );
}

/** The right control for whatever a schema describes. */
export function Field(props: FieldProps): JSX.Element {
  const { label, schema, value, onChange, required, Nested } = props;
  const shape = shapeOf(schema);
  if ((shape === 'action' || shape === 'word') && Nested) return <Nested {...props} />;
  if (shape === 'flag' || shape === 'choice') return <Chosen {...props} />;
  if (shape === 'list') return <List {...props} />;
  if (shape === 'map') return <Entries {...props} />;
  if (shape === 'either') return <Either {...props} />;
  if (shape !== 'fields' && shape !== 'tuple') return <Typed {...props} />;
  if (typeof value !== 'object' || value === null)
    return (
      <Group label={label} schema={schema}>
        <Button icon="add" onPress={() => onChange(startOf(schema))}>
          Turn on: {label}
        </Button>
      </Group>
    );
  const places = placesOf(schema) ?? [];
  return (
    <Group label={label} schema={schema}>
      {isFields(value) ? (
        <Form schema={schema} value={value} onChange={onChange} Nested={Nested} />
      ) : (
        places.map((place, i) => (
          <Field
            {...props}
            key={i}
            required
            label={PLACES[places.length]?.[i] ?? `${i + 1}`}
            schema={place}
            value={value[i]}
            onChange={(next) => onChange(value.with(i, next ?? 0))}
          />
        ))
      )}
      {!required && <Button onPress={() => onChange(undefined)}>Turn off: {label}</Button>}
    </Group>
  );
}
