import type { JSX } from 'preact';
import type { Ready } from '../live.js';
import { Chips } from '../parts/controls.js';
import { DwellProgress, ScanHighlights } from '../parts/scan.js';

/** For a small window beside the game. */
export function Compact({ live }: { live: Ready }): JSX.Element {
  return (
    <div class="panel">
      <ScanHighlights live={live} />
      <dl>
        <dt>Layer</dt>
        <dd>
          <Chips items={live.status.layers} none="None" />
        </dd>
        <dt>Latched</dt>
        <dd>
          <Chips items={live.status.latches} none="Nothing" />
        </dd>
      </dl>
      <DwellProgress live={live} />
    </div>
  );
}
