import type { JSX } from 'preact';
import { titled } from '../../text/wording.js';
import type { Ready } from '../live.js';
import { useClock } from './controls.js';

export function ScanHighlights({ live }: { live: Ready }): JSX.Element {
  return (
    <>
      {live.layout.scans.map(({ name, labels: top }) => {
        const highlight = live.status.scans[name];
        const index = highlight?.path.at(-1);
        return (
          <div key={name} class="scan">
            <p class="muted">
              {titled(name)}
              {highlight ? '' : ': press your switch to start'}
            </p>
            <ol>
              {(highlight?.labels ?? top).map((label, i) => (
                <li key={`${i} ${label}`} aria-current={i === index}>
                  {label}
                </li>
              ))}
            </ol>
          </div>
        );
      })}
    </>
  );
}

export function DwellProgress({ live }: { live: Ready }): JSX.Element | null {
  const { dwell, layout } = live;
  const now = useClock(dwell !== undefined, 50);
  if (!layout.inputs.some(({ controls }) => controls.some(({ kind }) => kind === 'point'))) return null;
  return (
    <label class="dwell">
      Keeping still
      <progress max="1" value={dwell ? Math.min(1, (now - dwell.start) / dwell.time) : 0} />
    </label>
  );
}
