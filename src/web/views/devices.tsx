import type { JSX } from 'preact';
import type { Ready } from '../live.js';
import { AddDevice } from './add-device.js';
import { Calibrate } from './calibrate.js';
import { Phones } from './phones.js';

export function Devices({ live }: { live: Ready }): JSX.Element {
  const remotes = live.status.devices.filter(({ type }) => type === 'remote');
  return (
    <div class="columns">
      <AddDevice live={live} />
      <div>
        <Calibrate live={live} />
        {remotes.map(({ name, message }) => (
          <Phones key={name} input={name} health={message} />
        ))}
      </div>
    </div>
  );
}
