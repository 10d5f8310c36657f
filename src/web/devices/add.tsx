import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Edit } from '../../profile/edit.js';
import type { Plain } from '../../profile/tree.js';
import type { Discovery } from '../../router/discover.js';
import type { DriverLayout } from '../../service/describe.js';
import { useAnswer } from '../asking.js';
import { type Fields, fieldsOf, valueAt } from '../changes.js';
import { useEditing } from '../forms/context.js';
import { Save, Sheet } from '../forms/draft.js';
import { Form } from '../forms/field.js';
import { deviceSchema, only } from '../forms/schema.js';
import { Button, Choice, Tile } from '../parts/controls.js';
import { Picture } from '../parts/icon.js';
import { freeName, kindOf, type Role, shelvesOf } from '../words/devices.js';
import { forPage } from '../words/messages.js';

/** What most people must set, of all that a device may have. */
const FIRST = ['port', 'buttons', 'words', 'network', 'sounds', 'phrases', 'model'];

interface OptionsProps {
  readonly side: Role;
  readonly value: Plain | undefined;
  onChange(value: Plain): void;
}

/** Whether it is reached through a serial port that Inroad cannot find by itself. */
export const lacksPort = (device: Plain | undefined): boolean =>
  ['serial-buttons', 'firmata', 'rc', 'gidei', 'easyvr', 'elechouse', 'rn42', 'ch9329'].includes(
    String(valueAt(device, 'type')),
  ) && !valueAt(device, 'port');

export const NO_PORT = 'Say which port it is plugged into: choose one above, or write “auto” if there is only one.';

/** A device's own settings, and those of its kind that are plugged in now. */
export function Options({ side, value, onChange }: OptionsProps): JSX.Element {
  const { schema } = useEditing();
  const type = String(valueAt(value, 'type'));
  const whole = deviceSchema(schema, side, type);
  const isSerial = whole?.properties?.baud !== undefined;
  const { value: found } = useAnswer<Discovery>('/api/devices');
  // Every serial port is listed as a switch box, and may be any board.
  const candidates =
    found?.devices.filter((each) => each.type === type || (isSerial && each.type === 'serial-buttons')) ?? [];
  const isChosen = ({ options }: (typeof candidates)[number]): boolean =>
    Object.entries(options).every(([key, each]) => valueAt(value, key) === each);
  return (
    <>
      {candidates.length > 0 && (
        <Choice
          legend="Plugged in now"
          options={candidates.map(({ label }, i) => ({ value: String(i), label }))}
          value={String(candidates.findIndex(isChosen))}
          onChoose={(i) => onChange({ ...fieldsOf(value), ...candidates[Number(i)]?.options })}
        />
      )}
      <Form
        key={type}
        schema={only(
          whole,
          Object.keys(whole?.properties ?? {}).filter((key) => key !== 'type'),
        )}
        first={FIRST.filter((key) => key !== 'port' || isSerial)}
        value={value}
        onChange={(next) => onChange(next ?? {})}
      />
    </>
  );
}

interface Props {
  readonly side: Role;
  /** Only these types are offered. */
  readonly types?: readonly string[];
  /** Saves it some other way than as one more device of the profile. */
  adopt?(name: string, device: Fields): Promise<unknown>;
  onClose(): void;
}

export function AddDevice({ side, types, adopt, onClose }: Props): JSX.Element {
  const { whole } = useEditing().outline;
  const { value: drivers = [] } = useAnswer<readonly DriverLayout[]>('/api/drivers');
  const [shelf, setShelf] = useState<string>();
  const [device, setDevice] = useState<Plain>();
  const offered = drivers.filter(
    ({ role, type }) => role === side && (types?.includes(type) ?? kindOf(type, side).shelf === shelf),
  );
  const cancel = <Button onPress={onClose}>Cancel</Button>;
  if (device === undefined) {
    const shelves = shelvesOf(side).filter((title) =>
      drivers.some(({ role, type }) => role === side && kindOf(type, side).shelf === title),
    );
    return (
      <Sheet title="What kind is it?" onClose={onClose}>
        {!types && (
          <Choice
            legend="It is one of"
            options={shelves.map((value) => ({ value, label: value }))}
            value={shelf}
            onChoose={setShelf}
          />
        )}
        <div class="tiles" data-group>
          {offered.map(({ type, summary }) => (
            <Tile
              key={type}
              picture={<Picture name={kindOf(type, side).icon} />}
              title={kindOf(type, side).name}
              hint={types ? undefined : forPage(summary)}
              onPress={() => setDevice({ type })}
            />
          ))}
        </div>
        <div class="row">{cancel}</div>
      </Sheet>
    );
  }
  const type = String(valueAt(device, 'type'));
  const kind = kindOf(type, side);
  const taken = ['inputs', 'outputs'].flatMap((section) => Object.keys(fieldsOf(valueAt(whole, section))));
  const name = type === 'pc' ? type : freeName(kind.stem, taken);
  const edits: Edit[] = [{ path: [`${side}s`, name], value: device }];
  return (
    <Sheet key="options" title={kind.name} onClose={onClose}>
      <Options side={side} value={device} onChange={setDevice} />
      {adopt && !lacksPort(device) ? (
        <div class="row">
          <Button look="primary" work={() => adopt(name, fieldsOf(device))}>
            Add it
          </Button>
          {cancel}
        </div>
      ) : (
        <Save edits={edits} label="Add it" refusal={lacksPort(device) ? NO_PORT : undefined} onSaved={onClose}>
          {cancel}
        </Save>
      )}
    </Sheet>
  );
}
