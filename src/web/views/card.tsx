import type { JSX } from 'preact';
import type { Ready } from '../live.js';
import { Panel } from '../parts/controls.js';

/** What each control does, to print and keep beside the screen. */
export function Card({ live: { layout } }: { live: Ready }): JSX.Element {
  const forwarded = layout.inputs.filter(({ forward }) => forward).map(({ name }) => name);
  return (
    <div class="narrow">
      <button type="button" class="primary no-print" onClick={() => print()}>
        Print this card
      </button>
      {layout.layers
        .filter(({ bindings }) => bindings.length > 0)
        .map(({ name, bindings }) => (
          <Panel key={name} title={name ? `In the layer ${name}` : 'Always'}>
            <table>
              <thead>
                <tr>
                  <th scope="col">Control</th>
                  <th scope="col">What it does</th>
                </tr>
              </thead>
              <tbody>
                {bindings.map(({ control, does }) => (
                  <tr key={control}>
                    <th scope="row">{control}</th>
                    <td>{does}</td>
                  </tr>
                ))}
              </tbody>
            </table>
          </Panel>
        ))}
      {layout.scans.map(({ name, items }) => (
        <Panel key={name} title={`The scan ${name}`}>
          <ol class="numbered">
            {items.map((item) => (
              <li key={item}>{item}</li>
            ))}
          </ol>
        </Panel>
      ))}
      {forwarded.length > 0 && <p>Any other control of {forwarded.join(' and ')} goes through unchanged.</p>}
    </div>
  );
}
