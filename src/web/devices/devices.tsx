import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { titled } from '../../text/wording.js';
import { fieldsOf, save, valueAt } from '../changes.js';
import { useEditing } from '../forms/context.js';
import type { Ready } from '../live.js';
import { attempt } from '../news.js';
import { Button, Choice, Tile } from '../parts/controls.js';
import { Picture } from '../parts/icon.js';
import { addressOf } from '../places.js';
import { kindOf, type Role } from '../words/devices.js';
import { AddDevice } from './add.js';
import { Device } from './device.js';
import { HEALTH } from './state.js';

interface Props {
  readonly side: Role;
  readonly live: Ready;
}

/** A tile for each device. An input has a page of its own, and an output is opened with `onOpen`. */
export function DeviceTiles({ side, live, onOpen }: Props & { onOpen?(name: string): void }): JSX.Element {
  const devices = Object.entries(fieldsOf(valueAt(useEditing().outline.whole, `${side}s`)));
  return (
    <div class="tiles" data-group>
      {devices.map(([name, device]) => {
        const kind = kindOf(String(valueAt(device, 'type')), side);
        const state = live.status.devices.find((each) => each.name === name && each.role === side)?.state;
        const hint = `${kind.name}${state ? ` · ${HEALTH[state]}` : ''}`;
        return (
          <Tile
            key={name}
            picture={<Picture name={kind.icon} />}
            title={name === 'pc' ? 'This computer' : titled(name)}
            hint={hint}
            href={onOpen ? undefined : addressOf('controls', name)}
            onPress={() => onOpen?.(name)}
          />
        );
      })}
    </div>
  );
}

/** Lights, sounds and other computers. */
export function Outputs({ live }: { live: Ready }): JSX.Element {
  const { id, outline } = useEditing();
  const [open, setOpen] = useState<string>();
  const close = (): void => setOpen(undefined);
  const computers = Object.keys(outline.targets).flatMap(
    (target) => /^([^.]+)\.(?:key|gamepad)\.a$/.exec(target)?.[1] ?? [],
  );
  const options = [
    { value: 'pc', label: 'This computer' },
    ...[...new Set(computers)].map((value) => ({ value, label: titled(value) })),
  ];
  return (
    <>
      <DeviceTiles side="output" live={live} onOpen={(name) => setOpen(name === open ? undefined : name)} />
      {open && <Device key={open} side="output" name={open} live={live} onGone={close} />}
      {open === '' ? (
        <AddDevice side="output" onClose={close} />
      ) : (
        <div class="row">
          <Button icon="add" onPress={() => setOpen('')}>
            Add lights, sounds or another computer
          </Button>
        </div>
      )}
      {options.length > 1 && (
        <Choice
          legend="Keys and clicks go to"
          options={options}
          value={String(valueAt(outline.whole, 'send_to') ?? 'pc')}
          onChoose={(value) => attempt(() => save(id, [{ path: ['send_to'], value }]))}
        />
      )}
    </>
  );
}
